package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/report"
)

// Ask is the [rig.Ask] of the command line. A script is asked only what it must answer.
func (a *app) Ask(ctx context.Context, sheet rig.Sheet) ([]string, error) {
	a.progress("\n%s\n", hanging("", sheet.Instruction))
	for i, v := range sheet.Values {
		text := v.Text
		if v.Note != "" {
			text += " (" + v.Note + ")"
		}
		a.progress("%s", hanging(fmt.Sprintf("%d. %-23s", i+1, v.Name), text))
	}
	if !sheet.ID.IsZero() {
		a.progress("\nIt must then display      %s", sheet.ID)
	}
	if sheet.Forms != nil {
		a.progress("\nFor a tool that takes the whole code at once:")
	}
	for _, v := range sheet.Forms {
		a.progress("%-16s %s", v.Name, v.Text)
	}
	answers := make([]string, len(sheet.Questions))
	for i, q := range sheet.Questions {
		if q.Optional && !isTerminal(a.stdin) {
			continue
		}
		var err error
		if answers[i], err = a.askUntilSound(ctx, q); err != nil {
			return nil, err
		}
	}
	return answers, nil
}

func (a *app) askUntilSound(ctx context.Context, q rig.Question) (string, error) {
	prompt := q.Label + ": "
	if q.Optional && q.Hint != "" {
		prompt = fmt.Sprintf("%s (such as %s; Enter skips): ", q.Label, q.Hint)
	}
	for {
		answer, err := a.ask(ctx, prompt)
		switch {
		case errors.Is(err, io.EOF) && q.Optional:
			return "", nil
		case errors.Is(err, io.EOF):
			return "", fmt.Errorf("%w to %q", bench.ErrUnattended, q.Label)
		case err != nil:
			return "", err
		case q.Pasted:
			answer = a.restOfPaste(ctx, answer)
		}
		if err = q.Check(answer); err == nil {
			return answer, nil
		}
		a.progress("%s", hanging("! ", err.Error()))
	}
}

// restOfPaste adds the lines that come at once after the first. In a script, a line of hex is the
// whole answer, unless the next line has a label.
func (a *app) restOfPaste(ctx context.Context, first string) string {
	const pause = 150 * time.Millisecond
	mayBeWhole := !isTerminal(a.stdin) && !strings.ContainsAny(strings.ToLower(first), ":=<ghijklmnpqrstuvwyz")
	var all strings.Builder
	for all.WriteString(first); all.Len() <= report.MaxSize; mayBeWhole = false {
		soon, cancel := context.WithTimeout(ctx, pause)
		line, err := a.readLine(soon)
		cancel()
		if err != nil {
			break
		}
		if mayBeWhole && !strings.ContainsAny(line, ":=") {
			a.pending = make(chan typed, 1)
			a.pending <- typed{text: line}
			break
		}
		all.WriteString("\n" + line)
	}
	return strings.TrimSpace(all.String())
}
