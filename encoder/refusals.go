package encoder

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
)

// whyNone explains why no option fits, and what would.
func (p *planner) whyNone() error {
	var nearest []Item
	considered := false
	for _, o := range p.options {
		// The nearest option is one whose identity was given, and that lacks least.
		if lacking := o.lacks(&p.Request); p.considers(o) {
			considered = true
			if (p.has(o.identity()) || p.code.Protocol != "") && (nearest == nil || len(lacking) < len(nearest)) {
				nearest = lacking
			}
		}
	}
	switch named := p.code.Protocol; {
	case named != "" && !considered:
		return refuse(Protocol, "%s does not allow the %s protocol for this beacon. %s", p.authority(), named, p.allowed())
	case named != "":
		return refuse(nearest[0], "the %s protocol needs %s here", named, mentions(nearest, " and "))
	case !considered:
		return refuse(Kind, "%s has no coding for this type of beacon. %s", p.authority(), p.allowed())
	case nearest != nil:
		return refuse(nearest[0], "this coding also needs %s. %s", mentions(nearest, " and "), p.allowed())
	}
	for _, item := range []Item{Operator, Mark, Address, Serial, MMSI, CallSign} {
		if p.has(item) {
			return refuse(item, "this beacon cannot be coded by %s. %s", prose.Term(item), p.allowed())
		}
	}
	return refuse(Mark, "nothing was entered to identify the beacon. %s", p.allowed())
}

// allowed names the codings that are open to this kind of beacon.
func (p *planner) allowed() prose.Text {
	var choices []prose.Text
	class := p.class()
	if p.code.Protocol == frame.SecondGeneration {
		class = secondGeneration
	}
	for _, o := range p.options {
		if !o.suits(p.kind) || !o.listed && p.closed() || o.class != ordinary && o.class != class || o.single() && p.code.Number > 0 {
			continue
		}
		// An open list is long, so its location protocols are left to ‹gps›.
		if !p.closed() && (o.class != class || o.locates() && o.class == ordinary) {
			continue
		}
		choice := mentions(o.lacks(&Request{}), " ")
		if !choice.IsZero() && !slices.ContainsFunc(choices, choice.Equal) {
			choices = append(choices, choice)
		}
	}
	who := p.standard()
	if p.closed() {
		who = p.rules.Name
	}
	if len(choices) == 0 {
		return prose.Sprintf("Its rules do not cover any %s; use ‹country› to code one under %s alone", p.kind.Title(), p.standard())
	}
	return prose.Sprintf("For any %s, %s allows: %s", p.kind.Title(), who, prose.Join(choices, "; or "))
}

// standard names the standard of the generation that was asked for.
func (p *planner) standard() string {
	if p.code.Protocol == "" && p.class() == secondGeneration {
		return national.SecondGeneration.Name
	}
	return standardOf(p.code.Protocol).Name
}

// authority names whose rules are being followed.
func (p *planner) authority() string {
	if p.rules == national.None {
		return p.standard()
	}
	return p.rules.Name
}

func mentions(items []Item, between string) prose.Text {
	names := make([]prose.Text, len(items))
	for i, item := range items {
		names[i] = prose.Field(item)
	}
	return prose.Join(names, between)
}

// checkChoice applies the rules that hold whatever the coding.
func (p *planner) checkChoice(o option, c frame.Code) error {
	rules := p.rules
	if p.code.Test && !c.Test {
		return refuse(Test, "the %s protocol has no test coding. Leave out ‹protocol›, or choose test-user or standard-test", o.protocol)
	}
	if rules.Homer == national.Required && p.hasHomer && p.code.Homer != frame.Homer121 {
		if err := p.forbid(Homer, "%s requires a 121.5 MHz homer. Leave out ‹homer›", rules.Name); err != nil {
			return err
		}
	}
	allowed := rules.Countries
	if o.coding.Country != 0 {
		allowed = []frame.Country{o.coding.Country}
	}
	if rules == national.None || slices.Contains(allowed, c.Country) {
		return nil
	}
	// The lists are of ELTs' codes. Other beacons may have any that the state
	// holds, as may an ELT where there is no rule.
	own := tables.CountryOf(int(c.Country)).State == rules.ISO
	if own && o.coding.Country == 0 && (!p.kind.IsELT() || rules.Certainty == national.Plain) {
		return nil
	}
	text := fmt.Sprintf("country %s is not a code of %s for this beacon. Use %s", c.Country, rules.Name, strings.Trim(fmt.Sprintf("%d", allowed), "[]"))
	if !own {
		return refuse(Country, "%s", text)
	}
	return p.forbid(Country, "%s", text)
}
