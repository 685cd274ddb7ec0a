package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"beaconbench/internal/order"
	"beaconbench/internal/rig"
)

func (a *app) doctorCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "doctor",
		Short: "List what is plugged in, with any problems and how to fix them",
		Long: `Lists the serial ports, RTL-SDR dongles, sound inputs and meters. It also checks
the settings, the data folder, the backup copies, and that the saved devices are
connected. It opens no port and sends nothing. It exits 1 if it finds a problem.`,
		Example: "  beaconbench doctor",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			found, err := rig.Survey()
			if err != nil {
				return failed(err)
			}
			if found == nil {
				a.say("Nothing is plugged in that beaconbench can use. You can still operate the manufacturer's programmer by hand with --programmer guided, and type what a tester shows with --tester typed.")
			}
			code := exitPass
			found = append(found, order.Lacking(a.shop, found)...)
			for _, c := range a.shop.Conditions(cmd.Context()) {
				found = append(found, rig.Finding{Kind: rig.Storage, Name: c.Name, Fault: c.Fault, Cure: c.Cure})
			}
			for _, f := range found {
				state := "ok"
				if f.Fault != "" {
					state, code = "FAULT", exitFail
				}
				if a.json {
					err = errors.Join(err, printJSON(a, f))
					continue
				}
				a.row(state, f.Name)
				a.row("  Use as", f.Device)
				a.row("  Problem", f.Fault)
				a.row("  Fix", f.Cure)
				a.row("  Note", f.Note)
			}
			return cmp.Or(err, code.err())
		},
	}
}
