package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/encoder"
)

func (a *app) encodeCommand() *cobra.Command {
	var protocols []string
	for _, p := range encoder.Protocols() {
		protocols = append(protocols, string(p))
	}
	cmd := &cobra.Command{
		Use:   "encode CODE",
		Short: "Give the hex ID and the message to program",
		Long: `Works out a beacon's code. CODE is --rules or --country, with what is known of
the aircraft. The rules choose the protocol and say why.

Protocols:
` + hanging("  ", strings.Join(protocols, ", ")),
		Example: "  beaconbench encode --rules IL --mark 4X-NIV\n  beaconbench encode --rules IL --address 738542 --gps --json",
		Args:    noArguments,
	}
	code := addCodeFlags(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		plan, err := code.plan(a.shop.Rulebook)
		if err != nil {
			return err
		}
		return a.printPlan(plan)
	}
	return cmd
}

func (a *app) printPlan(plan encoder.Plan) error {
	out := struct {
		explanation
		Rules        string `json:"rules,omitempty"`
		Reason       string `json:"reason"`
		Source       string `json:"source"`
		Mark         string `json:"mark,omitempty"`
		Address      string `json:"address,omitempty"`
		AddressOctal string `json:"address_octal,omitempty"`
		Kind         string `json:"kind"`
		Unit         int    `json:"unit"`
	}{explanation: explain(plan.Message, plan.Message.Sync()), Rules: plan.Rules, Reason: plan.Reason, Source: plan.Source, Mark: plan.Mark, Kind: plan.Kind, Unit: plan.Unit}
	out.Warnings, out.Notes = append([]string{}, plan.Warnings...), plan.Notes
	if plan.Address != 0 {
		out.Address, out.AddressOctal = plan.Address.String(), plan.Address.Octal()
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
	a.printFields(&out.explanation)
	return nil
}
