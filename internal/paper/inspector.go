package paper

import (
	"regexp"
	"slices"
	"strings"

	"beaconbench/internal/bench"
)

// A record is written for an inspector, who has no use for advice on giving the
// order, or for doubts about where our own copy of a rule came from.

var (
	// Records of the first release name flags.
	flagName = regexp.MustCompile(`(^|[ (])-{2}([a-z][a-z-]*[a-z])`)
	clause   = regexp.MustCompile(`(?s).+?(?:[.;] |$)`)
	aside    = regexp.MustCompile(`(?i)(^at second hand: |, at second hand( \([^)]*\))?|[,;] (whose|its) [^;,]* not (seen|included)|; whether it still stands was not confirmed)`)
)

// finding returns a text without the clauses that say which field to give.
func finding(text string) string {
	clauses := clause.FindAllString(flagName.ReplaceAllString(text, "$1‹$2›"), -1)
	if len(clauses) == 0 {
		return text
	}
	kept := clauses[0] + strings.Join(slices.DeleteFunc(clauses[1:], func(c string) bool { return strings.Contains(c, "‹") }), "")
	if strings.HasSuffix(kept, " ") {
		return strings.TrimRight(kept, ".; ") + "."
	}
	return kept
}

// Warnings returns those of a record's checks, as an inspector is to read them.
func Warnings(r *bench.Record) (all []string) {
	for _, c := range forInspector(r).Checks {
		if c.Result == bench.Warned {
			all = append(all, c.Detail)
		}
	}
	return all
}

// Cited returns a source as an inspector would cite it.
func Cited(source string) string { return aside.ReplaceAllString(source, "") }

// forInspector returns a copy of a record with its findings and sources so worded.
func forInspector(record *bench.Record) *bench.Record {
	r := *record
	r.Stopped, r.Coding.Source = finding(r.Stopped), Cited(r.Coding.Source)
	r.Checks, r.Coding.Warnings, r.Inspections = slices.Clone(r.Checks), slices.Clone(r.Coding.Warnings), slices.Clone(r.Inspections)
	for i, c := range r.Checks {
		// This one quotes the shop's own checklist.
		if c.Name != "Checklist" {
			r.Checks[i].Detail = finding(c.Detail)
		}
	}
	for i, warning := range r.Coding.Warnings {
		r.Coding.Warnings[i] = finding(warning)
	}
	for i := range r.Inspections {
		list := &r.Inspections[i]
		list.Source, list.Answers = Cited(list.Source), slices.Clone(list.Answers)
		for j, a := range list.Answers {
			list.Answers[j].Source = Cited(a.Source)
		}
	}
	return &r
}
