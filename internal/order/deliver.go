package order

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
)

// A Delivery says where a job's record is to go on paper. The zero Delivery is nowhere.
type Delivery struct {
	// PDF is the file to write, if any.
	PDF string
	// Print sends it to the usual printer, and Printer to the one that it names.
	Print   bool
	Printer string
	Paper   paper.Options
}

// A Receipt says how a delivery went.
type Receipt struct {
	// Done has a sentence for each thing that was done.
	Done []string
	// Warnings name what could not be printed as it was given.
	Warnings []string
	Err      error
}

func (r *Receipt) note(done string, err error) {
	if err != nil {
		r.Err = errors.Join(r.Err, err)
		return
	}
	r.Done = append(r.Done, done)
}

func (d Delivery) deliver(ctx context.Context, s *shop.Shop, r *bench.Record) Receipt {
	printing := d.Print || d.Printer != ""
	if d.PDF == "" && !printing {
		return Receipt{}
	}
	var pdf bytes.Buffer
	var receipt Receipt
	receipt.Warnings, receipt.Err = paper.Record(&pdf, r, d.Paper)
	if receipt.Err != nil {
		return receipt
	}
	if d.PDF != "" {
		receipt.note("Wrote "+d.PDF, writePDF(s, d.PDF, &pdf))
	}
	if printing {
		err := paper.Print(ctx, pdf.Bytes(), paper.Printer{Name: d.Printer})
		receipt.note(fmt.Sprintf("Sent record %d to the printer", r.Number), err)
	}
	return receipt
}

func writePDF(s *shop.Shop, path string, pdf *bytes.Buffer) error {
	out, err := s.Output(path, shop.PDF)
	if err != nil {
		return err
	}
	return out.Write(func(w io.Writer) error {
		_, err := w.Write(pdf.Bytes())
		return err
	})
}
