package bench

import (
	"context"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/text/prose"
)

// An Enquirer is a [Technician] who can be asked something in the middle of a job.
type Enquirer interface {
	// Enquire returns an answer that check accepts.
	Enquire(ctx context.Context, why, label string, check func(string) error) (string, error)
}

// An enquiry is one thing that an inspection may turn out to need.
type enquiry struct {
	why, label string
	// read takes an answer that is not blank.
	read func(text string) (answer, error)
}

// An answer is all that is known once an enquiry has been answered.
type answer struct {
	known      Known
	registered frame.ID
}

// enquire asks for what the inspection lacks, until it lacks nothing or an answer is left blank.
func (r *run) enquire(ctx context.Context, enquirer Enquirer) error {
	asked := map[string]bool{}
	for r.judge(); r.Verdict != Fail && r.unproven(); r.judge() {
		q := r.nextEnquiry()
		if asked[q.label] {
			return nil
		}
		asked[q.label] = true
		if err := r.save(ctx); err != nil {
			return err
		}
		var text string
		err := r.watching(ctx, Recording, func() (err error) {
			text, err = enquirer.Enquire(ctx, q.why+" With none, the job is incomplete.", q.label, q.check)
			return err
		})
		if err != nil || prose.Tidy(text) == "" {
			return err
		}
		given, err := q.read(text)
		if err != nil {
			return err
		}
		r.job.Known, r.Registered = given.known, given.registered
		r.examine(r.ownMessage())
	}
	return nil
}

func (q enquiry) check(text string) error {
	if prose.Tidy(text) == "" {
		return nil
	}
	_, err := q.read(text)
	return err
}

func (r *run) nextEnquiry() enquiry {
	why := r.audit.Question.WithoutAdvice().String()
	switch r.audit.Wants { //nolint:exhaustive // no audit wants the others
	case encoder.Rules:
		return enquiry{why + " Type the country in which it is registered.", "Country", r.readCountry}
	case encoder.Kind:
		return enquiry{why + " Type fixed, portable or survival.", "Kind", func(text string) (answer, error) {
			return r.readFact(encoder.Kind, text)
		}}
	}
	label := "Registered ID"
	if r.IntendedID.Message().Code().Address != 0 {
		label += " or address"
	}
	why = r.doubt() + " Type it from the register or the aircraft's papers, never from the beacon."
	return enquiry{why, label, r.readProof}
}

func (r *run) readFact(item encoder.Item, text string) (answer, error) {
	known, err := r.job.Known.with(item, text)
	return answer{known: known, registered: r.Registered}, err
}

func (r *run) readCountry(text string) (answer, error) {
	rules, err := r.bench.Auditor.orBuiltIn().Rules.Named(text)
	if err != nil {
		return answer{}, err
	}
	return r.readFact(encoder.Rules, rules.ISO)
}

// readProof reads an aircraft's address, or else an ID from the register.
func (r *run) readProof(text string) (answer, error) {
	if address, err := aircraft.ParseAddress(text); err == nil {
		return r.readFact(encoder.Address, address.String())
	}
	id, err := frame.ParseIDAsWritten(text)
	return answer{known: r.job.Known, registered: id}, err
}
