package shop

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/pdffile"
	"beaconbench/internal/text/picture"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/safefile"
)

// maxPDF is the largest PDF that is checked, in bytes.
const maxPDF = 256 << 20

// A Check is the checking of signed records, wherever they are kept.
type Check struct {
	// Report hears of each entry.
	Report func(logbook.Finding) error
	Audit  proof.Audit
	// InPDF is how many records a PDF holds, or zero for any other file.
	InPDF int

	unsound int
	// printed are the sound entries of a PDF.
	printed []proof.Entry
}

// File checks a PDF or an export, and returns what is wrong with its entries as a whole.
func (c *Check) File(ctx context.Context, file io.Reader) ([]string, error) {
	in := bufio.NewReader(file)
	switch start, _ := in.Peek(1024); {
	case bytes.HasPrefix(start, []byte("SQLite format")):
		return nil, prose.Errorf("this is a records database. To check it, use ‹data› to name its folder, and do not name a file")
	case len(start) > 0 && string(start) == "%PDF-"[:min(len(start), 5)], bytes.Contains(start, []byte("%PDF-")) && !bytes.HasPrefix(start, []byte("{")):
		return c.pdf(ctx, in, file)
	}
	if err := c.lines(ctx, in); err != nil {
		return nil, err
	}
	switch {
	case c.Audit.Count == 0:
		return []string{"the file holds no record"}, nil
	case c.Audit.Count == 1 && !c.Audit.Whole():
		// One record, taken out of its PDF, has no chain to show.
		return nil, nil
	}
	return c.Audit.Gaps(), nil
}

// readPDF takes no memory for one that is too large. in is what is left to read of file. A pipe's size is learnt on disk.
func readPDF(in, file io.Reader) ([]byte, error) {
	var size int64
	if f, ok := file.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	if size == 0 {
		spool, err := safefile.NewScratch()
		if err != nil {
			return nil, err
		}
		defer spool.Close()
		if size, err = io.Copy(spool, io.LimitReader(in, maxPDF+1)); err != nil {
			return nil, err
		}
		in = io.NewSectionReader(spool, 0, size)
	}
	if size > maxPDF {
		return nil, fmt.Errorf("the PDF is larger than %d MiB, so it cannot be a record", maxPDF>>20)
	}
	data := make([]byte, size)
	_, err := io.ReadFull(in, data)
	return data, err
}

func (c *Check) pdf(ctx context.Context, in, file io.Reader) ([]string, error) {
	data, err := readPDF(in, file)
	if err != nil {
		return nil, err
	}
	if pdffile.CutShort(data) {
		return []string{"the PDF has been cut short, or added to. Ask for the original file"}, nil
	}
	files, unreadable := pdffile.Embedded(data)
	// A file that was put together from a pack's pages has every record once for each.
	seen := map[[sha256.Size]byte]bool{}
	files = slices.DeleteFunc(files, func(file []byte) bool {
		digest := sha256.Sum256(file)
		again := seen[digest]
		seen[digest] = true
		return again
	})
	files, lacking := withoutReports(files)
	c.InPDF = len(files)
	for _, file := range files {
		if err := c.lines(ctx, bytes.NewReader(file)); err != nil {
			return nil, err
		}
	}
	switch {
	case unreadable != nil:
		return []string{unreadable.Error()}, nil
	case c.Audit.Count == 0:
		return []string{"the PDF holds no signed record. A scan or a printed copy loses it: ask for the original file"}, nil
	case lacking != nil:
		return lacking, nil
	case c.Audit.Lacking() > 0:
		return []string{fmt.Sprintf("the pack had %d records, and %d of them are missing. Ask for the original file", c.Audit.Count+c.Audit.Lacking(), c.Audit.Lacking())}, nil
	}
	return nil, nil
}

// withoutReports takes out of a PDF's files the testers' reports that its records vouch for, and names any that is not there.
func withoutReports(files [][]byte) (rest [][]byte, lacking []string) {
	has, vouched := map[string]bool{}, map[string]bool{}
	for _, file := range files {
		has[picture.Digest(file)] = true
	}
	for _, file := range files {
		if e, err := proof.Read(file); err == nil && e.Record.Report != nil {
			report := e.Record.Report.File
			vouched[report.SHA256] = true
			if !has[report.SHA256] {
				lacking = append(lacking, fmt.Sprintf("the tester's report of record %d is missing, or has been altered", e.Number))
			}
		}
	}
	return slices.DeleteFunc(files, func(file []byte) bool { return vouched[picture.Digest(file)] }), lacking
}

func (c *Check) lines(ctx context.Context, in io.Reader) error {
	lines, readErr := proof.Lines(in)
	for n, line := range lines {
		e, problems := c.Audit.Check(line)
		place := fmt.Sprintf("line %d", n)
		if e.Number != 0 {
			place = fmt.Sprintf("record %d", e.Number)
		}
		if problems != nil {
			c.unsound++
		} else if c.InPDF > 0 {
			c.printed = append(c.printed, e)
		}
		if err := errors.Join(c.Report(logbook.Finding{Place: place, Entry: e, Problems: problems}), ctx.Err()); err != nil {
			return err
		}
		// Some other kind of file is not listed line by line.
		if c.unsound == c.Audit.Count && c.unsound >= 3 && e.Number == 0 {
			break
		}
	}
	return readErr()
}

// Amendments says what has become of a PDF's records since they were signed,
// as far as the same file shows, or a logbook that holds them.
func (c *Check) Amendments(ctx context.Context, s *Shop) (news []string) {
	amending := map[string]*proof.Entry{}
	for i := range c.printed {
		if a := c.printed[i].Record.Amends; a != nil {
			amending[a.Digest] = &c.printed[i]
		}
	}
	book, unopened := s.Logbook(ctx)
	for i, e := range c.printed {
		if later := amending[e.Digest]; later != nil {
			fate := "corrected"
			if later.Record.Verdict == bench.Void {
				fate = "voided"
			}
			news = append(news, fmt.Sprintf("Record %d was %s by record %d, which is in this file too.", e.Number, fate, later.Number))
			continue
		}
		if unopened != nil {
			continue
		}
		if own, err := book.Own(ctx, &c.printed[i]); err == nil && own.Proof.AmendedBy != 0 {
			news = append(news, fmt.Sprintf("This is record %d in the records on this computer. %s", own.Number, own.AmendmentNote()))
		}
	}
	return news
}
