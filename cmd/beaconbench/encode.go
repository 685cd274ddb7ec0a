package main

import (
	"cmp"
	"fmt"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/text/prose"

	"github.com/spf13/cobra"
)

func (a *app) encodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "encode CODE",
		Short: "Calculate the hex ID and the message to program",
		Long: `Calculates a beacon's code. CODE stands for the flags that describe the
aircraft. The country comes from the tail number, unless you use --rules or
--country. The country's rules choose the protocol, and the reason is shown.
--from starts from an old code, and changes only what you specify.

Protocols:
` + hanging("  ", strings.Join(order.Named("protocol").Choices, ", ")),
		Example: "  beaconbench encode --rules IL --mark 4X-NIV\n  beaconbench encode --rules IL --address 738542 --gps --json\n  beaconbench encode --from 97142CC1887FDFFFCA3D3583E0FAA8 --country 710",
	}
	o := a.addOrder(cmd, order.Encode)
	cmd.RunE = func(*cobra.Command, []string) error {
		work, err := a.prepare(o)
		if err != nil {
			return err
		}
		return a.printPlan(work)
	}
	return cmd
}

func (a *app) printPlan(work *order.Work) error {
	plan := work.Plan
	out := struct {
		explanation
		Rules        string         `json:"rules,omitempty"`
		Reason       string         `json:"reason"`
		Source       string         `json:"source"`
		Mark         string         `json:"mark,omitempty"`
		Address      string         `json:"address,omitempty"`
		AddressOctal string         `json:"address_octal,omitempty"`
		Kind         string         `json:"kind"`
		Unit         int            `json:"unit"`
		OldID        frame.ID       `json:"old_id,omitzero"`
		Changes      []bench.Change `json:"changes,omitempty"`
		ChangedBits  []int          `json:"changed_bits,omitempty"`
	}{explanation: explain(plan.Message, plan.Message.Sync()), Rules: plan.Rules, Reason: plan.Reason, Source: plan.Source, Mark: plan.Mark, Kind: plan.Kind, Unit: plan.Unit}
	out.Warnings, out.Notes = allWithFlags(prose.ParseAll(plan.Warnings)), allWithFlags(prose.ParseAll(plan.Notes))
	if plan.Address != 0 {
		out.Address, out.AddressOctal = plan.Address.String(), plan.Address.Octal()
	}
	if !work.From.IsZero() {
		out.OldID, out.Changes = work.From.ID(), bench.Changes(work.From, plan.Message)
		out.ChangedBits = bench.ChangedBits(work.From, plan.Message)
	}
	if a.json {
		return printJSON(a, out)
	}
	a.printHead(&out.explanation)
	if plan.Address != 0 {
		a.row("Address", fmt.Sprintf("%s (octal %s)", out.Address, out.AddressOctal))
	}
	a.row("Why", plan.Reason)
	a.row("Source", plan.Source)
	a.printRemarks(&out.explanation)
	if out.Changes != nil {
		a.printf("\n%s\n", sideBySide(work.From, plan.Message))
	}
	a.printFields(&out.explanation)
	return nil
}

// sideBySide lays an old code beside the new, with a star where they differ.
func sideBySide(old, next frame.Message) string {
	const row = "%s %-18s %-29s %s"
	rows := []string{fmt.Sprintf(row, " ", "", "Old", "New")}
	for _, c := range bench.Changes(old, next) {
		star := " "
		if c.Old != c.New {
			star = "*"
		}
		rows = append(rows, fmt.Sprintf(row, star, prose.Term(c.Item), cmp.Or(c.Old, "-"), cmp.Or(c.New, "-")))
	}
	rows = append(rows, hanging("Bits that change: ", bench.DescribeChangedBits(old, next)))
	return strings.Join(rows, "\n")
}
