package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"beaconbench/internal/rig"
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
	if q.Optional {
		prompt = fmt.Sprintf("%s (such as %s; Enter skips): ", q.Label, q.Hint)
	}
	for {
		answer, err := a.ask(ctx, prompt)
		switch {
		case errors.Is(err, io.EOF) && q.Optional:
			return "", nil
		case errors.Is(err, io.EOF):
			return "", fmt.Errorf("the input ended with no answer to %q", q.Label)
		case err != nil:
			return "", err
		}
		if err = q.Check(answer); err == nil {
			return answer, nil
		}
		a.progress("%s", hanging("! ", err.Error()))
	}
}
