package main

import (
	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/bench"
)

func (a *app) eraseCommand() *cobra.Command {
	var rules, mark string
	cmd := &cobra.Command{
		Use:   "erase --programmer DEVICE",
		Short: "Remove the identity from a beacon that leaves a register",
		Long: `Replaces the beacon's identity with a test-protocol code that names no aircraft,
confirms it by read-back and by burst, and records it. The code keeps the
beacon's country, and a second-generation beacon keeps its TAC and serial.`,
		Example: "  beaconbench erase --programmer sim --yes",
		Args:    noArguments,
	}
	cmd.Flags().StringVar(&rules, "rules", "", "the ISO letters `CC` of the register that the beacon leaves")
	cmd.Flags().StringVar(&mark, "mark", "", "the `MARK` of the aircraft, for the record")
	flags := addJobFlags(cmd, bench.Erase)
	cmd.Flags().IntVar((*int)(&flags.job.Country), "country", 0, "give the test code the country code `N`, not the beacon's own")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		plan, err := a.shop.Erasure(rules, mark)
		if err != nil {
			return err
		}
		return a.runJob(cmd.Context(), flags, plan, frame.ID{})
	}
	return cmd
}
