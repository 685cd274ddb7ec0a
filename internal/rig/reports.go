package rig

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/text/picture"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/safefile"
)

// The testers that give a report: a file, the next file in a folder, what is printed on a port, or what is pasted.

// A document is a report as it came.
type document struct {
	name string
	data []byte
	// saved is set if it is a file, which no other job should have had.
	saved bool
	// In a folder, modified is when it was saved, and beside names the other new files that have readings.
	modified time.Time
	beside   []string
}

// An outlet is where a tester's reports come from.
type outlet interface {
	// next waits for those that come together, the one to keep first.
	next(ctx context.Context) ([]document, error)
	// since returns those that have come and not been taken, without waiting for more.
	since() []document
	// again returns a document as it is now, since its tester may have added to it.
	again(document) document
	io.Closer
}

// A reporter is a tester whose bursts and figures come from one report.
type reporter struct {
	info   device.Info
	outlet outlet
	// shop is the data folder, which has the labels that a technician has explained. assigned are this job's.
	shop     string
	assigned report.Labels
	// withFigures has the first burst carry them, for a listener that asks for no report.
	withFigures bool

	kept   *document
	bursts []device.Burst
}

var (
	_ device.Tester  = (*reporter)(nil)
	_ device.Drainer = (*reporter)(nil)
	_ bench.Reporter = (*reporter)(nil)
)

func (s Setup) newReporter(info device.Info, from outlet) *reporter {
	return &reporter{info: info, outlet: from, shop: s.Shop, assigned: s.Assigned, withFigures: s.listens}
}

func (d Device) isFolder() bool {
	info, err := os.Stat(d.argument)
	return err == nil && info.IsDir() || err != nil && strings.ContainsAny(d.argument[len(d.argument)-1:], `/\`)
}

// awaited reports whether the device's report is still to come.
func (d Device) awaited() bool {
	return d.is(reports) && (barePort.MatchString(d.argument) && !isPipe(d.argument) && !isFile(d.argument) ||
		d.isFolder())
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func checkReport(s Setup, d Device, role Role) error {
	labels, err := report.LoadLabels(s.Shop)
	if err != nil || d.awaited() || isPipe(d.argument) {
		return err
	}
	if err := checkFile(s, d, role); err != nil {
		return err
	}
	file, err := s.readDocument(d.argument)
	var read report.Report
	if err == nil {
		read, err = report.Read(file.data, append(labels, s.Assigned...), time.Now())
	}
	if err != nil {
		return fmt.Errorf("the report %s cannot be used: %w", d.argument, err)
	}
	return unused(s.Assigned, read)
}

// unused finds a label that has been explained, and that the report does not have.
func unused(assigned report.Labels, read report.Report) error {
	for _, label := range assigned {
		if !slices.ContainsFunc(read.Lines, func(line bench.ReportLine) bool { return label.Is(line.Label) }) {
			return fmt.Errorf("the report has no line with the label %q", label.Text)
		}
	}
	return nil
}

func (s Setup) readDocument(path string) (document, error) {
	f, place, err := s.openFile(path)
	if err != nil {
		return document{}, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, report.MaxSize+1))
	if len(data) > report.MaxSize {
		err = report.ErrTooLarge
	}
	return document{name: filepath.Base(place), data: data, saved: true}, err
}

func openReport(ctx context.Context, s *session, d Device) (io.Closer, error) {
	info := device.Info{Name: "Tester's report", Place: d.argument, Origin: device.Replayed}
	switch {
	case d.awaited() && d.isFolder():
		folder := watchFolder(d.argument)
		if s.Rehearsal {
			folder.save = s.simulatedReport(d.argument)
		}
		return s.newReporter(info, folder), nil
	case d.awaited():
		line, name, err := s.openLine(d.argument)
		if err != nil {
			return nil, err
		}
		info.Place = name
		return s.newReporter(info, newPrintout(line)), nil
	}
	// Standard input may never end, and reading it cannot be interrupted.
	type result struct {
		document
		err error
	}
	read := make(chan result, 1)
	go func() {
		file, err := s.readDocument(d.argument)
		read <- result{file, err}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case got := <-read:
		return s.newReporter(info, &given{got.document}), got.err
	}
}

// pasted returns the tester for a line or a screen that is typed in the place of a message. It fails if that has none.
func (s Setup) pasted(text string) (*reporter, error) {
	text = strings.ReplaceAll(text, report.LineEnd, "\n")
	read, err := report.Read([]byte(text), nil, time.Now())
	// Hex with a slip in it is to be typed again, and is no evidence against the beacon.
	if err != nil || len(read.Bursts) == 0 || read.Bursts[0].Message.IsZero() || !hasWords.MatchString(text) {
		return nil, errors.New("there is no message in the text")
	}
	info := device.Info{Name: "Typed by hand", Origin: device.Typed}
	return s.newReporter(info, &given{document{name: "pasted.txt", data: []byte(text)}}), nil
}

// hasWords matches text that is more than hex, however mistyped.
var hasWords = regexp.MustCompile(`(?i)[g-z][a-z]* ?[:=]|[g-z][a-z]*[g-z]|\n.`)

// A given is a report that is there from the start.
type given struct{ document }

func (g *given) next(context.Context) ([]document, error) { return []document{g.document}, nil }
func (*given) since() []document                          { return nil }
func (*given) again(d document) document                  { return d }
func (*given) Close() error                               { return nil }

func (r *reporter) Identify(context.Context) (device.Info, error) { return r.info, nil }
func (r *reporter) Close() error                                  { return r.outlet.Close() }

func (r *reporter) read(d document) (report.Report, error) {
	labels, err := report.LoadLabels(r.shop)
	if err != nil {
		return report.Report{}, err
	}
	read, err := report.Read(d.data, append(labels, r.assigned...), time.Now())
	if err != nil {
		err = fmt.Errorf("the report %s cannot be used: %w", d.name, err)
	}
	return read, err
}

// Next gives every burst of the report, and of any other that came with it, since two beacons must never pass as one.
func (r *reporter) Next(ctx context.Context) (device.Burst, error) {
	_, once := r.outlet.(*given)
	if r.kept == nil || r.withFigures && len(r.bursts) == 0 && !once {
		if err := r.take(ctx); err != nil {
			return device.Burst{}, err
		}
	}
	if len(r.bursts) == 0 {
		return device.Burst{}, io.EOF
	}
	b := r.bursts[0]
	r.bursts = r.bursts[1:]
	return b, nil
}

func (r *reporter) take(ctx context.Context) error {
	documents, err := r.outlet.next(ctx)
	if err != nil {
		return err
	}
	r.kept = &documents[0]
	for _, d := range documents {
		read, err := r.read(d)
		if err != nil {
			return err
		}
		for i, b := range read.Bursts {
			if i == 0 && r.withFigures {
				b.Measurements = read.Measurements
			}
			if !slices.ContainsFunc(r.bursts, func(other device.Burst) bool { return repeats(b, other) }) {
				r.bursts = append(r.bursts, b)
			}
		}
	}
	return nil
}

func repeats(b, earlier device.Burst) bool {
	same := b.Message == earlier.Message || b.Message.IDOnly() && b.Message.ID() == earlier.Message.ID()
	return same && b.Damage == earlier.Damage && bench.Live(b) == bench.Live(earlier)
}

// Drain gives the bursts of reports that came before the test, or after its own.
func (r *reporter) Drain(context.Context) ([]device.Burst, error) {
	var bursts []device.Burst
	for _, d := range r.outlet.since() {
		read, _ := r.read(d) // What cannot be read has none.
		bursts = append(bursts, read.Bursts...)
	}
	return bursts, nil
}

// Report reads the report afresh, since a label may have been explained meanwhile.
func (r *reporter) Report() *bench.Report {
	if r.kept == nil {
		return nil
	}
	now := r.outlet.again(*r.kept)
	read, err := r.read(now)
	if err != nil {
		read.Warnings = append(read.Warnings, prose.Of(err).Sentence())
	}
	if !bytes.Equal(now.data, r.kept.data) {
		first, _ := r.read(*r.kept)
		read.Changed = !slices.EqualFunc(first.Bursts, read.Bursts, repeats)
	}
	// A tester's clock may be in another zone, or never have been set.
	if saved := now.modified; !read.Dated && time.Since(saved) > 24*time.Hour && saved.Year() > 2000 {
		read.Warnings = append(read.Warnings, prose.Sprintf(
			"The file was saved on %s. Make sure that it is the report of this test.", saved.Format(time.DateOnly)))
	}
	if len(now.beside) > 0 {
		read.Warnings = append(read.Warnings, prose.Sprintf(
			"%s was saved with it, and has readings but names no beacon, so they were not taken.", now.beside[0]))
	}
	read.File = bench.Attachment{Name: now.name, SHA256: picture.Digest(now.data), Data: now.data}
	read.Saved = now.saved
	return &read.Report
}

// Advice implements [device.Adviser].
func (r *reporter) Advice() string {
	if adviser, ok := r.outlet.(device.Adviser); ok && r.kept == nil {
		return adviser.Advice()
	}
	return "It has no message and no hex ID. Save the report with the full hex, or use ‹assign› if the ID has an " +
		"unusual label"
}

// simulatedReport returns what has the simulator run a self-test, and save a report of it in a folder.
func (s *session) simulatedReport(folder string) func(context.Context) error {
	return func(ctx context.Context) error {
		opened, err := openSimulator(ctx, s, Device{})
		if err != nil {
			return err
		}
		defer opened.Close()
		sim, _ := opened.(remembering)
		if err := sim.SelfTest(ctx); err != nil {
			return err
		}
		b, err := sim.Next(ctx)
		if err != nil {
			return err
		}
		name := time.Now().Format("test-20060102-150405.000.html")
		return safefile.WriteIn(filepath.Join(folder, name), report.Sample(b, time.Now()))
	}
}
