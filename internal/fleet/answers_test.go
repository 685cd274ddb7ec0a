package fleet_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/fleet"
	"beaconbench/internal/order"
	"beaconbench/internal/text/calendar"
)

// TestMain gives a field a column, as docs/architecture.md describes.
func TestMain(m *testing.M) {
	order.Named("registered-on").Headings = []string{"enrolled"}
	os.Exit(m.Run())
}

func TestARowCarriesItsAnswersToTheJob(t *testing.T) {
	s := newShop(t)
	l := planned(t, s, "mark,enrolled\nSE-LFV,2021-05-04\nSE-ABC,soon\n")
	if fault := l.Rows[1].Fault.String(); !strings.HasPrefix(fault, "column B (enrolled): ") {
		t.Errorf("a cell that is no date gives %q", fault)
	}
	must(fleet.NewQueue(s.Dir, "list.csv", l, bench.Program, time.Now()))
	o := must(fleet.OpenQueue(s.Dir)).Items[0].Order("170-1")
	o.Answers.Set(order.Programmer, "sim")
	work, faults := o.Prepare(s)
	if faults != nil || work.Details.RegisteredOn != calendar.Date("2021-05-04") {
		t.Errorf("the job has %q (%v)", work.Details.RegisteredOn, faults)
	}
}
