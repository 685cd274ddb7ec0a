package order

import (
	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

// InstrumentFields are those that describe one of the shop's instruments.
var InstrumentFields = []*Field{
	Named(Instrument), Named("instrument-serial"), Named("calibrated"), Named(CalibrationDue),
}

// InstrumentAnswers returns an instrument as it would be typed.
func InstrumentAnswers(i bench.Instrument) Answers {
	answers := Answers{}
	for _, f := range InstrumentFields {
		answers.Set(f.Name, f.binding.show(&values{instrument: i}))
	}
	return answers
}

// ReadInstrument is the reverse of [InstrumentAnswers].
func ReadInstrument(s *shop.Shop, answers Answers) (bench.Instrument, []Fault) {
	var faults faultList
	v := &values{shop: s}
	for _, f := range InstrumentFields {
		if text := answers.Get(f.Name); text != "" {
			faults.add(Blame(f.Name, f.binding.read(v, text)))
		}
	}
	if v.instrument.Name == "" {
		faults.add(faultf(Instrument, "the instrument needs a name"))
	}
	faults.add(checkInstrument(v.instrument))
	return v.instrument, faults
}
