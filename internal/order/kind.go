package order

import "beaconbench/internal/bench"

// A Kind is what an order asks for: a job, or one of the two things that leave no record.
type Kind struct {
	// Task is that of the job, if it is one.
	Task bench.Task
	does activities
}

// activities are what a kind of order does. A field belongs to the activities that need it.
type activities uint

const (
	coding    activities = 1 << iota // works out a code from an aircraft
	recoding                         // may start that from an old code
	comparing                        // may be given an ID in place of the aircraft
	examining                        // judges whatever code is heard
	erasing
	removing
	writing
	hearing
	selfTesting      // is a job with a self-test
	performing       // switches the beacon on instead
	notPerforming    // hears the self-test and nothing else
	onlyHearing      // hears, and does not write
	mayChangeBattery // may have a new battery, beside its own work
	recording        // is a job, with a record and its paper
	configuring      // is the shop's settings, which no order takes
)

// The kinds that are not jobs.
var (
	Encode = Kind{does: coding | recoding}
	Listen = Kind{does: hearing | onlyHearing}
)

// Job returns the kind of order that asks for a task. What it does follows from the task's traits.
func Job(task bench.Task) Kind {
	k := Kind{Task: task, does: hearing | selfTesting | recording}
	switch {
	case task.Has(bench.Removes):
		k.does = removing | recording
	case task.Has(bench.Examines):
		k.does |= examining | onlyHearing
	case task.Has(bench.Compares):
		k.does |= coding | comparing | onlyHearing
	case task.Has(bench.Recodes):
		k.does |= coding | recoding | writing
	case task.Has(bench.Erases):
		k.does |= erasing | writing
	}
	if task.Has(bench.Transmits) {
		k.does |= performing
	} else if k.is(selfTesting) {
		k.does |= notPerforming
	}
	if k.is(selfTesting) && !task.Has(bench.ChangesBattery|bench.Erases) {
		k.does |= mayChangeBattery
	}
	return k
}

func (k Kind) is(a activities) bool { return k.does&a != 0 }

// UsesDevices reports whether the kind needs a programmer or a tester.
func (k Kind) UsesDevices() bool { return k.is(hearing) }

// Takes reports whether an order of the kind can be given a field.
func (k Kind) Takes(f *Field) bool { return k.is(f.takenBy) }

// UsuallyNeeds reports whether a field is among the few that the kind is ordinarily given.
func (k Kind) UsuallyNeeds(f *Field) bool { return k.Takes(f) && k.is(f.usualIn) }

// Fields returns the fields that the kind takes.
func (k Kind) Fields() []*Field { return Where(k.Takes) }
