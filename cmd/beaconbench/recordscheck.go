package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/printable"
)

// maxPDF is the largest PDF that is checked, in bytes.
const maxPDF = 256 << 20

func (a *app) recordsCheck() *cobra.Command {
	c := &checker{app: a}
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
			defer c.warnOfAmendments(cmd.Context())
			return c.conclude(append(problems, c.audit.Losses()...))
		},
	}
	cmd.Flags().BoolVar(&c.full, "full", false, "show every record whole, as is done for a PDF's")
	return cmd
}

type checker struct {
	*app
	full    bool
	audit   proof.Audit
	unsound int
	checked tally
	// printed are the sound entries of a PDF.
	printed []proof.Entry
	inPDF   bool
}

// check reports each entry, and returns what is wrong with them as a whole.
func (c *checker) check(ctx context.Context, args []string) ([]string, error) {
	if len(args) == 0 {
		var problems []string
		book, err := c.logbook(ctx)
		if err == nil {
			problems, err = book.Check(ctx, &c.audit, c.report)
			err = failed(err)
		}
		if errors.Is(err, logbook.ErrMissing) || errors.Is(err, logbook.ErrDamaged) {
			return []string{err.Error()}, nil
		}
		return problems, err
	}
	file, err := c.openInput(args[0])
	if err != nil {
		return nil, err
	}
	defer file.Close()
	in := bufio.NewReader(file)
	switch start, _ := in.Peek(1024); {
	case bytes.HasPrefix(start, []byte("SQLite format")):
		return nil, errors.New("this is a logbook. To check it, give its folder with --data, and no file")
	case len(start) > 0 && bytes.HasPrefix([]byte("%PDF-"), start), bytes.Contains(start, []byte("%PDF-")) && !bytes.HasPrefix(start, []byte("{")):
		return c.checkPDF(ctx, in)
	}
	if err := c.checkLines(ctx, in); err != nil {
		return nil, err
	}
	switch {
	case c.audit.Count == 0:
		return []string{"the file holds no record"}, nil
	case c.audit.Count == 1 && !c.audit.Whole():
		// One record, taken out of its PDF, has no chain to show.
		return nil, nil
	}
	return c.audit.Gaps(), nil
}

func (c *checker) checkPDF(ctx context.Context, in io.Reader) ([]string, error) {
	data, err := io.ReadAll(io.LimitReader(in, maxPDF+1))
	if err != nil {
		return nil, failed(err)
	}
	if len(data) > maxPDF {
		return nil, fmt.Errorf("the PDF is larger than %d MiB, which no record is", maxPDF>>20)
	}
	if paper.CutShort(data) {
		return []string{"the PDF has been cut short, or added to. Ask for it again, as it was first written"}, nil
	}
	files, unreadable := paper.Embedded(data)
	c.full, c.inPDF = true, true
	for _, file := range files {
		if err := c.checkLines(ctx, bytes.NewReader(file)); err != nil {
			return nil, err
		}
	}
	switch {
	case unreadable != nil:
		return []string{unreadable.Error()}, nil
	case c.audit.Count == 0:
		return []string{"the PDF holds no signed record. A scan or a printed copy loses it: ask for the original file"}, nil
	}
	return nil, nil
}

func (c *checker) checkLines(ctx context.Context, in io.Reader) error {
	lines, readErr := proof.Lines(in)
	for n, line := range lines {
		e, problems := c.audit.Check(line)
		place := fmt.Sprintf("line %d", n)
		if e.Number != 0 {
			place = fmt.Sprintf("record %d", e.Number)
		}
		if c.inPDF && problems == nil {
			c.printed = append(c.printed, e)
		}
		if err := errors.Join(c.report(logbook.Finding{Place: place, Entry: e, Problems: problems}), ctx.Err()); err != nil {
			return err
		}
		// Some other kind of file is not listed line by line.
		if c.unsound == c.audit.Count && c.unsound >= 3 && e.Number == 0 {
			break
		}
	}
	return readErr()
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
			Sound       bool          `json:"sound"`
			Fingerprint string        `json:"fingerprint"`
			Bursts      []rechecked   `json:"bursts"`
			Signed      *bench.Record `json:"signed"`
		}{outcomeOf(&r), true, r.Proof.Fingerprint, bursts, &r})
	case c.full:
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

// warnOfAmendments says what has become of a PDF's records since they were
// signed, which only a logbook that holds them can know.
func (c *checker) warnOfAmendments(ctx context.Context) {
	if c.printed == nil {
		return
	}
	book, err := c.logbook(ctx)
	for i := 0; err == nil && i < len(c.printed); i++ {
		if own, err := book.Own(ctx, &c.printed[i]); err == nil && own.Proof.AmendedBy != 0 {
			c.warn(fmt.Sprintf("This is record %d of the logbook here. %s", own.Number, own.Standing()))
		}
	}
}

type unsoundJSON struct {
	Record   int      `json:"record,omitempty"`
	Sound    bool     `json:"sound"`
	Problems []string `json:"problems"`
}

func (c *checker) conclude(problems []string) error {
	code, verdict := exitPass, fmt.Sprintf("SOUND: nothing signed has been altered in %d record(s).", c.audit.Count)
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
	c.printKeys(c.audit.Keys)
	c.printf("\n%s\n", verdict)
	if code == exitPass && c.audit.Count > 0 {
		c.printf("Compare the key with the shop's own, and any page with what is shown here.\n")
	}
	return code.err()
}
