package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"beaconbench/internal/order"
	"beaconbench/internal/shop"
	"beaconbench/simulator"
	"beaconbench/tui"
)

func (a *app) demoCommand() *cobra.Command {
	var fault string
	cmd := &cobra.Command{
		Use:     "demo",
		Short:   "Try the screens on the simulator, with temporary records",
		Example: "  beaconbench demo\n  beaconbench demo --fault dongle",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			f, err := simulator.ParseFault(fault)
			if err != nil {
				return err
			}
			if !isTerminal(a.stdin) || !isTerminal(a.stdout) {
				return errors.New("the screens need a terminal. Without one, try: beaconbench program --rules IL --mark 4X-NIV --programmer sim --yes")
			}
			dir, err := os.MkdirTemp("", "beaconbench-demo-")
			if err != nil {
				return failed(err)
			}
			defer os.RemoveAll(dir)
			demo, err := shop.At(dir)
			if err != nil {
				return failed(err)
			}
			defer demo.Close()
			if err := order.Rehearse(cmd.Context(), demo); err != nil {
				return failed(err)
			}
			return failed(tui.Run(cmd.Context(), tui.Config{Shop: demo, Demo: true, Fault: f}))
		},
	}
	faultFlag(cmd, &fault)
	return cmd
}
