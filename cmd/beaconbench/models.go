package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/internal/rules/model"
	"beaconbench/internal/text/printable"
)

func (a *app) modelsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "models [TEXT]",
		Short: "Show what is known of beacon models: self-tests, fault codes and directives",
		Long: `With no text, lists the models in the catalogue. With a name, a manufacturer, a
part number or a TAC, shows all that is known of each model that matches, and the
manual for each fact. A shop's own models are in the models folder inside the
data folder.`,
		Example: "  beaconbench models me406\n  beaconbench models 179",
		RunE: func(_ *cobra.Command, words []string) error {
			all, mistakes := model.Load(a.shop.Dir)
			text := strings.Join(words, " ")
			found := all.Search(text)
			if len(found) == 0 && mistakes == nil {
				return fmt.Errorf("no model in the catalogue matches %q. To list them, use: beaconbench models", text)
			}
			for i, m := range found {
				switch {
				case a.json:
					if err := printJSON(a, m); err != nil {
						return err
					}
				case text == "":
					a.printf("%s\n", printable.Line(strings.TrimSpace(fmt.Sprintf("%-44s%s", m.Title(), m.Approvals()))))
				default:
					a.printModel(m, i > 0)
				}
			}
			if !a.json {
				a.printf("\n%s\n", hanging("", model.Incomplete))
			}
			return mistakes
		},
	}
}

func (a *app) printModel(m *model.Model, follows bool) {
	if follows {
		a.printf("\n")
	}
	a.printf("%s\n", printable.Line(m.Title()))
	for _, line := range m.Describe() {
		a.row(line.Heading, printable.Line(line.Text))
	}
}
