package tui

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
	"beaconbench/internal/text/safefile"
)

// print saves a record as a PDF.
func (a *app) print(r bench.Record) tea.Cmd {
	// The time tells apart the records of two logbooks, and so of two demos.
	name := safefile.Name("record", strconv.Itoa(r.Number), r.Aircraft.String(), r.IntendedID.String(), r.Started.Format("20060102-150405"))
	return a.savePDF(name, func(w io.Writer, o paper.Options) ([]string, error) { return paper.Record(w, &r, o) })
}

func (a *app) sendToPrinter(r bench.Record) tea.Cmd {
	options := a.paper()
	a.inform("Sending to the printer…")
	return background(a, func() ([]string, error) {
		return paper.PrintRecord(a.ctx, &r, options, "")
	}, func(doubts []string, err error) tea.Cmd { return a.report("Sent to the printer", doubts, err) })
}

func (a *app) paper() paper.Options {
	return paper.Options{Size: paper.Size(a.settings.Paper), Fonts: a.Shop.Fonts()}
}

// report says how the making of a page went.
func (a *app) report(done string, doubts []string, err error) tea.Cmd {
	switch {
	case err != nil:
		a.complain(err)
	case len(doubts) > 0:
		a.caution(done + ". " + strings.Join(doubts, " "))
	default:
		a.inform(done)
	}
	return nil
}

// savePDF puts a page in the current folder, or failing that in one that lasts,
// and says where.
func (a *app) savePDF(name string, draw func(io.Writer, paper.Options) (warnings []string, err error)) tea.Cmd {
	options := a.paper()
	spare := a.Shop.Dir
	if a.Demo {
		spare = os.TempDir()
	}
	var doubts []string
	save := func() (string, error) {
		var errs []error
		for _, dir := range []string{".", spare} {
			path, err := filepath.Abs(filepath.Join(dir, name+".pdf"))
			if err == nil {
				err = safefile.Write(path, func(w io.Writer) (err error) {
					doubts, err = draw(w, options)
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
	a.inform("Saving the PDF…")
	return background(a, save, func(path string, err error) tea.Cmd { return a.report("Saved "+path, doubts, err) })
}
