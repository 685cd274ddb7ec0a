package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/text/textfile"
)

func (a *app) decodeCommand() *cobra.Command {
	var files []string
	d := decoder{app: a}
	cmd := &cobra.Command{
		Use:   "decode [HEX...]",
		Short: "Decode and explain hex IDs and messages",
		Long: `Explains each hex ID (15 or 23 digits) or message (21, 22, 28, 30, 32, 36, 51 or
63 digits). A file has one per line. Blank lines and lines that begin with # are
skipped. Use - for standard input.

It exits 1 if a BCH field was corrected or is bad, or if a message is invalid.
It exits 2 if something could not be read.`,
		Example: "  beaconbench decode FFFED0D6E6202820000C29FF51041775302D\n  beaconbench decode \"ADCC4 05040 00185\" --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case d.csv && a.json:
				return errors.New("use --csv or --json, not both")
			case len(args)+len(files) == 0 && isTerminal(a.stdin):
				return errors.New("there is nothing to decode. Enter an ID or a message in hex, or use --file")
			case len(args)+len(files) == 0:
				files = []string{"-"}
			}
			return d.run(cmd.Context(), rejoin(args), files)
		},
	}
	cmd.Flags().StringArrayVar(&files, "file", nil, "read IDs and messages from `FILE`, one per line")
	cmd.Flags().BoolVar(&d.csv, "csv", false, "print a header, then a summary row for each message")
	return cmd
}

// rejoin mends one value that was typed in groups, without quotes.
func rejoin(args []string) []string {
	const shortestID = 15
	if len(args) < 2 || slices.ContainsFunc(args, func(arg string) bool { return arg == "-" || len(arg) >= shortestID }) {
		return args
	}
	return []string{strings.Join(args, " ")}
}

// A decoder explains inputs one after another, and remembers the worst.
type decoder struct {
	*app
	csv   bool
	count int
	worst exitCode
	row   []byte
	read  tally
}

func (d *decoder) run(ctx context.Context, args, files []string) error {
	if d.csv {
		d.printf("%s\n", summaryHeader)
	}
	for _, arg := range args {
		if arg == "-" {
			files = append(files, arg)
			continue
		}
		m, err := frame.Parse(report.Hex(arg))
		if err != nil {
			d.progress("beaconbench: %.80q: %v", arg, err)
			d.worst = exitBadInput
		} else if err := d.print(0, m); err != nil {
			return err
		}
	}
	for _, path := range files {
		if err := d.file(ctx, path); err != nil {
			return err
		}
	}
	if d.count == 0 && d.worst == exitPass {
		return errors.New("there is nothing to decode: the input contains no ID or message")
	}
	return d.worst.err()
}

func (d *decoder) file(ctx context.Context, path string) error {
	in, err := d.openInput(path)
	if err != nil {
		return err
	}
	defer in.Close()
	defer d.follow("Decoding line", d.read.get)()
	lines := textfile.NewLines(d.watch(ctx, in))
	for lines.Next() {
		if lines.Number()%4096 == 0 {
			d.read.set(lines.Number(), 0)
		}
		text, err := lines.Text()
		if text = strings.TrimRight(strings.TrimSpace(text), ",;"); err == nil && (text == "" || text[0] == '#') {
			continue
		}
		var m frame.Message
		if err == nil {
			m, err = frame.Parse(text)
		}
		if err == nil {
			err = d.print(lines.Number(), m)
		} else {
			err = d.unreadable(lines.Number(), err)
		}
		if err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s cannot be read: %w", path, err)
	}
	return nil
}

func (d *decoder) print(line int, m frame.Message) error {
	d.count++
	sound := m.Sound()
	if !sound {
		d.worst = max(d.worst, exitFail)
	}
	if d.csv {
		d.row = appendSummary(d.row[:0], line, m, sound)
		_, err := d.out.Write(d.row)
		return failed(err)
	}
	e := explain(m, m.Sync())
	if m.Protocol() == frame.SecondGeneration && !m.IDOnly() && m.Sync() == frame.SyncUnknown {
		e.Warnings = append(e.Warnings, "The message is padded on the right, and was read that way. This format does not show whether it was a self-test")
	}
	if d.json {
		return printJSON(d.app, struct {
			Line int `json:"line,omitempty"`
			explanation
		}{line, e})
	}
	if d.count > 1 {
		d.printf("\n%s\n\n", strings.Repeat("-", lineWidth))
	}
	d.printHead(&e)
	d.printState(&e)
	d.printRemarks(&e)
	d.printFields(&e)
	return nil
}

func (d *decoder) unreadable(line int, cause error) error {
	d.worst = exitBadInput
	switch {
	case d.csv:
		d.printf("%s", unreadableSummary(line, cause))
	case d.json:
		return printJSON(d.app, struct {
			Line  int    `json:"line"`
			Error string `json:"error"`
		}{line, cause.Error()})
	default:
		d.progress("beaconbench: line %d: %v", line, cause)
	}
	return nil
}

// A readerFunc is a function that reads.
type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// watch shows what has been decoded before each wait for more, and lets ctx end the wait.
func (d *decoder) watch(ctx context.Context, in io.Reader) io.Reader {
	type result struct {
		n   int
		err error
	}
	done := make(chan result, 1)
	return readerFunc(func(p []byte) (int, error) {
		if err := errors.Join(ctx.Err(), failed(d.out.Flush())); err != nil {
			return 0, err
		}
		go func() {
			n, err := in.Read(p)
			done <- result{n, err}
		}()
		select {
		case r := <-done:
			return r.n, r.err
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	})
}
