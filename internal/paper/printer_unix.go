//go:build !windows

package paper

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"beaconbench/internal/text/printable"
)

// spoolers are the programs that queue what they read, with their flags for the printer and the job's title.
var spoolers = []struct{ program, printer, title string }{
	{"lp", "-d", "-t"},
	{"lpr", "-P", "-J"},
}

// patience is how long a spooler may take. It only queues, so a longer wait means that its server is gone.
const patience = time.Minute

func send(ctx context.Context, pdf []byte, printer Printer) error {
	printerName := printer.Name
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for _, s := range spoolers {
		path, err := exec.LookPath(s.program)
		if err != nil {
			continue
		}
		args := []string{s.title, "beaconbench"}
		if printerName != "" {
			args = append(args, s.printer, printerName)
		}
		if printer.Media != "" {
			args = append(args, "-o", "media=Custom."+string(printer.Media))
		}
		command := exec.CommandContext(ctx, path, args...) //nolint:gosec // a spooler from the list, and no shell
		command.Stdin, command.WaitDelay = bytes.NewReader(pdf), time.Second
		said, err := command.CombinedOutput()
		switch {
		case err == nil || errors.Is(err, exec.ErrWaitDelay):
			return nil
		case ctx.Err() != nil:
			return fmt.Errorf("printing was stopped before %s answered: %w. Look at the printer's queue before printing again", s.program, ctx.Err())
		}
		cause := cmp.Or(strings.Trim(printable.Line(string(said)), " ."), err.Error())
		return fmt.Errorf("%s did not accept the job (%s). Name one that lpstat -e lists, or %s", printerCalled(printerName), cause, wayOut)
	}
	return errors.New("this computer has neither lp nor lpr to print with. Install CUPS, or " + wayOut)
}
