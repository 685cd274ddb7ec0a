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
		Short: "Check the signatures of a PDF, an export or the logbook",
		Long: `Checks that nothing signed has been altered, works the ID and BCH out again from
the stored bursts, and shows the signed content with the key's fingerprint. It
needs no logbook and no network. It exits 1 if anything is wrong. If the logbook
here shows that a PDF's record was later voided or corrected, it warns.

Anyone can make a key, so compare the fingerprint with the shop's own. The text
on a page is not what is signed, so compare it with what this shows.`,
		Example: "  beaconbench records check record.pdf\n  beaconbench records check",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			stop := a.follow("Checking record", c.checked.get)
			problems, err := c.check(cmd.Context(), args)
			if stop(); err != nil {
				return err
			}
			defer func() { a.warn(c.Amendments(cmd.Context(), a.shop)...) }()
			return c.conclude(append(problems, c.Audit.Losses()...))
		},
	}
	cmd.Flags().BoolVar(&c.full, "full", false, "show every record whole, as is done for a PDF's")
	return cmd
}

type checker struct {
	*app
	full bool
	shop.Check
	unsound int
	checked tally
}

// check reports each entry, and returns what is wrong with them as a whole.
func (c *checker) check(ctx context.Context, args []string) ([]string, error) {
	if len(args) == 0 {
		var problems []string
		book, err := c.logbook(ctx)
		if err == nil {
			problems, err = book.Check(ctx, &c.Audit, c.report)
			err = failed(err)
		}
		if errors.Is(err, logbook.ErrMissing) || errors.Is(err, logbook.ErrDamaged) {
			return []string{errorText(err)}, nil
		}
		return problems, err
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
		c.row("NOT SOUND", f.Place+": "+strings.Join(f.Problems, "; "))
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
	case c.full || c.InPDF:
		c.printf("%s\nWorked out again from the stored bits:\n", paper.Text(&r))
		for i, b := range bursts {
			c.row(fmt.Sprintf("Burst %d", i+1), fmt.Sprintf("ID %s, BCH-1 %s, BCH-2 %s", b.HexID, b.BCH1, b.BCH2))
		}
		c.row("SHA-256", r.Proof.Digest)
		c.printf("\n")
	default:
		c.printf("%-*s%s: %s %s %s %s\n", nameWidth, "sound", f.Place, r.Started.Format("2006-01-02"), r.IntendedID, printable.Line(r.Aircraft.String()), printable.Line(remarks(&r)))
	}
	return nil
}

type unsoundJSON struct {
	Record   int      `json:"record,omitempty"`
	Sound    bool     `json:"sound"`
	Problems []string `json:"problems"`
}

func (c *checker) conclude(problems []string) error {
	code, verdict := exitPass, fmt.Sprintf("SOUND: nothing signed has been altered in %d record(s).", c.Audit.Count)
	if problems != nil || c.unsound > 0 {
		code, verdict = exitFail, "NOT SOUND: see above. Do not rely on what is named there."
	}
	if c.json {
		if problems != nil {
			return errors.Join(printJSON(c.app, unsoundJSON{Problems: problems}), code.err())
		}
		return code.err()
	}
	c.rows("NOT SOUND", problems)
	c.printKeys(c.Audit.Keys)
	c.printf("\n%s\n", verdict)
	if code == exitPass && c.Audit.Count > 0 {
		c.printf("Compare the key with the shop's own, and any page with what is shown here.\n")
	}
	return code.err()
}
