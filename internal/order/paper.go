package order

import (
	"cmp"
	"fmt"
	"strings"

	"beaconbench/internal/paper"
	"beaconbench/internal/paper/forms"
	"beaconbench/internal/shop"
)

// What the settings say of paper that is made after a job.

// NoPrinter is the saved printer of a shop whose screens only save their PDFs.
const NoPrinter = "none"

// named returns a saved printer's name, or "" for the system's default.
func named(printer string) string {
	if strings.EqualFold(printer, NoPrinter) {
		return ""
	}
	return printer
}

// A Stock is a kind of paper, with the printer that holds it.
type Stock struct {
	paper.Options
	Printer paper.Printer
	// Unprinted is set if the shop has said that it has no such printer.
	Unprinted bool
}

// Sheets returns how records and other pages are printed: on the size that is given, or else on the shop's.
func Sheets(s *shop.Shop, size string) (Stock, error) { return stock(s, size, false) }

// StockFor is [Sheets] for a form, which may be one to stick on. That goes on the shop's labels, if it has any.
func StockFor(s *shop.Shop, form *forms.Form, size string) (Stock, error) {
	return stock(s, size, form.Sticks())
}

func stock(s *shop.Shop, given string, sticks bool) (Stock, error) {
	saved, _, err := s.Settings()
	if err != nil {
		return Stock{}, err
	}
	parse, size, printer := paper.ParseSheet, cmp.Or(given, saved.Paper), saved.Printer
	if sticks {
		parse, size = paper.ParseSize, cmp.Or(given, saved.LabelPaper, saved.Paper)
	}
	chosen, err := parse(size)
	if err != nil && given == "" {
		return Stock{}, fmt.Errorf("in the shop's settings, %w", err)
	}
	// A sheet of a size of the shop's own is still a sheet, unless it was asked for as a label.
	labels := sticks && chosen.IsMeasured() && cmp.Or(given, saved.LabelPaper) != ""
	stock := Stock{Options: paper.Options{Size: chosen, Labels: labels, Country: countryOf(s, saved), Fonts: s.Fonts()}}
	if labels {
		printer, stock.Printer.Media = cmp.Or(saved.LabelPrinter, printer), chosen
	}
	stock.Printer.Name, stock.Unprinted = named(printer), strings.EqualFold(printer, NoPrinter)
	return stock, err
}

// countryOf returns the ISO letters of the shop's country, or "".
func countryOf(s *shop.Shop, saved shop.Settings) string {
	if rules, err := s.Rules.Named(saved.Rules); err == nil && saved.Rules != "" {
		return rules.ISO
	}
	return ""
}

// FormInput returns all that a form takes from the shop, for its beacons and its typed items to be added to.
func FormInput(s *shop.Shop) (forms.Input, error) {
	saved, _, err := s.Settings()
	return forms.Input{
		Auditor: s.Auditor(), Today: s.Now(), Shop: saved.Shop(),
		Wording: saved.Entry.Wording, ReturnToService: saved.Entry.ReturnToService,
		Certificate: func(name string) (kind, number string) {
			t := saved.Signer(name)
			return t.CertificateKind, t.Certificate
		},
	}, err
}
