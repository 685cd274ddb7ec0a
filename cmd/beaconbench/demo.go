package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"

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
			clearOldDemos()
			dir, err := os.MkdirTemp("", demoPrefix)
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

const demoPrefix = "beaconbench-demo-"

// clearOldDemos removes the folders of demos that were killed. One that has been idle for a day is taken for such.
func clearOldDemos() {
	entries, _ := os.ReadDir(os.TempDir()) // What cannot be cleared away does no harm.
	for _, entry := range entries {
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), demoPrefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.RemoveAll(filepath.Join(os.TempDir(), entry.Name()))
		}
	}
}
