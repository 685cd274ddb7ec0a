package main

import (
	"errors"
	"fmt"
	"slices"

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
		given := code.given()
		switch {
		case err != nil:
			return err
		case id.IsZero() && len(given) == 0:
			return errors.New("there is nothing to compare the burst with. Give --expect ID, or a CODE such as --rules IL --mark 4X-NIV")
		case !id.IsZero():
			if _, err := code.request(); err != nil {
				return err
			}
			for item := range given {
				if !slices.Contains([]encoder.Item{encoder.Mark, encoder.Address, encoder.MMSI, encoder.CallSign, encoder.Rules}, item) {
					return fmt.Errorf("give --expect or a CODE, not both: drop --%s. Beside --expect, --mark, --address, --mmsi, --call-sign and --rules are cross-checked", item)
				}
			}
			if given, _ := frame.Parse(expect); given.String() != id.String() {
				a.progress("%s", hanging("", fmt.Sprintf("%s has a position in it. The ID expected is %s.", given, id)))
			}
			flags.job.Known = given
			return a.runJob(cmd.Context(), flags, encoder.Plan{}, id)
		}
		plan, err := code.plan(a.shop.Rulebook)
		if err != nil {
			return err
		}
		return a.runJob(cmd.Context(), flags, plan, frame.ID{})
	}
	return cmd
}
