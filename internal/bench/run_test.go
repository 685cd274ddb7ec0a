package bench

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

func TestTheOldCodeIsSavedBeforeTheWrite(t *testing.T) {
	old, book := byMark(t, "4X-OLD").Message, &shelf{}
	job := Job{Task: Program, Plan: byMark(t, "4X-NIV")}
	f := &fake{holds: old, onWrite: func() error {
		saved := book.saves[len(book.saves)-1]
		if saved.Old != old || saved.Intended != job.Plan.Message || saved.Write != Begun || saved.Verdict != Incomplete {
			t.Errorf("at the write, the logbook has %+v", saved)
		}
		return errors.New("the cable was pulled")
	}}
	r, err := f.run(job, book)
	if err != nil || f.writes != 1 || r.Verdict != Incomplete || !strings.Contains(r.Stopped.String(), "cable") || !strings.Contains(r.BeaconState(), "4X-OLD") {
		t.Errorf("%s: %s %s (%v)", r.Verdict, r.Stopped, r.BeaconState(), err)
	}
}

func TestOnlyTheLastSaveCanBeAPass(t *testing.T) {
	book := &shelf{}
	r, err := (&fake{holds: byMark(t, "4X-OLD").Message}).run(Job{Task: Program, Plan: byMark(t, "4X-NIV")}, book)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, r, Pass, "Read-back", Passed, "bit for bit")
	for i, saved := range book.saves {
		if last := i == len(book.saves)-1; (saved.Verdict == Pass) != last || saved.Finished.IsZero() == last {
			t.Errorf("save %d is %s, finished at %v", i, saved.Verdict, saved.Finished)
		}
	}

	for failFrom := 1; failFrom <= len(book.saves); failFrom++ {
		f := &fake{holds: byMark(t, "4X-OLD").Message}
		r, err := f.run(Job{Task: Program, Plan: byMark(t, "4X-NIV")}, &shelf{failFrom: failFrom})
		if err == nil || r.Verdict != Incomplete || failFrom <= 2 && f.writes != 0 {
			t.Errorf("with save %d failing: %s, %d writes, %v", failFrom, r.Verdict, f.writes, err)
		}
	}
}

func TestNothingIsWritten(t *testing.T) {
	niv := byMark(t, "4X-NIV")
	selfTest := niv
	selfTest.Message = niv.Message.WithSync(frame.SyncSelfTest)
	second := frame.Code{Protocol: frame.SecondGeneration, Country: 428, Beacon: frame.BeaconELT, TAC: 14001, Serial: 7}
	holdsSecond := planOf(t, second).Message
	second.Serial++
	for name, c := range map[string]struct {
		fake    fake
		job     Job
		verdict Verdict
		refused bool
	}{
		"declined":          {fake{holds: niv.Message, declines: true}, Job{Plan: niv}, Incomplete, false},
		"beacon is live":    {fake{holds: niv.Message, early: []device.Burst{{Message: niv.Message}}}, Job{Plan: niv}, Fail, false},
		"self-test sync":    {fake{holds: niv.Message}, Job{Plan: selfTest}, Incomplete, true},
		"another serial":    {fake{holds: holdsSecond}, Job{Plan: planOf(t, second)}, Incomplete, true},
		"wrong generation":  {fake{holds: holdsSecond}, Job{Plan: niv}, Incomplete, true},
		"there is no code ": {fake{holds: niv.Message}, Job{}, Incomplete, true},
	} {
		c.job.Task = Program
		book := &shelf{}
		r, err := c.fake.run(c.job, book)
		alarmed := slices.ContainsFunc(c.fake.events, func(e Event) bool { return e.Alarm })
		if err != nil || c.fake.writes != 0 || r.Verdict != c.verdict || r.Refused != c.refused || (len(book.saves) == 0) != c.refused ||
			!strings.HasPrefix(r.BeaconState(), "Nothing was written") || alarmed != (c.verdict == Fail) {
			t.Errorf("%s: %s (%s), %d writes, %v", name, r.Verdict, r.Stopped, c.fake.writes, err)
		}
	}
}

func TestABurstFromBeforeTheWriteProvesNothing(t *testing.T) {
	niv := byMark(t, "4X-NIV")
	f := &fake{holds: niv.Message, bursts: []device.Burst{}, early: []device.Burst{{Message: niv.Message.WithSync(frame.SyncSelfTest)}}}
	r, _ := f.run(Job{Task: Program, Plan: niv}, &shelf{})
	expect(t, r, Incomplete, "Burst heard", NotChecked, "No burst")
}

func TestAnIgnoredWriteFails(t *testing.T) {
	niv := byMark(t, "4X-NIV")
	long := planOf(t, frame.Code{Protocol: frame.AviationUser, Country: 428, Mark: "4X-NIV", Homer: frame.Homer121, Format: frame.FormatLong})
	for _, holds := range []frame.Message{byMark(t, "4X-OLD").Message, long.Message, niv.Message.WithSync(frame.SyncSelfTest), niv.Message.Flip(90)} {
		r, _ := (&fake{holds: holds, onWrite: func() error { return nil }}).run(Job{Task: Program, Plan: niv}, &shelf{})
		expect(t, r, Fail, "Read-back", Failed, "")
	}
}

func TestWhatFollowsTheWantedBurstIsNotIgnored(t *testing.T) {
	right := device.Burst{Message: message(t, published)}
	job := Job{Task: Verify, Expect: right.Message.ID()}
	r, _ := (&fake{bursts: []device.Burst{right}, early: []device.Burst{{Message: right.Message.WithSync(frame.SyncNormal)}}}).run(job, &shelf{})
	expect(t, r, Fail, "Self-test sync", Failed, "distress alert")
	r, _ = (&fake{bursts: []device.Burst{right}, early: []device.Burst{{Message: message(t, located)}}}).run(job, &shelf{})
	expect(t, r, Pass, "One ID", Warned, locatedID)
}

func TestAProgramsNameKeepsItsCaseOnTheRecord(t *testing.T) {
	missing := func(context.Context) (Devices, error) { return Devices{}, errors.New("rtl_tcp is not installed") }
	b := Bench{Connect: missing, Logbook: &shelf{}, Now: time.Now}
	r, err := b.Run(t.Context(), Job{Task: Verify, Expect: message(t, published).ID()}, &fake{})
	if err != nil || r.Stopped.String() != "rtl_tcp is not installed." {
		t.Errorf("it stopped with %q (%v)", r.Stopped, err)
	}
}

func TestATypedHomerPowerLeavesTheTesterItsPad(t *testing.T) {
	plan := byMark(t, "4X-NIV")
	job := Job{Plan: plan, Attenuation: 30, Typed: []device.Measurement{{Quantity: device.HomerPower, Value: -10}}}
	r := verify(t, job, nil, device.Burst{
		Message:      plan.Message.WithSync(frame.SyncSelfTest),
		Measurements: []device.Measurement{{Quantity: device.Power, Value: 7}},
	})
	if r.Verdict != Pass || r.Readings[0].Value != 37 {
		t.Errorf("%s, with %+v", r.Verdict, r.Readings)
	}
}
