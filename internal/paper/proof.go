package paper

import (
	"cmp"
	"fmt"
	"regexp"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
)

// number is the one that r had when it was first printed, in whichever logbook.
func number(r *bench.Record) int { return cmp.Or(r.Proof.Printed, r.Number) }

func reference(r *bench.Record) string {
	if number(r) == 0 {
		return "Unnumbered record"
	}
	return fmt.Sprintf("Record %d", number(r))
}

func signed(r *bench.Record) bool { return len(r.Proof.Entry) > 0 }

// scanned is what the QR code holds. A program may read it, so its form is kept.
func scanned(r *bench.Record, id string) string {
	verdict, digest := string(r.Verdict), "unsigned"
	if r.IDOnly {
		verdict += ", ID check only"
	}
	if r.Simulated {
		verdict += ", SIMULATED"
	}
	if signed(r) {
		digest = "sha256 " + r.Proof.Digest
	}
	return fmt.Sprintf("beaconbench record %d; ID %s; verdict %s; %s", number(r), id, verdict, digest)
}

var unsafeInName = regexp.MustCompile(`[^\pL\d._-]`)

func attached(r *bench.Record) []layout.File {
	if !signed(r) {
		return nil
	}
	files := []layout.File{{Name: fmt.Sprintf("record-%d.jsonl", number(r)), Content: r.Proof.Entry}}
	if r.Report != nil && r.Report.File.Data != nil {
		name := fmt.Sprintf("record-%d-%s", number(r), unsafeInName.ReplaceAllString(r.Report.File.Name, "_"))
		files = append(files, layout.File{Name: name, Content: r.Report.File.Data})
	}
	return files
}

// closing is what is signed by hand, and what was signed by the bench's key.
func closing(r *bench.Record) layout.Block {
	blocks := layout.Stack{}
	for _, statement := range releases(r) {
		blocks = append(blocks, layout.Space(5), layout.Notice{Text: statement})
	}
	blocks = append(blocks, layout.Boxes{"Technician's signature", "Licence number and date", "Stamp"}, layout.Space(4))
	if !signed(r) {
		const text = "UNSIGNED. This record has no digital signature, so a change to it could not be detected."
		return layout.Together(append(blocks, layout.Paragraph{Text: text, Style: layout.Strong}))
	}
	var t layout.Table
	code := func(label, text string) { t.Add(quiet(label), layout.Cell{Text: text, Style: layout.Code}) }
	code("SHA-256", r.Proof.Digest)
	code("Key", r.Proof.Fingerprint)
	if r.Report != nil {
		code("Report", r.Report.File.SHA256)
	}
	if a := r.Amends; a != nil {
		code("Amends", a.Digest)
	}
	how := layout.Paragraph(quiet("To check this page, compare it with\nbeaconbench records check FILE.pdf"))
	return layout.Together(append(blocks, layout.Columns{Left: t, Right: how, Share: 0.73}))
}

// voiding is the short page of an entry that withdraws a record.
func voiding(r *bench.Record) layout.Stack {
	var what, how layout.Table
	what.Pair("Aircraft registration", string(r.Aircraft.Mark))
	what.Pair("24-bit address", address(r))
	what.Pair("Owner", r.Owner)
	what.Pair("Beacon model", r.BeaconModel)
	what.Pair("Beacon serial", r.BeaconSerial)
	if a := r.Amends; a != nil {
		how.Pair("Withdraws", fmt.Sprintf("record %d", a.Record))
		how.Pair("Reason", a.Why)
		how.Pair("By", a.By)
	}
	how.Pair("On", moment(r.Finished))
	return layout.Stack{
		banner(r),
		notices(r),
		layout.Columns{Left: layout.Titled("Aircraft and beacon", what), Right: layout.Titled("Voiding", how), Share: 0.5},
		closing(r),
	}
}
