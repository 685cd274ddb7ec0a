package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/fleet"
	"beaconbench/internal/order"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/shop"
)

// A fleetTask is one thing to do with a list, and the ways to show what came of it.
type fleetTask struct {
	judge  func(*fleet.List, context.Context, *shop.Shop) error
	report func(*fleet.List) fleet.Report
	// header and cells make the table on the terminal, and extend adds to a row's JSON.
	header []string
	cells  func(*fleet.List, *fleet.Row) []string
	extend func(*fleetJSON, *fleet.Row)
	// pdf is nil if there is no page of it.
	pdf func(*fleet.List, bench.Shop, time.Time) layout.Document
}

type fleetFlags struct {
	fleet.Options
	csv                      bool
	output, xlsx, pdf, paper string
}

func (a *app) fleetCommand() *cobra.Command {
	return group(&cobra.Command{
		Use:     "fleet",
		Example: "  beaconbench fleet plan fleet.csv --rules SE",
		Short:   "Code or audit a whole list of aircraft, from CSV or XLSX",
	}, a.fleetTask(planTask, &cobra.Command{
		Use:     "plan FILE",
		Short:   "Calculate the code for every row of a list",
		Long:    "Calculates each row's code under its country's rules. Nothing is programmed.",
		Example: "  beaconbench fleet plan fleet.csv --rules SE\n  beaconbench fleet plan fleet.xlsx -o planned.xlsx\n  beaconbench fleet plan MASTER.txt --rules US --only N265KJ,N100A",
	}), a.fleetTask(auditTask, &cobra.Command{
		Use:   "audit FILE",
		Short: "Check the IDs that a list already has",
		Long: `Checks that each row's hex ID is correct for its aircraft and its country's
rules. If it is not, shows what the ID contains. Also shows when the ID was last
verified in the records.`,
		Example: "  beaconbench fleet audit fleet.xlsx\n  beaconbench fleet audit fleet.csv --rules SE -o audit.pdf",
	}), a.fleetTask(inventoryTask, &cobra.Command{
		Use:   "list FILE",
		Short: "List which survival ELT or rented PLB is in which raft and aircraft",
		Long: `Makes the lists that owners and renters must keep in Sweden. It uses the rows
whose kind is survival or plb, and those with a value in a raft or renter
column.`,
		Example: "  beaconbench fleet list fleet.xlsx --rules SE -o rafts.pdf",
	}))
}

func (a *app) fleetTask(task fleetTask, cmd *cobra.Command) *cobra.Command {
	var f fleetFlags
	cmd.Long += fmt.Sprintf(`

FILE is CSV, TSV or XLSX, or - for standard input, of up to %d MB and %d
rows. From a longer text file, such as a whole aircraft register, pick rows with
--only or --where.

Columns are named like the flags of encode (mark, address, operator, serial,
tac, unit, kind, gps, rules), plus owner, model, beacon serial and hex id.
Common synonyms such as "tail number" work. Other columns are copied to the
output.

Exit codes: 0 no faults, 1 a faulty row, 2 a file that cannot be read.`, fleet.MaxBytes>>20, fleet.MaxRows)
	cmd.Args = oneArgument("file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return a.runFleet(cmd.Context(), task, f, args[0]) }
	addListFlags(cmd, &f.Options)
	flags := cmd.Flags()
	flags.BoolVar(&f.csv, "csv", false, "print CSV")
	flags.StringVarP(&f.output, "output", "o", "", "write `FILE`; its extension sets the format")
	flags.StringVar(&f.xlsx, "xlsx", "", "write a workbook to `FILE`")
	if task.pdf != nil {
		flags.StringVar(&f.pdf, "pdf", "", "write a PDF to `FILE`")
		paperFlag(cmd, &f.paper)
	}
	complete(cmd, "encoding", "utf-8", "utf-16", "1250", "1251", "1252", "1255")
	return cmd
}

// A table is a file to write a table to, and the ending that names its format.
type table struct{ path, format string }

func (t table) kind() shop.FileKind {
	kind, _ := shop.TableKind(t.format)
	return kind
}

// fleetFiles checks the files that the flags ask for, before any work is done.
func (a *app) fleetFiles(task fleetTask, f fleetFlags, input string) ([]table, error) {
	formats := []string{".csv", ".xlsx"}
	if task.pdf != nil {
		formats = append(formats, ".pdf")
	}
	named := table{f.output, strings.ToLower(filepath.Ext(f.output))}
	if f.csv && !slices.Contains(formats, named.format) {
		named.format = ".csv"
	}
	files := slices.DeleteFunc([]table{named, {f.xlsx, ".xlsx"}, {f.pdf, ".pdf"}}, func(file table) bool { return file.path == "" })
	list, _ := os.Stat(input)
	for _, file := range files {
		if !slices.Contains(formats, file.format) {
			return nil, fmt.Errorf("the name %s has no known extension. End it in one of: %s", file.path, strings.Join(formats, ", "))
		}
		if info, err := os.Stat(file.path); err == nil && os.SameFile(info, list) {
			return nil, fmt.Errorf("%s is the list itself, and must not be overwritten. Name another file", file.path)
		}
		if _, err := a.shop.Output(file.path, file.kind()); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// readList reads a list's file in one of the ways that package fleet has.
func readList[L any](a *app, path string, o fleet.Options, read func(io.Reader, fleet.Options) (*L, error)) (*L, error) {
	if err := o.Check(a.shop); err != nil {
		return nil, err
	}
	in, err := a.openInput(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	list, err := read(in, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return list, nil
}

func (a *app) runFleet(ctx context.Context, task fleetTask, f fleetFlags, path string) error {
	if f.output == "-" {
		f.output, f.csv = "", true
	}
	if f.csv && a.json {
		return errors.New("--csv and --json both write to standard output. Use only one of them")
	}
	files, err := a.fleetFiles(task, f, path)
	if err != nil {
		return err
	}
	list, err := readList(a, path, f.Options, fleet.Read)
	if err != nil {
		return err
	}
	a.progress("%s", hanging("Columns: ", withFlags(list.Understood())))
	a.warn(allWithFlags(list.Warnings)...)
	// The rows stay in memory to the end, so the usual doubling of the heap would be mostly waste.
	defer debug.SetGCPercent(debug.SetGCPercent(50))
	if err := task.judge(list, ctx, a.shop); errors.Is(err, fleet.ErrNoIDs) || errors.Is(err, fleet.ErrNoneLoose) {
		return fmt.Errorf("%s: %w", path, err)
	} else if err != nil {
		return failed(err)
	}
	report := task.report(list)
	for _, file := range files {
		if err := a.writeFleet(task, file, list, report, f.paper); err != nil {
			return err
		}
	}
	switch {
	case a.json:
		err = a.printFleetJSON(task, list)
	case f.csv && f.output == "":
		err = report.WriteCSV(a.out)
	default:
		a.printFleet(task, list, len(files) > 0)
	}
	if err != nil {
		return failed(err)
	}
	a.progress("%s", fleetTotals(list))
	if list.Faults() > 0 {
		return exitFail
	}
	return nil
}

func (a *app) writeFleet(task fleetTask, file table, list *fleet.List, report fleet.Report, size string) error {
	if file.format == ".pdf" {
		stock, err := order.Sheets(a.shop, size)
		if err != nil {
			return err
		}
		if len(list.Rows) > 0 {
			stock.Options = stock.For(aircraft.Mark(list.Aircraft(&list.Rows[0])), "")
		}
		return a.writeDocument(file.path, file.kind(), func(w io.Writer) ([]string, error) {
			return stock.PDF(w, task.pdf(list, a.shop.Letterhead(), a.shop.Now()))
		})
	}
	return a.writeDocument(file.path, file.kind(), func(w io.Writer) ([]string, error) {
		return nil, report.Write(w, file.format)
	})
}

// addListFlags adds those that say how a list is read.
func addListFlags(cmd *cobra.Command, o *fleet.Options) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&o.Rules, "rules", "", "the rules for rows that name none, as ISO letters `CC`")
	flags.StringVar(&o.Country, "country", "", "the country code `N` for rows that name no country")
	flags.StringVar(&o.Encoding, "encoding", "", "the `ENCODING` of a text file: utf-8, utf-16, 1250, 1251, 1252 or 1255")
	flags.StringVar(&o.Sheet, "sheet", "", "the `NAME` of the workbook's sheet to read")
	flags.StringArrayVar(&o.Only, "only", nil, "keep only the rows with these tail numbers: `TAIL,...`")
	flags.StringArrayVar(&o.Where, "where", nil, "keep only the rows that have `HEADING=VALUE`; may be repeated")
	flags.StringArrayVar(&o.Columns, "column", nil, "choose the column for a field, or ignore a column: `FIELD=HEADING`; may be repeated")
}
