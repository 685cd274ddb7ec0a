package main

import (
	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/bench"
)

func (a *app) programCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "program CODE --programmer DEVICE",
		Short: "Write a code, verify the self-test burst, and record it",
		Long: `Reads the beacon's old code, asks, writes the new one, reads it back, hears the
self-test and checks it. Every attempt is kept in the logbook.`,
		Example: "  beaconbench program --rules IL --mark 4X-NIV --programmer sim --yes --pdf record.pdf",
		Args:    noArguments,
	}
	code, flags := addCodeFlags(cmd), addJobFlags(cmd, bench.Program)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		plan, err := code.plan(a.shop.Rulebook)
		if err != nil {
			return err
		}
		return a.runJob(cmd.Context(), flags, plan, frame.ID{})
	}
	return cmd
}
