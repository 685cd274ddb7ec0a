package tui

import (
	"bytes"
	"cmp"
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

// fileName names a record's page. The time tells apart the records of two shops, and so of two demos.
func fileName(page string, r *bench.Record, more ...string) string {
	parts := append([]string{page, strconv.Itoa(r.Number), r.Aircraft.String()}, more...)
	return safefile.Name(append(parts, r.Started.Format("20060102-150405"))...)
}

func recordPage(r bench.Record) (string, drawing) {
	draw := func(w io.Writer, o paper.Options) ([]string, error) { return paper.Record(w, &r, o) }
	return fileName("record", &r, r.IntendedID.String()), draw
}

func (a *app) printRecord(r bench.Record) tea.Cmd { return a.printPDF(recordPage(r)) }
func (a *app) saveRecord(r bench.Record) tea.Cmd  { return a.savePDF(recordPage(r)) }

// printForm prints a form that needs nothing but its record.
func (a *app) printForm(name string, r *bench.Record) tea.Cmd {
	beacon, refusal := forms.FromRecord(r)
	form, _ := forms.Named(name)
	sheet, err := form.Fill(forms.Input{Beacons: []forms.Beacon{beacon}, Auditor: a.Shop.Auditor(), Today: a.Shop.Now()})
	if err = cmp.Or(refusal, err); err != nil {
		a.complain(err)
		return nil
	}
	return a.printPDF(fileName(form.Name, r), sheet.PDF)
}

// printPDF saves a page, and sends it to the shop's printer unless it has none.
func (a *app) printPDF(name string, draw drawing) tea.Cmd {
	return a.deliver(name, draw, !a.Demo && !strings.EqualFold(a.settings.Printer, order.NoPrinter))
}

// savePDF only saves a page.
func (a *app) savePDF(name string, draw drawing) tea.Cmd { return a.deliver(name, draw, false) }

func (a *app) deliver(name string, draw drawing, toPrinter bool) tea.Cmd {
	options := paper.Options{Size: paper.Size(a.settings.Paper), Fonts: a.Shop.Fonts()}
	printer := order.NamedPrinter(a.settings)
	a.inform("Making the PDF…")
	var doubts []string
	return background(a, func() (done string, err error) {
		var pdf bytes.Buffer
		if doubts, err = draw(&pdf, options); err != nil {
			return "", err
		}
		path, err := a.store(name, pdf.Bytes())
		if err != nil || !toPrinter {
			return "Saved " + path, err
		}
		if err := a.print(a.ctx, pdf.Bytes(), printer); err != nil {
			doubts = append(doubts, fmt.Sprintf("It was not printed: %v. With no printer, set Printer to %s in Settings.", err, order.NoPrinter))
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
