package bench

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/text/calendar"
)

// A Memory is a detail that a job was not given, and took from an earlier record.
type Memory struct {
	// Field is the detail's name in an order.
	Field  string `json:"field"`
	Value  string `json:"value"`
	Record int    `json:"record"`
}

// Recall fills in the details that r lacks from earlier records, newest first.
// Those of the craft come from any of its records. Those of the beacon come only
// from records of the same beacon, with the same ID. No finding is carried over.
// Simulated records count only in a rehearsal.
func (r *Record) Recall(records []Record, rehearsal bool) {
	// A beacon that has since been seen with another ID is not this one.
	recoded, replaced := map[string]bool{}, false
	for i := range records {
		past := &records[i]
		sameID := !r.IntendedID.IsZero() && past.IntendedID.Matches(r.IntendedID)
		sameCraft := Key(past.Aircraft.Mark) == Key(r.Aircraft.Mark) && (r.Aircraft.Mark != "" || sameID)
		if past.Simulated && !rehearsal {
			continue
		}
		if !sameID && past.Verdict == Pass && past.BeaconSerial != "" {
			recoded[Key(past.BeaconSerial)] = true
		}
		if !sameCraft {
			continue
		}
		// Whom to call goes with the owner.
		if recall(r, past, "owner", func(d *Details) *string { return &d.Owner }); Key(past.Owner) == Key(r.Owner) {
			recall(r, past, "phone", func(d *Details) *string { return &d.Phone })
		}
		recall(r, past, "aircraft-type", func(d *Details) *string { return &d.AircraftType })
		// Only a burst shows which beacon a job was done on.
		heard, _ := past.Heard()
		if !sameID || !heard.Message.ID().Matches(r.IntendedID) {
			continue
		}
		if past.Verdict == Pass {
			recall(r, past, "registered", func(d *Details) *frame.ID { return &d.Registered })
		}
		differs := func(a, b string) bool { return a != "" && b != "" && Key(a) != Key(b) }
		replaced = replaced || differs(past.BeaconSerial, r.BeaconSerial) || differs(past.BeaconModel, r.BeaconModel) || recoded[Key(past.BeaconSerial)]
		if !replaced {
			recall(r, past, "beacon-maker", func(d *Details) *string { return &d.BeaconMaker })
			recall(r, past, "beacon-model", func(d *Details) *string { return &d.BeaconModel })
			recall(r, past, "beacon-serial", func(d *Details) *string { return &d.BeaconSerial })
			recall(r, past, "battery-expiry", func(d *Details) *calendar.Date { return &d.BatteryExpiry })
		}
	}
}

func recall[T comparable](r, past *Record, field string, of func(*Details) *T) {
	var none T
	if value := *of(&past.Details); *of(&r.Details) == none && value != none {
		*of(&r.Details) = value
		r.Remembered = append(r.Remembered, Memory{field, fmt.Sprint(value), past.Number})
	}
}

// Recalled says in a sentence what a record remembered, if it did.
func (r *Record) Recalled() string {
	var fields []string
	var numbers []int
	for _, m := range r.Remembered {
		fields, numbers = append(fields, strings.NewReplacer("-", " ", "registered", "registered ID").Replace(m.Field)), append(numbers, m.Record)
	}
	if slices.Sort(numbers); fields == nil {
		return ""
	}
	return fmt.Sprintf("%s, from record %s", strings.Join(fields, ", "), Runs(slices.Compact(numbers)))
}
