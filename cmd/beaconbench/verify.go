package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
)

func (a *app) verifyCommand() *cobra.Command {
	var expect string
	cmd := &cobra.Command{
		Use:   "verify (CODE | --expect ID) --tester DEVICE",
		Short: "Check a beacon's self-test burst, and record it",
		Long: `Hears the self-test and checks it against the intended code, without writing.
Every attempt is kept in the logbook.`,
		Example: "  beaconbench verify --expect ADCC40504000185 --tester typed:FFFED0D6E6202820000C29FF51041775302D",
		Args:    noArguments,
	}
	cmd.Flags().StringVar(&expect, "expect", "", "the hex `ID` that the beacon should send, in place of a CODE")
	code, flags := addCodeFlags(cmd), addJobFlags(cmd, bench.Verify)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		id, err := idFlag("expect", expect, frame.ParseID)
		switch {
		case err != nil:
			return err
		case id.IsZero() && !code.given():
			return errors.New("there is nothing to compare the burst with. Give --expect ID, or a CODE such as --rules IL --mark 4X-NIV")
		case !code.given():
			if given, _ := frame.Parse(expect); given.String() != id.String() {
				a.progress("%s", hanging("", fmt.Sprintf("%s has a position in it. The ID expected is %s.", given, id)))
			}
			return a.runJob(cmd.Context(), flags, encoder.Plan{}, id)
		case !id.IsZero():
			return errors.New("give --expect or a CODE, not both. To compare a further ID, use --label or --registered")
		}
		plan, err := code.plan(a.shop.Rulebook)
		if err != nil {
			return err
		}
		return a.runJob(cmd.Context(), flags, plan, frame.ID{})
	}
	return cmd
}
