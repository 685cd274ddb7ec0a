package tui

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/paper/forms"
	"beaconbench/internal/text/safefile"
)

// A drawing writes a page as a PDF.
type drawing func(io.Writer, paper.Options) (warnings []string, err error)

// A page is something to save as a PDF, and perhaps to print.
type page struct {
	name string
	draw drawing
	// form is set if it is one, and so may go on a label.
	form *forms.Form
}

// fileName names a record's page. The time tells apart the records of two shops, and so of two demos.
func fileName(kind string, r *bench.Record, more ...string) string {
	parts := append([]string{kind, strconv.Itoa(r.Number), r.Aircraft.String()}, more...)
	return safefile.Name(append(parts, r.Started.Format("20060102-150405"))...)
}

func recordPage(r bench.Record) page {
	draw := func(w io.Writer, o paper.Options) ([]string, error) { return paper.Record(w, &r, o) }
	return page{name: fileName("record", &r, r.IntendedID.String()), draw: draw}
}

func (a *app) printRecord(r bench.Record) tea.Cmd { return a.deliver(recordPage(r), true) }
func (a *app) saveRecord(r bench.Record) tea.Cmd  { return a.deliver(recordPage(r), false) }

// savePDF saves a sheet, and does not print it.
func (a *app) savePDF(name string, draw drawing) tea.Cmd {
	return a.deliver(page{name: name, draw: draw}, false)
}

func (a *app) printForm(name string, records ...*bench.Record) tea.Cmd {
	return a.deliver(a.formPage(name, records...), true)
}

// formPage returns a form that needs nothing but its records, of which the last names it.
func (a *app) formPage(name string, records ...*bench.Record) page {
	form, _ := forms.Named(name)
	return page{name: fileName(form.Name, records[len(records)-1]), form: form, draw: func(w io.Writer, o paper.Options) ([]string, error) {
		in, err := order.FormInput(a.Shop)
		if err != nil {
			return nil, err
		}
		for _, r := range records {
			in.Beacons = append(in.Beacons, forms.FromRecord(r))
		}
		sheet, err := form.Fill(in)
		if err != nil {
			return nil, err
		}
		return sheet.PDF(w, o)
	}}
}

// deliver saves a page and, if asked, sends it to the shop's printer unless it has none.
func (a *app) deliver(p page, toPrinter bool) tea.Cmd {
	a.inform("Making the PDF…")
	var doubts []string
	return background(a, func() (done string, err error) {
		var stock order.Stock
		if p.form != nil {
			stock, err = order.StockFor(a.Shop, p.form, "")
		} else {
			stock, err = order.Sheets(a.Shop, "")
		}
		if err != nil {
			return "", err
		}
		var pdf bytes.Buffer
		if doubts, err = p.draw(&pdf, stock.Options); err != nil {
			return "", err
		}
		path, err := a.store(p.name, pdf.Bytes())
		if err != nil || !toPrinter || a.Demo || stock.Unprinted {
			return "Saved " + path, err
		}
		if err := a.print(a.ctx, pdf.Bytes(), stock.Printer); err != nil {
			const advice = "With no printer, set Printer to " + order.NoPrinter + " in Settings."
			doubts = append(doubts, fmt.Sprintf("It was not printed: %v. %s", err, advice))
			return "Saved " + path, nil
		}
		return "Sent to the printer, and saved " + path, nil
	}, func(done string, err error) tea.Cmd {
		switch {
		case err != nil:
			a.complain(err)
		case len(doubts) > 0:
			a.caution(done + ". " + strings.Join(doubts, " "))
		default:
			a.inform(done)
		}
		return nil
	})
}

// store puts a PDF in the current folder, or failing that in one that lasts, and returns its path.
func (a *app) store(name string, pdf []byte) (string, error) {
	spare := a.Shop.Dir
	if a.Demo {
		spare = os.TempDir()
	}
	var errs []error
	for _, dir := range []string{".", spare} {
		path, err := filepath.Abs(filepath.Join(dir, name+".pdf"))
		if err == nil {
			err = safefile.Write(path, func(w io.Writer) error {
				_, err := w.Write(pdf)
				return err
			})
		}
		if err == nil {
			return path, nil
		}
		errs = append(errs, err)
	}
	return "", fmt.Errorf("the PDF could not be saved: %w", errors.Join(errs...))
}
