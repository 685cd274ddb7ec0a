package paper

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"beaconbench/internal/bench"
)

const wayOut = "save the PDF and print it from a viewer"

// Print hands pdf to the system's queue for the named printer, or for the
// default one if the name is "". It does not wait for the paper.
func Print(ctx context.Context, pdf []byte, printerName string) error {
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
	return send(ctx, pdf, printerName)
}

func printerCalled(printerName string) string {
	if printerName == "" {
		return "the default printer"
	}
	return fmt.Sprintf("printer %q", printerName)
}

// PrintRecord prints a record on the named printer, or on the usual one.
func PrintRecord(ctx context.Context, r *bench.Record, o Options, printerName string) (warnings []string, err error) {
	var pdf bytes.Buffer
	if warnings, err = Record(&pdf, r, o); err != nil {
		return warnings, err
	}
	return warnings, Print(ctx, pdf.Bytes(), printerName)
}
