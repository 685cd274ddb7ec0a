package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

func sound(b device.Burst) bool { return b.Damage == "" && b.Message.Sound() }

// identities sets the IDs one above another, so that the eye can run down each character.
func identities(r *bench.Record) layout.Block {
	var t layout.Table
	marked, reference := false, "intended"
	if r.Task.Examines() {
		reference = "transmitted"
	}
	add := func(label string, id frame.ID, remark layout.Cell) {
		cell := layout.Cell{Text: id.String(), Style: layout.ID}
		if remark.Text == "" {
			cell.Marked, remark = bench.Differing(r.IntendedID, id), plain("same as "+reference)
			if len(cell.Marked) > 0 {
				marked, remark = true, layout.Cell{Text: "DIFFERS", Style: layout.Alert}
			}
		}
		code := id.Message().Code()
		t.Add(quiet(label), cell, remark, plain(fmt.Sprintf("%s, country %s", code, code.Country)))
	}
	var compared layout.Cell // no remark: add makes one by comparing

	if !r.Old.IsZero() {
		add("Old code", r.Old.ID(), quiet("before this job"))
	}
	if r.Task.Has(bench.Compares) {
		add("Intended", r.IntendedID, quiet("expected"))
	} else if r.Task.Writes() && !r.IntendedID.IsZero() {
		add("Intended", r.IntendedID, quiet("new code"))
	}
	if !r.ReadBack.IsZero() {
		add("Read back", r.ReadBack.ID(), compared)
	}
	type hearing struct {
		id    frame.ID
		sound bool
	}
	seen := map[hearing]bool{}
	for _, b := range r.Bursts {
		if h := (hearing{b.Message.ID(), sound(b)}); !b.Message.IsZero() && !seen[h] {
			seen[h] = true
			switch {
			case h.sound && r.Task.Examines() && h.id == r.IntendedID:
				add("Transmitted", h.id, quiet("as received"))
			case h.sound:
				add("Transmitted", h.id, compared)
			case h.id.Matches(r.IntendedID):
				add("In a faulty burst", h.id, layout.Cell{Text: "not to be relied on", Style: layout.Strong})
			default:
				add("In a faulty burst", h.id, compared)
			}
		}
	}
	var missing []string
	if len(seen) == 0 {
		missing = append(missing, "No ID was received.")
	}
	registered := compared
	if record := r.RegisteredFrom(); record != 0 {
		registered = quiet(fmt.Sprintf("from record %d; not checked today", record))
	}
	for _, given := range []struct {
		label  string
		id     frame.ID
		remark layout.Cell
	}{{"Label", r.Label, compared}, {"Registered", r.Registered, registered}} {
		if given.id.IsZero() {
			missing = append(missing, given.label+" ID not checked.")
		} else {
			add(given.label, given.id, given.remark)
		}
	}
	if r.OldNote != "" {
		missing = append(missing, r.OldNote)
	}
	if marked {
		missing = slices.Insert(missing, 0, "Marked characters differ from the "+reference+" ID.")
	}
	return layout.Titled("Hex IDs", t, layout.Paragraph(quiet(strings.Join(missing, " "))))
}

func messages(r *bench.Record) layout.Block {
	var t layout.Table
	add := func(label string, m frame.Message, note string) {
		if !m.IsZero() {
			t.Add(quiet(label), layout.Cell{Text: m.String(), Style: layout.Code}, plain(note))
		}
	}
	source := "read from the beacon"
	if r.Programmer.Origin == device.Typed {
		source = "typed from the programmer's screen"
	}
	add("Old", r.Old, source)
	if r.ReadBack == r.Intended {
		add("Intended", r.Intended, "read back the same")
	} else {
		add("Intended", r.Intended, "")
		add("Read back", r.ReadBack, source)
	}
	addBursts(&t, "Burst not checked", r.Unjudged, r)
	addBursts(&t, "Burst", r.Bursts, r)
	return layout.Titled("Messages", t)
}

// addBursts gives a row to each run of bursts that were alike but for their time.
func addBursts(t *layout.Table, name string, bursts []device.Burst, r *bench.Record) {
	origin, zone := r.Tester.Origin, r.Started.Location()
	for first := 0; first < len(bursts); {
		b, last := bursts[first], first
		note := burstNote(b, origin)
		for last+1 < len(bursts) && bursts[last+1].Message == b.Message && burstNote(bursts[last+1], origin) == note {
			last++
		}
		label, when := fmt.Sprintf("%s %d", name, first+1), clock(b.At, zone)
		if last > first {
			label = fmt.Sprintf("%ss %d-%d", name, first+1, last+1)
		}
		if end := clock(bursts[last].At, zone); end != when {
			when = prose.List(" to ", when, end)
		}
		heard := layout.Cell{Text: b.Message.String(), Style: layout.Code}
		if b.Message.IsZero() {
			heard = plain(cmp.Or(b.Raw, "nothing readable"))
		}
		corrected := b.Message.Corrected().String()
		for i := range min(len(corrected), len(heard.Text)) {
			if corrected[i] != heard.Text[i] {
				heard.Marked = append(heard.Marked, i)
			}
		}
		t.Add(quiet(label), heard, plain(prose.List(", ", when, note)))
		if len(heard.Marked) > 0 {
			t.Add(quiet("Corrected"), layout.Cell{Text: corrected, Style: layout.Code}, plain("not as received; bits changed: "+bench.Runs(b.Message.Flipped())))
		}
		first = last + 1
	}
}

func clock(t time.Time, zone *time.Location) string {
	if t.IsZero() {
		return ""
	}
	return t.In(zone).Format(time.TimeOnly)
}

// burstNote says what kind of burst b was, and where it came from.
func burstNote(b device.Burst, origin device.Origin) string {
	if b.Simulated {
		origin = device.Simulated
	}
	kind := map[frame.Sync]string{
		frame.SyncSelfTest: "self-test", frame.SyncNormal: "NORMAL SYNC",
		frame.SyncDamaged: "damaged sync", frame.SyncUnknown: "sync not reported",
	}[b.FrameSync()]
	if b.Message.IDOnly() {
		kind = "ID only, " + kind
	}
	note := prose.List(", ", kind, string(origin))
	if b.Source != "" && b.Source != string(origin) {
		note += " (" + b.Source + ")"
	}
	if b.Repaired {
		note += "; this tester corrects bit errors"
	}
	return prose.List("; ", note, b.Damage)
}

func fields(r *bench.Record) layout.Block {
	heading, m := "Fields as intended (none received)", cmp.Or(r.Intended, r.IntendedID.Message())
	if b, ok := r.Heard(); ok {
		heading, m = "Fields as received", b.Message
		if m.IDOnly() {
			heading = "Fields of the ID reported"
		} else if len(m.Flipped()) > 0 {
			heading = "Fields after correction"
		}
		if len(r.Bursts) > 1 {
			heading += fmt.Sprintf(", burst %d", 1+slices.IndexFunc(r.Bursts, func(b device.Burst) bool { return b.Message == m }))
		}
	}
	if m.IsZero() {
		return layout.Stack{}
	}
	t := layout.Table{Head: []string{"Bits", "Field", "Value"}}
	for _, f := range m.Fields() {
		value := plain(f.Value)
		if f.Warning != "" {
			value = layout.Cell{Text: prose.List(": ", f.Value, f.Warning), Style: layout.Strong}
		}
		name := f.Name
		if f.ID == fieldid.Mark {
			name = "Aircraft registration"
		}
		t.Add(quiet(f.Bits()), plain(name), value)
	}
	if position, ok := m.Position(); ok {
		t.Add(quiet(""), plain("Position"), plain(position.String()))
	}
	return layout.Titled(heading, t)
}
