package bench

import (
	"beaconbench/encoder"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/text/prose"
)

// Plan works out a new code. Where no country is given, it is the mark's. The code then goes
// before the judge like any other, so one that has no warning will pass its inspection.
func (au Auditor) Plan(known Known) (encoder.Plan, error) {
	facts := known.Facts
	home := ""
	if !facts.gives(encoder.Rules, encoder.Country) {
		home = aircraft.Home(known.Mark, known.Address)
		facts = facts.With(encoder.Rules, home)
	}
	plan, err := au.encode(facts)
	if err != nil {
		return plan, err
	}
	if home != "" {
		plan.Notes = append(plan.Notes, prose.Sprintf("No country was entered, so it was taken from %s: %s",
			known.Mark, plan.Message.Country()).Markup())
	}
	return au.vetted(plan, facts), nil
}

func (au Auditor) encode(facts Facts) (encoder.Plan, error) {
	request, err := facts.Request()
	if err != nil {
		return encoder.Plan{}, err
	}
	return au.orBuiltIn().Rulebook.Plan(request)
}

// vetted returns a plan with the judge's objections as its warnings, unless the encoder has raised its own.
func (au Auditor) vetted(plan encoder.Plan, facts Facts) encoder.Plan {
	if len(plan.Warnings) == 0 {
		known, _ := facts.Known() // The encoder has read them.
		plan.Warnings = prose.Markups(au.Audit(plan.Message, known).Objections())
	}
	return plan
}
