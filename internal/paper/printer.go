package paper

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"
)

const wayOut = "save the PDF and print it from a viewer"

// A Printer is where a page is sent. The zero Printer is the system's default, with its usual paper.
type Printer struct {
	Name string
	// Media is the size of its labels, if it prints on those.
	Media Size
}

// Print hands pdf to the system's queue for a printer. It does not wait for the paper.
func Print(ctx context.Context, pdf []byte, printer Printer) error {
	printerName := printer.Name
	if len(pdf) == 0 {
		return errors.New("there is nothing to print")
	}
	// These could end the name early on the command line of the program that prints.
	if strings.HasPrefix(printerName, "-") || strings.HasSuffix(printerName, `\`) ||
		strings.ContainsFunc(printerName, func(r rune) bool { return r == '"' || unicode.IsControl(r) }) {
		return fmt.Errorf("%q is not a valid printer name. Enter it as it appears in the system's list of printers", printerName)
	}
	if err := ctx.Err(); err != nil {
		return fmt.Errorf("printing was stopped: %w", err)
	}
	return send(ctx, pdf, printer)
}

func printerCalled(printerName string) string {
	if printerName == "" {
		return "the default printer"
	}
	return fmt.Sprintf("printer %q", printerName)
}
