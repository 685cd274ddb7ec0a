package tables

import (
	_ "embed"
	"strings"
	"sync"
)

// An Approval is one type approval certificate.
type Approval struct {
	Maker  string
	Models []string
	Type   string // of the first model, or "" if unknown
	ELT    bool   // some model under it is an ELT
}

//go:embed approvals.tsv
var approvalsTable string

var approvals = sync.OnceValue(func() map[int]Approval {
	all := map[int]Approval{}
	for row := range rows(approvalsTable) {
		all[number(row[0], 10)] = Approval{row[1], strings.Split(row[2], "; "), strings.Trim(row[3], "-"), row[4] == "yes"}
	}
	return all
})

// ApprovalOf returns the certificate with the given number. The list is incomplete.
func ApprovalOf(tac int) (Approval, bool) {
	a, ok := approvals()[tac]
	return a, ok
}

// String names the maker and the first few models.
func (a Approval) String() string {
	const most = 3
	text := a.Maker + " " + strings.Join(a.Models[:min(most, len(a.Models))], ", ")
	if len(a.Models) > most {
		text += " and others"
	}
	if a.Type != "" {
		text += "; " + a.Type
	}
	return text
}
