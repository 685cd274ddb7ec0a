package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/term"

	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/printable"
	"beaconbench/internal/text/textfile"
)

// An app is what all commands share: the streams, the global flags and the shop.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	stderrMu       sync.Mutex
	// shown is the length of a line on stderr that is to be wiped.
	shown int
	// prompting is set while a question on stderr waits for its answer.
	prompting atomic.Bool
	// out buffers stdout. A command that waits flushes it first.
	out     *bufio.Writer
	answers *bufio.Reader
	pending chan typed

	dataDir string
	json    bool
	shop    *shop.Shop
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *app {
	return &app{stdin: stdin, stdout: stdout, stderr: stderr, out: bufio.NewWriterSize(stdout, 64<<10), answers: bufio.NewReader(textfile.NewReader(stdin))}
}

func (a *app) close() error {
	err := a.out.Flush()
	if a.shop != nil {
		err = errors.Join(err, a.shop.Close())
	}
	return err
}

// logbook opens the shop's logbook for a command that would not make one.
func (a *app) logbook(ctx context.Context) (*logbook.Logbook, error) {
	book, err := a.shop.Logbook(ctx)
	if errors.Is(err, logbook.ErrNone) {
		return nil, fmt.Errorf("%w. No job has been recorded there: check the folder's name, or choose another with --data", err)
	}
	return book, failed(err)
}

// orNothing is for a list, which says that there is no logbook but is then rightly empty.
func (a *app) orNothing(err error) error {
	if errors.Is(err, logbook.ErrNone) {
		a.complain(err)
		return nil
	}
	return err
}

// printf writes results. Whatever they hold, the terminal only draws it. An
// error stays with the buffer, and is reported when that is closed.
func (a *app) printf(format string, args ...any) {
	_, _ = a.out.WriteString(printable.Text(fmt.Sprintf(format, args...)))
}

// progress writes a line that is not a result.
func (a *app) progress(format string, args ...any) {
	_ = a.out.Flush()
	a.writeErr(printable.Text(fmt.Sprintf(format, args...)) + "\n")
}

// say is progress for prose, which it wraps.
func (a *app) say(text string) { a.progress("%s", hanging("", text)) }

func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		a.progress("%s", hanging("WARNING: ", warning))
	}
}

// writeErr may be called from any goroutine. A line that ends in CR is wiped by whatever comes next.
func (a *app) writeErr(text string) {
	a.stderrMu.Lock()
	defer a.stderrMu.Unlock()
	if a.shown > 0 {
		fmt.Fprintf(a.stderr, "%*s\r", a.shown, "")
	}
	a.shown = 0
	if strings.HasSuffix(text, "\r") {
		a.shown = len(text)
	}
	_, _ = io.WriteString(a.stderr, text)
}

// printJSON writes v on one line, with all that could act on a terminal escaped.
func printJSON[T any](a *app, v T) error {
	line, err := printable.JSON(v)
	_, _ = a.out.Write(line)
	return err
}

// The width of text, and of the names in its left column.
const (
	lineWidth = 80
	nameWidth = 12
)

// row writes a name and its text, wrapped under itself. An empty text writes nothing.
func (a *app) row(name, text string) {
	if text != "" {
		a.printf("%s\n", hanging(fmt.Sprintf("%-*s", nameWidth, name), text))
	}
}

func (a *app) rows(name string, texts []string) {
	for _, text := range texts {
		a.row(name, text)
	}
}

// hanging wraps text after a lead. It breaks only at spaces, so that hex stays whole.
func hanging(lead, text string) string {
	var b strings.Builder
	b.WriteString(lead)
	indent := len([]rune(lead))
	column := indent
	for i, word := range strings.Fields(printable.Line(text)) {
		width := len([]rune(word))
		if i > 0 && column+1+width > lineWidth {
			b.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		} else if i > 0 {
			b.WriteByte(' ')
			column++
		}
		b.WriteString(word)
		column += width
	}
	return b.String()
}

// ask puts a question on standard error and reads a line. It returns io.EOF if
// nobody is there to answer.
func (a *app) ask(ctx context.Context, question string) (string, error) {
	_ = a.out.Flush()
	a.writeErr(printable.Text(question))
	a.prompting.Store(true)
	defer a.prompting.Store(false)
	text, err := a.readLine(ctx)
	if err != nil || !isTerminal(a.stdin) {
		a.progress("%s", text)
	}
	return text, err
}

// A typed is a line of standard input.
type typed struct {
	text string
	err  error
}

// readLine cannot interrupt its reading, so a line that comes too late for one call is the next one's.
func (a *app) readLine(ctx context.Context) (string, error) {
	if a.pending == nil {
		a.pending = make(chan typed, 1)
		go func(line chan<- typed) {
			text, err := a.answers.ReadString('\n')
			if text != "" {
				err = nil
			}
			line <- typed{strings.TrimSpace(text), err}
		}(a.pending)
	}
	select {
	case got := <-a.pending:
		a.pending = nil
		return got.text, got.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

func isTerminal[Stream any](stream Stream) bool {
	f, ok := any(stream).(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}
