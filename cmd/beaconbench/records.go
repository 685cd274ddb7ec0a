package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/logbook"
	"beaconbench/internal/paper"
	"beaconbench/internal/printable"
)

func (a *app) recordsCommand() *cobra.Command {
	return group(&cobra.Command{
		Use:     "records",
		Short:   "List, show and print the logbook's records",
		Example: "  beaconbench records list",
	}, a.recordsList(), a.recordsShow(), a.recordsPrint())
}

func (a *app) recordsList() *cobra.Command {
	return &cobra.Command{
		Use:     "list [TEXT]",
		Short:   "List records, newest first",
		Example: "  beaconbench records list 4X-NIV",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			book, err := a.logbook(cmd.Context())
			if err != nil {
				return err
			}
			var q logbook.Query
			if len(args) > 0 {
				q.Text = args[0]
			}
			records, err := book.Search(cmd.Context(), q)
			if err != nil {
				return failed(err)
			}
			for i := range records {
				r := &records[i]
				if a.json {
					if err := printJSON(a, outcomeOf(r)); err != nil {
						return err
					}
					continue
				}
				a.printf("%6d  %s  %-15s  %-10s  %s\n", r.Number, r.Started.Format("2006-01-02 15:04"), r.IntendedID, printable.Line(r.Aircraft.String()), r.Headline())
			}
			return nil
		},
	}
}

// record fetches the record that an argument numbers.
func (a *app) record(ctx context.Context, arg string) (*bench.Record, error) {
	number, err := strconv.Atoi(arg)
	if err != nil {
		return nil, fmt.Errorf("%q is not a record's number. See beaconbench records list", arg)
	}
	book, err := a.logbook(ctx)
	if err != nil {
		return nil, err
	}
	r, err := book.Get(ctx, number)
	return &r, err
}

func (a *app) recordsShow() *cobra.Command {
	return &cobra.Command{
		Use:     "show N",
		Short:   "Show a record as plain text",
		Example: "  beaconbench records show 1",
		Args:    oneArgument("record number"),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := a.record(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if a.json {
				return printJSON(a, struct {
					Number int `json:"record"`
					*bench.Record
				}{r.Number, r})
			}
			a.printf("%s", paper.Text(r))
			return nil
		},
	}
}

func (a *app) recordsPrint() *cobra.Command {
	var output, size string
	cmd := &cobra.Command{
		Use:     "print N -o FILE.pdf",
		Short:   "Write a record as a PDF",
		Example: "  beaconbench records print 1 -o record.pdf",
		Args:    oneArgument("record number"),
		RunE: func(cmd *cobra.Command, args []string) error {
			options, err := a.paperOptions(size)
			if err != nil {
				return err
			}
			r, err := a.record(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if output == "" {
				output = fmt.Sprintf("record-%d.pdf", r.Number)
			}
			return a.writePDF(output, r, options)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`")
	paperFlag(cmd, &size)
	return cmd
}
