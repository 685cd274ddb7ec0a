package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/printable"
)

func (a *app) recordsCheck() *cobra.Command {
	c := &checker{app: a}
	c.Report = c.report
	cmd := &cobra.Command{
		Use:   "check [FILE]",
		Short: "Check the signatures of a PDF, an export or all the records",
		Long: `Checks that no signed data has been altered, and recalculates the ID and BCH
from the stored bursts. It shows the signed content and the key's fingerprint. A
file can be checked without the shop's records or a network. It exits 1 if
anything is wrong. It warns if the records on this computer show that a PDF's
record was later voided or corrected. With no FILE, it also reads every backup
copy, and repairs any that is damaged or behind.

Anyone can make a key, so compare the fingerprint with the shop's own. The
printed text is not what is signed, so compare the page with what this command
shows.`,
		Example: "  beaconbench records check record.pdf\n  beaconbench records check",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			stop := a.follow("Checking record", c.checked.get)
			problems, err := c.check(cmd.Context(), args)
			if stop(); err != nil {
				return err
			}
			defer func() { a.warn(append(c.checkup.Notes, c.Amendments(cmd.Context(), a.shop)...)...) }()
			return c.conclude(append(problems, c.Audit.Losses()...))
		},
	}
	cmd.Flags().BoolVar(&c.full, "full", false, "show every record in full, as for a PDF of a few")
	return cmd
}

// mostShownInFull is how many records a PDF may hold for each to be shown whole.
const mostShownInFull = 10

type checker struct {
	*app
	full bool
	shop.Check
	unsound int
	checkup logbook.Checkup
	checked tally
}

// check reports each entry, and returns what is wrong with them as a whole.
func (c *checker) check(ctx context.Context, args []string) ([]string, error) {
	if len(args) == 0 {
		book, err := c.logbook(ctx)
		if err == nil {
			c.checkup, err = book.Check(ctx, &c.Audit, c.report)
			err = failed(err)
		}
		if errors.Is(err, logbook.ErrMissing) || errors.Is(err, logbook.ErrDamaged) {
			return []string{errorText(err)}, nil
		}
		return c.checkup.Problems, err
	}
	file, err := c.openInput(args[0])
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return c.File(ctx, file)
}

// A rechecked is what a stored burst's bits say now.
type rechecked struct {
	Message frame.Message `json:"message"`
	HexID   frame.ID      `json:"hex_id"`
	BCH1    frame.BCH     `json:"bch1"`
	BCH2    frame.BCH     `json:"bch2"`
}

func (c *checker) report(f logbook.Finding) error {
	c.checked.done.Add(1)
	r := f.Entry.Record
	r.Number, r.Proof = f.Entry.Number, f.Entry.Proof()
	bursts := make([]rechecked, len(r.Bursts))
	for i, b := range r.Bursts {
		bursts[i] = rechecked{b.Message, b.Message.ID(), b.Message.BCH1(), b.Message.BCH2()}
	}
	if f.Problems != nil {
		// What an altered entry says is not shown, so that nobody goes by it.
		if c.unsound++; c.json {
			return printJSON(c.app, unsoundJSON{f.Entry.Number, false, f.Problems})
		}
		c.row("NOT INTACT", f.Place+": "+strings.Join(f.Problems, "; "))
		return nil
	}
	switch {
	case c.json:
		return printJSON(c.app, struct {
			outcome
			Sound       bool        `json:"sound"`
			Fingerprint string      `json:"fingerprint"`
			Bursts      []rechecked `json:"bursts"`
			Signed      recordJSON  `json:"signed"`
		}{outcomeOf(&r), true, r.Proof.Fingerprint, bursts, wholeRecordJSON(&r)})
	case c.full || c.InPDF > 0 && c.InPDF <= mostShownInFull:
		c.printf("%s\nRecalculated from the stored bits:\n", paper.Text(&r))
		for i, b := range bursts {
			c.row(fmt.Sprintf("Burst %d", i+1), fmt.Sprintf("ID %s, BCH-1 %s, BCH-2 %s", b.HexID, b.BCH1, b.BCH2))
		}
		c.row("SHA-256", r.Proof.Digest)
		c.printf("\n")
	default:
		c.printf("%-*s%s: %s %s %s %s\n", nameWidth, "intact", f.Place, r.Started.Format("2006-01-02"), r.IntendedID, printable.Line(r.Aircraft.String()), printable.Line(remarks(&r)))
	}
	return nil
}

type unsoundJSON struct {
	Record   int      `json:"record,omitempty"`
	Sound    bool     `json:"sound"`
	Problems []string `json:"problems"`
}

func (c *checker) conclude(problems []string) error {
	code, verdict := exitPass, fmt.Sprintf("INTACT: no signed data has been altered in %d record(s).", c.Audit.Count)
	if problems != nil || c.unsound > 0 {
		code, verdict = exitFail, "NOT INTACT: do not rely on the records listed above."
	}
	if c.checkup.Problems != nil && c.unsound == 0 {
		verdict = "NOT INTACT: see the problems above. The records listed as intact are unaltered."
	}
	if c.json {
		if problems != nil {
			return errors.Join(printJSON(c.app, unsoundJSON{Problems: problems}), code.err())
		}
		return code.err()
	}
	c.rows("NOT INTACT", problems)
	for _, path := range c.checkup.Whole {
		c.row("Backup", path+" has every record")
	}
	c.printKeys(c.Audit.Keys)
	c.printf("\n%s\n", verdict)
	if code == exitPass && c.Audit.Count > 0 {
		c.printf("Compare the key with the shop's own, and any printed page with this output.\n")
	}
	return code.err()
}
