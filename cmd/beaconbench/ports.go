package main

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"beaconbench/internal/rig/port"
)

func (a *app) portsCommand() *cobra.Command {
	var watch bool
	cmd := &cobra.Command{
		Use:   "ports",
		Short: "List the serial ports",
		Long: `Lists the serial ports, with their USB names and serial numbers. It opens none.

Either of a port's names may follow link: or serial:. The one that starts usb=
still finds the device if its port name changes.`,
		Example: "  beaconbench ports\n  beaconbench ports --watch",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return failed(a.showPorts(cmd.Context(), port.List, watch))
		},
	}
	cmd.Flags().BoolVar(&watch, "watch", false, "keep running, and print each port that is added or removed")
	return cmd
}

func (a *app) showPorts(ctx context.Context, list func() ([]port.Info, error), watch bool) error {
	known, err := list()
	if err == nil {
		err = a.printPorts("present", known, nil)
	}
	if err != nil {
		return err
	}
	if len(known) == 0 {
		a.progress("No serial port was found. Plug the device in; its USB adapter may need a driver.")
	}
	if !watch {
		return nil
	}
	a.progress("Watching for cables. Ctrl+C stops.")
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(port.PollInterval):
		}
		now, err := list()
		if err != nil {
			return err
		}
		if err := errors.Join(a.printPorts("removed", known, now), a.printPorts("added", now, known), a.out.Flush()); err != nil {
			return err
		}
		known = now
	}
}

// printPorts prints those of ports that are not among except.
func (a *app) printPorts(event string, ports, except []port.Info) error {
	for _, p := range ports {
		switch {
		case slices.Contains(except, p):
		case a.json:
			if err := printJSON(a, struct {
				port.Info
				Stable string `json:"stable"`
				Event  string `json:"event"`
			}{p, p.Stable(), event}); err != nil {
				return err
			}
		default:
			a.printPort(event, p)
		}
	}
	return nil
}

func (a *app) printPort(event string, p port.Info) {
	if event == "present" {
		a.printf("%s\n", p.Name)
	} else {
		a.printf("%s was %s\n", p.Name, event)
	}
	a.row("  Product", p.Product)
	a.row("  USB ID", p.USBID)
	a.row("  Serial", p.Serial)
	if p.Stable() != p.Name {
		a.row("  Save as", p.Stable())
	}
}
