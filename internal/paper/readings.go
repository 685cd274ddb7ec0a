package paper

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/prose"
)

// A series is the readings of one quantity that had the same origin, limit and result.
type series struct {
	low, high bench.Reading
	bursts    []int
}

func gather(readings []bench.Reading) (all []*series) {
	byKind := map[bench.Reading]*series{}
	for _, reading := range readings {
		kind := reading
		kind.Value, kind.Uncertainty, kind.Read, kind.Burst = 0, 0, 0, 0
		s := byKind[kind]
		switch {
		case s == nil:
			s = &series{low: reading, high: reading}
			byKind[kind], all = s, append(all, s)
		case reading.Value < s.low.Value:
			s.low = reading
		case reading.Value > s.high.Value:
			s.high = reading
		}
		if reading.Burst > 0 {
			s.bursts = append(s.bursts, reading.Burst)
		}
	}
	return all
}

func readings(r *bench.Record) layout.Block {
	t := layout.Table{Head: []string{"Quantity", "Reading", "Limit", "Result", "Source"}}
	var bases, origins []string
	for _, s := range gather(r.Readings) {
		value := s.low.Figure()
		if high := s.high.Figure(); high != value {
			value += " to " + high
		}
		origin := cmp.Or(s.low.Instrument, string(s.low.Origin))
		if len(r.Bursts) > 1 && len(s.bursts) > 0 && len(s.bursts) < len(r.Bursts) {
			origin += ", burst " + bench.Runs(s.bursts)
		}
		origins = append(origins, origin)
		outcome := result(s.low.Result)
		if s.low.Result == bench.NotChecked {
			outcome = quiet(s.low.ResultWords())
		}
		t.Add(plain(limits.Label(s.low.Quantity)), plain(value), plain(cmp.Or(s.low.Limit, "none")), outcome, plain(origin))
		if basis := s.low.Basis; basis != "" && !slices.Contains(bases, basis) {
			bases = append(bases, basis)
		}
	}
	heading := "Readings"
	if origins = slices.Compact(origins); len(origins) == 1 {
		heading, t.Head = heading+" ("+origins[0]+")", t.Head[:len(t.Head)-1]
		for i, row := range t.Rows {
			t.Rows[i] = row[:len(row)-1]
		}
	}
	// "C/S T.001, channel D" already names C/S T.001.
	bases = slices.DeleteFunc(slices.Clone(bases), func(basis string) bool {
		return slices.ContainsFunc(bases, func(other string) bool { return strings.HasPrefix(other, basis+",") })
	})
	var note string
	if len(bases) > 0 {
		note = "Limits: " + strings.Join(bases, "; ") + "."
	}
	if slices.ContainsFunc(r.Readings, func(r bench.Reading) bool { return r.Uncalibrated }) {
		note = prose.List(" ", note, "A reading from an uncalibrated receiver is recorded only.")
	}
	if len(r.Bursts) > 1 && len(t.Rows) > 0 {
		note = prose.List(" ", note, "A range is the lowest and highest reading of the bursts.")
	}
	return layout.Titled(heading, t, layout.Paragraph(quiet(note)))
}

// signal plots the burst that stands for the job, if its receiver had the samples.
func signal(r *bench.Record) layout.Block {
	heard, _ := r.Heard()
	modulation, spectrum := limits.Graphs(heard)
	return layout.Titled("Signal", layout.Columns{Left: layout.Graph(modulation), Right: layout.Graph(spectrum), Share: 0.5})
}

func warmUp(r *bench.Record) layout.Block {
	frequency, power := r.WarmUpGraphs()
	return layout.Titled("Warm-up", layout.Columns{Left: layout.Graph(frequency), Right: layout.Graph(power), Share: 0.5})
}
