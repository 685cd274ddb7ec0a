package main

import (
	"github.com/spf13/cobra"

	"beaconbench/internal/order"
)

// jobCommands are the commands that do a job and record it.
func (a *app) jobCommands() []*cobra.Command {
	return []*cobra.Command{
		a.jobCommand(order.Inspect, &cobra.Command{
			Use:   "inspect --mark MARK",
			Short: "Check that a beacon lawfully identifies its aircraft, and record it",
			Long: `Hears the self-test, and passes any coding that names the aircraft and that its
country allows. A coding that names no aircraft is incomplete (exit 3) until
--registered or --address is given. An EPIRB or a PLB is inspected by --mmsi,
--call-sign or --registered. What is not given of the owner and the beacon is
remembered from the aircraft's records.`,
			Example: "  beaconbench inspect --mark N123AB --tester typed:FFFED096E3A05ED97FDFFEA4043783E0F66C",
		}),
		a.jobCommand(order.Battery, &cobra.Command{
			Use:   "battery --mark MARK --battery-expiry DATE",
			Short: "Record a battery change, with its self-test",
			Long: `Checks the self-test as inspect does. If it passes, the new battery's date takes
the place of the old in records due.`,
			Example: "  beaconbench battery --mark N123AB --battery-expiry 2033-05 --tester typed:FFFED096E3A05ED97FDFFEA4043783E0F66C",
		}),
		a.jobCommand(order.Program, &cobra.Command{
			Use:   "program CODE --programmer DEVICE",
			Short: "Write a code, verify the self-test burst, and record it",
			Long: `Reads the beacon's old code, asks, writes the new one, reads it back, hears the
self-test and checks it. Every attempt is kept in the logbook.`,
			Example: "  beaconbench program --rules IL --mark 4X-NIV --programmer sim --yes --pdf record.pdf",
		}),
		a.jobCommand(order.Verify, &cobra.Command{
			Use:   "verify (CODE | --expect ID) --tester DEVICE",
			Short: "Check a beacon's self-test burst, and record it",
			Long: `Hears the self-test and checks it against the intended code, without writing.
Every attempt is kept in the logbook.`,
			Example: "  beaconbench verify --expect ADCC40504000185 --tester typed:FFFED0D6E6202820000C29FF51041775302D",
		}),
		a.jobCommand(order.Erase, &cobra.Command{
			Use:   "erase --programmer DEVICE",
			Short: "Remove the identity from a beacon that leaves a register",
			Long: `Replaces the beacon's identity with a test-protocol code that names no aircraft,
confirms it by read-back and by burst, and records it. The code keeps the
beacon's country, unless --country gives another, and a second-generation
beacon keeps its TAC and serial. --mark and --rules are for the record.`,
			Example: "  beaconbench erase --programmer sim --yes",
		}),
	}
}

func (a *app) jobCommand(kind order.Kind, cmd *cobra.Command) *cobra.Command {
	o, technician := a.addOrder(cmd, kind), &console{app: a}
	if kind.Task().Writes() {
		cmd.Flags().BoolVarP(&technician.agreed, "yes", "y", false, "Write without asking")
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		o.Asks = !technician.agreed
		work, err := a.prepare(o)
		if err != nil {
			return err
		}
		return technician.do(cmd.Context(), work)
	}
	return cmd
}
