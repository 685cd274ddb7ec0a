package order

import (
	"fmt"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

// OnRecord returns a Correctable field's value on a record, as it would be typed.
func (f *Field) OnRecord(r *bench.Record) string {
	return f.binding.show(&values{job: bench.Job{Details: r.Details}})
}

// Correct returns the entry that takes a record's place, with the [Correctable] fields that are given.
func Correct(s *shop.Shop, r *bench.Record, answers Answers, why, by string) (bench.Record, error) {
	v := &values{shop: s, job: bench.Job{Details: r.Details}}
	for _, f := range With(Correctable) {
		if answers[f.Name] == nil {
			continue
		}
		if err := f.binding.read(v, answers.Get(f.Name)); err != nil {
			return bench.Record{}, Blame(f.Name, err)
		}
	}
	if !(shop.Technician{Name: r.Technician}).Is(v.job.Details.Technician) {
		saved, _, err := s.Settings()
		if err != nil {
			return bench.Record{}, err
		}
		signAs(&v.job.Details, saved, answers)
	}
	var changes []string
	for _, f := range With(Correctable) {
		if was, is := f.OnRecord(r), f.binding.show(v); was != is {
			changes = append(changes, fmt.Sprintf("%s was %q, and is now %q", f.Label, was, is))
		}
	}
	return r.Correction(v.job.Details, changes, why, by, s.Now())
}
