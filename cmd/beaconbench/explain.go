package main

import (
	"fmt"
	"slices"

	"beaconbench/encoder"
	"beaconbench/frame"
)

// An explanation is what decode, encode and listen say of a message.
type explanation struct {
	HexID frame.ID `json:"hex_id"`
	// HexID15 is given only beside a 23 Hex ID.
	HexID15       frame.ID        `json:"hex_id_15,omitzero"`
	Message       frame.Message   `json:"message"`
	Corrected     frame.Message   `json:"corrected,omitzero"`
	CorrectedBits []int           `json:"corrected_bits,omitempty"`
	Country       frame.Country   `json:"country"`
	CountryName   string          `json:"country_name"`
	Protocol      frame.Protocol  `json:"protocol"`
	Identity      string          `json:"identity"`
	SelfTest      *bool           `json:"self_test"`
	BCH1          frame.BCH       `json:"bch1"`
	BCH2          frame.BCH       `json:"bch2"`
	Position      *frame.Position `json:"position"`
	Fields        []explained     `json:"fields"`
	Warnings      []string        `json:"warnings"`
	Notes         []string        `json:"notes,omitempty"`

	sync frame.Sync
}

type explained struct {
	Bits    string `json:"bits"`
	Name    string `json:"name"`
	Value   string `json:"value"`
	Binary  string `json:"binary"`
	Warning string `json:"warning,omitempty"`

	title string
}

func explain(m frame.Message, sync frame.Sync) explanation {
	e := explanation{
		HexID: m.ID(), Message: m, Country: m.Country(), CountryName: m.Country().Name(), Protocol: m.Protocol(),
		BCH1: m.BCH1(), BCH2: m.BCH2(), Fields: []explained{}, Warnings: []string{}, sync: sync,
	}
	if sync == frame.SyncNormal || sync == frame.SyncSelfTest {
		e.SelfTest = new(sync == frame.SyncSelfTest)
	}
	if m.IsZero() {
		return e
	}
	if short := m.ID().Short(); short != m.ID() {
		e.HexID15 = short
	}
	if e.CorrectedBits = m.Flipped(); e.CorrectedBits != nil {
		e.Corrected = m.Corrected()
	}
	if p, ok := m.Position(); ok {
		e.Position = &p
	}
	for _, f := range m.Fields() {
		e.Fields = append(e.Fields, explained{f.Bits(), f.Name, f.Value, f.Binary, f.Warning, f.Title()})
	}
	code := m.Code()
	e.Identity = code.String()
	e.Warnings = append(e.Warnings, m.Warnings()...)
	if m.BCH1() != frame.BCHBad {
		warnings, notes := encoder.CrossCheck(code)
		e.Warnings, e.Notes = append(e.Warnings, warnings...), notes
	}
	if code.Protocol == frame.RLS || code.ReturnLink {
		e.Notes = append(e.Notes, fmt.Sprintf("It listens for the return link at minute %d of each hour (Moffset)", m.ID().Moffset()))
	}
	return e
}

// printHead writes what a message says at a glance.
func (a *app) printHead(e *explanation) {
	m := e.Message
	a.row(fmt.Sprintf("%d Hex ID", len(e.HexID.String())), e.HexID.String())
	a.row("15 Hex ID", e.HexID15.String())
	a.row("Identity", e.Identity)
	a.row("Country", e.Country.String())
	a.row("Protocol", fmt.Sprintf("%s (%s)", e.Protocol.Title(), e.Protocol))
	if !m.IDOnly() {
		a.row("Message", m.String())
		a.row("Corrected", e.Corrected.String())
	}
}

// printState writes how a message was received.
func (a *app) printState(e *explanation) {
	a.row("Sync", string(e.sync))
	switch {
	case e.Message.IDOnly():
	case e.Protocol == frame.SecondGeneration:
		a.row("BCH", string(e.BCH1))
	default:
		a.row("BCH", fmt.Sprintf("BCH-1 %s, BCH-2 %s", e.BCH1, e.BCH2))
	}
	if p := e.Position; p != nil {
		a.row("Position", fmt.Sprintf("%s (%.5f, %.5f)", p, float64(p.Lat), float64(p.Lon)))
	}
}

func (a *app) printRemarks(e *explanation) {
	a.rows("Note", e.Notes)
	a.rows("WARNING", e.Warnings)
}

func (a *app) printFields(e *explanation) {
	width := len(slices.MaxFunc(e.Fields, func(x, y explained) int { return len(x.title) - len(y.title) }).title)
	a.printf("\n  %-8s  %-*s  %s\n", "Bits", width, "Field", "Value")
	for _, f := range e.Fields {
		mark := " "
		if f.Warning != "" {
			mark = "!"
		}
		a.printf("%s\n", hanging(fmt.Sprintf("%s %-8s  %-*s  ", mark, f.Bits, width, f.title), f.Value))
	}
}
