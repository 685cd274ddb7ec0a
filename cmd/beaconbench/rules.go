package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/internal/rules/national"
)

func (a *app) rulesCommand() *cobra.Command {
	var mass string
	cmd := &cobra.Command{
		Use:   "rules [CC]",
		Short: "Show a country's rules, or list the countries",
		Long: `Shows the rules of the country with the ISO letters CC: their source, its date,
how certain they are, and the codings in the order they are tried. With no
country, it lists the countries that have a rules file, and checks the shop's
own files.`,
		Example: "  beaconbench rules IL\n  beaconbench rules SE --mass 1200",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			byMass := cmd.Flags().Changed("mass")
			if len(args) == 0 && byMass {
				return errors.New("--mass needs a country, as in: beaconbench rules SE --mass 1200")
			} else if len(args) == 0 {
				return a.listRules()
			}
			rules, err := a.shop.Rules.Named(args[0])
			switch {
			case err != nil:
				return err
			case byMass:
				return a.printCarriage(rules, mass)
			case a.json:
				return printJSON(a, rules)
			}
			for _, line := range rules.Describe() {
				a.row(line.Heading, line.Text)
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&mass, "mass", "", "show what an aircraft of this maximum take-off mass, in `KG`, must carry")
	return cmd
}

func (a *app) listRules() error {
	var mistakes []error
	for _, iso := range a.shop.Rules.Listed() {
		rules, err := a.shop.Rules.Named(iso)
		switch {
		case err != nil:
			mistakes = append(mistakes, err)
		case a.json:
			mistakes = append(mistakes, printJSON(a, rules))
		case rules.File != "":
			a.row(iso, fmt.Sprintf("%s: %s, from %s", rules.Name, rules.Certainty, rules.File))
		default:
			a.row(iso, fmt.Sprintf("%s: %s", rules.Name, rules.Certainty))
		}
	}
	if !a.json {
		a.printf("\nEvery other country follows plain C/S T.001. For one country: beaconbench rules CC\n")
	}
	return errors.Join(mistakes...)
}

func (a *app) printCarriage(rules *national.Rules, text string) error {
	mass, band, err := rules.MustCarry(text)
	if err != nil {
		return err
	}
	if a.json {
		return printJSON(a, struct {
			ISO  string             `json:"iso"`
			Mass national.Kilograms `json:"mass_kg"`
			national.Carriage
			Source string   `json:"source"`
			Notes  []string `json:"notes"`
		}{rules.ISO, mass, band, rules.Citation(), rules.CarriageNotes})
	}
	a.row("Mass", strconv.FormatFloat(float64(mass), 'f', -1, 64)+" kg: "+strings.ToLower(band.Band))
	a.row("Must carry", band.Carry)
	a.rows("Note", rules.CarriageNotes)
	a.row("Source", rules.Citation())
	return nil
}
