package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/printable"
)

// standing is the JSON of how a record stands in its logbook.
type standing struct {
	Imported  bool `json:"imported,omitempty"`
	AmendedBy int  `json:"amended_by,omitempty"`
	Voided    bool `json:"voided,omitempty"`
}

func standingOf(r *bench.Record) standing {
	return standing{r.Proof.Imported, r.Proof.AmendedBy, r.Proof.Voided}
}

// searchable are the verdicts by which a search may be narrowed.
var searchable = []bench.Verdict{bench.Pass, bench.Fail, bench.Incomplete, bench.Void, bench.Recorded}

// searchFlags reads a search of the logbook.
type searchFlags struct {
	query                  logbook.Query
	verdict, day, from, to string
}

func addSearchFlags(cmd *cobra.Command) *searchFlags {
	s := &searchFlags{}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&s.query.ID, "id", "", "only with this `ID`, or part of one: intended, received or old")
	flags.StringVar(&s.query.Mark, "mark", "", "only with this `TAIL` number, or part of one")
	flags.StringVar(&s.query.Serial, "serial", "", "only with this beacon `SERIAL`, or part of one")
	flags.StringVar(&s.query.Serial, "beacon-serial", "", "the same as --serial")
	flags.StringVar(&s.query.Owner, "owner", "", "only with this owner's `NAME`, or part of it")
	flags.StringVar(&s.query.Technician, "technician", "", "only signed by the technician with this `NAME`, or part of it")
	flags.StringVar(&s.query.Model, "model", "", "only with this beacon `MODEL` or manufacturer, or part of one")
	flags.StringVar(&s.query.Model, "beacon-model", "", "the same as --model")
	flags.StringVar(&s.query.Instrument, "instrument", "", "only with the instrument that has this `NAME` or serial number")
	flags.StringVar(&s.verdict, "verdict", "", "only with this `VERDICT`: pass, fail, incomplete, void or recorded")
	flags.StringVar(&s.day, "date", "", "only on this `DATE`, a day or a month")
	flags.StringVar(&s.from, "from", "", "only from this `DATE` on")
	flags.StringVar(&s.to, "to", "", "only up to this `DATE`")
	flags.IntVar(&s.query.Limit, "limit", 0, "only the newest `N`")
	cobra.CheckErr(flags.MarkHidden("beacon-serial"))
	cobra.CheckErr(flags.MarkHidden("beacon-model"))
	cmd.MarkFlagsMutuallyExclusive("date", "from")
	cmd.MarkFlagsMutuallyExclusive("date", "to")
	complete(cmd, "verdict", searchable...)
	return s
}

func (s *searchFlags) resolve(words []string) (q logbook.Query, err error) {
	q = s.query
	q.Text, q.Verdict = strings.Join(words, " "), bench.Verdict(strings.ToLower(s.verdict))
	if q.Verdict != "" && !slices.Contains(searchable, q.Verdict) {
		return q, fmt.Errorf("--verdict %q is not one of pass, fail, incomplete, void and recorded", s.verdict)
	}
	// A whole ID is taken as decode takes it, so one with a position in it is found too.
	for _, text := range []*string{&q.Text, &q.ID} {
		if m, err := frame.Parse(*text); err == nil {
			*text = m.ID().String()
		}
	}
	return q.Between(s.day+s.from, s.day+s.to)
}

func (a *app) recordsList() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "list [TEXT]",
		Short: "Search the records, newest first",
		Long: `Lists records. It searches for TEXT in the IDs, tail number, address, beacon
serial, owner, work order, verdict and date. Case, spaces and hyphens are
ignored.`,
		Example: "  beaconbench records list 4X-NIV\n  beaconbench records list --verdict fail --from 2026-01 --json",
	}
	search := addSearchFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		q, err := search.resolve(args)
		if err != nil {
			return err
		}
		book, err := a.logbook(cmd.Context())
		if err != nil {
			return a.orNothing(err)
		}
		listed := 0
		err = book.Each(cmd.Context(), q, func(r *bench.Record) error {
			if listed++; a.json {
				return printJSON(a, struct {
					outcome
					standing
				}{outcomeOf(r), standingOf(r)})
			}
			const row = "%6v  %-16s  %-7s  %-15s  %-9s  %s\n"
			if listed == 1 {
				a.printf(row, "Record", "Time", "Task", "Hex ID", "Aircraft", "Verdict")
			}
			a.printf(row, r.Number, r.Started.Format("2006-01-02 15:04"), printable.Line(string(r.Task)), r.IntendedID.Short(), printable.Line(strings.TrimPrefix(r.Aircraft.String(), "address ")), printable.Line(remarks(r)))
			return nil
		})
		if err == nil && listed == 0 {
			a.progress("No record matches.")
		}
		return failed(err)
	}
	return cmd
}

// remarks is a verdict with all that a reader of a list must know beside it.
func remarks(r *bench.Record) string {
	text := r.Headline()
	if r.Simulated {
		text += ", SIMULATED"
	}
	switch p := r.Proof; {
	case p.Voided:
		text += fmt.Sprintf(", voided by %d", p.AmendedBy)
	case p.AmendedBy != 0:
		text += fmt.Sprintf(", corrected by %d", p.AmendedBy)
	}
	if r.Amends != nil {
		text += fmt.Sprintf(", amends %d", cmp.Or(r.Proof.Amended, r.Amends.Record))
	}
	if r.Proof.Imported && r.Proof.Printed != r.Number {
		text += fmt.Sprintf(", imported (printed as %d)", r.Proof.Printed)
	}
	return text
}
