package order

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/history"
	"beaconbench/internal/rig"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/safefile"
)

// DemoMark is the aircraft whose inspection is next due in the demo.
const DemoMark = "N123AB"

// The demo's beacons that are coded by their serial numbers, and so name no aircraft.
const (
	demoRaftID   = "ADCC404E24001A5"
	demoLoanerID = "ADCC400004002F1"
)

// A demoJob is one of the inspections with which the demo starts.
type demoJob struct {
	daysAgo int
	// batteryDays is how long from today its battery lasts.
	batteryDays int
	// id is the beacon's, unless it is coded for its aircraft.
	id     history.HexID
	fields map[Name]string
	// fails is the key of the checklist's item that it fails, if any, and note what was seen.
	fails, note string
}

var demoJobs = []demoJob{
	{daysAgo: 420, batteryDays: 700, fields: map[Name]string{
		Mark: "N900HD", "aircraft-type": "Piper PA-28", Owner: "Hill Flying Club", "phone": "555-0142",
		BeaconMaker: "ACK", BeaconModel: "E-04", BeaconSerial: "20417", Checklist: "us-91.207",
	}},
	{daysAgo: 355, batteryDays: 1600, fields: map[Name]string{
		Mark: DemoMark, "aircraft-type": "Cessna 172S", Owner: "Ann Lee", "phone": "555-0100",
		BeaconMaker: "Artex", BeaconModel: "ME406", BeaconSerial: "170-04512", Checklist: "us-91.207",
	}},
	{daysAgo: 200, batteryDays: 38, fields: map[Name]string{
		Mark: "N47LK", "aircraft-type": "Cessna 208", Owner: "Lakehead Air", "phone": "555-0177",
		BeaconMaker: "Kannad", BeaconModel: "406 AF", BeaconSerial: "388210", Checklist: "us-91.207",
	}},
	{daysAgo: 200, batteryDays: 1100, id: demoRaftID, fields: map[Name]string{
		Mark: "N47LK", BeaconKind: "survival", Registered: demoRaftID,
		BeaconMaker: "Kannad", BeaconModel: "406 AS", BeaconSerial: "5001",
	}},
	{daysAgo: 90, batteryDays: 1400, id: demoLoanerID, fields: map[Name]string{
		BeaconMaker: "Artex", BeaconModel: "ME406", BeaconSerial: "LOAN-1",
	}},
	{daysAgo: 300, batteryDays: 1200, fields: map[Name]string{
		Mark: "C-FGXF", Address: "C01234", "aircraft-type": "DHC-2 Beaver", Owner: "North Arm Air", "phone": "555-0190",
		BeaconMaker: "Artex", BeaconModel: "ME406", BeaconSerial: "170-20931", Checklist: "ca-operational",
	}},
	{daysAgo: 2, batteryDays: 900, fails: "controls", note: "the g-switch does not trip", fields: map[Name]string{
		Mark: "N265KJ", "aircraft-type": "Cirrus SR22", Owner: "Sam Ortiz", "phone": "555-0163",
		BeaconMaker: "Artex", BeaconModel: "ME406", BeaconSerial: "170-11873", Checklist: "us-91.207",
	}},
}

// Rehearse makes a new shop the demo's: two technicians, and a few aircraft that they have inspected on the simulator.
func Rehearse(ctx context.Context, s *shop.Shop) error {
	s.Rehearsal = true
	staff := []shop.Technician{
		{Name: "Pat Doe", CertificateKind: "A&P", Certificate: "0000001"},
		{Name: "Kim Roe", CertificateKind: "IA", Certificate: "0000002"},
	}
	settings := shop.Settings{
		Name: "Example Avionics", Rules: "US", Printer: NoPrinter,
		Devices: shop.Devices{Programmer: rig.Simulator.String()},
	}
	if err := s.SaveSettings(settings.WithStaff(staff, staff[0].Name)); err != nil {
		return err
	}
	clock := s.Now
	defer func() { s.Now = clock }()
	for _, job := range demoJobs {
		s.Now = func() time.Time { return clock().AddDate(0, 0, -job.daysAgo) }
		if err := job.do(ctx, s, clock()); err != nil {
			return fmt.Errorf("the demo's records cannot be made: %w", err)
		}
	}
	return nil
}

func (j demoJob) do(ctx context.Context, s *shop.Shop, today time.Time) error {
	o := Order{Kind: Job(bench.Inspect), Answers: Answers{}}
	for name, text := range j.fields {
		o.Answers.Set(name, text)
	}
	o.Answers.Set(BatteryExpiry, today.AddDate(0, 0, j.batteryDays).Format(time.DateOnly))
	work, faults := o.Prepare(s)
	if faults != nil {
		return faults[0]
	}
	if err := ConnectSimulated(s, work, j.id); err != nil {
		return err
	}
	outcome, err := Do(ctx, s, work, j)
	if err != nil {
		return err
	}
	return outcome.Unsaved
}

// A demoJob is its own [Follower], which only answers the checklist.

func (demoJob) Tell(bench.Event) {}
func (demoJob) Ended(*Outcome)   {}

func (demoJob) Confirm(context.Context, bench.Proposal) (bool, error) { return false, nil }
func (demoJob) Ask(context.Context, rig.Sheet) ([]string, error)      { return nil, errors.ErrUnsupported }

func (j demoJob) Interview(_ context.Context, lists []*checklist.List) ([]bench.Inspection, error) {
	var replies []checklist.Reply
	for _, item := range lists[0].Items {
		reply := checklist.Reply{Result: bench.Passed}
		if item.Key == j.fails {
			reply = checklist.Reply{Result: bench.Failed, Note: j.note}
		}
		replies = append(replies, reply)
	}
	inspection, err := lists[0].Answered(replies)
	return []bench.Inspection{inspection}, err
}

// simulatorMemory returns the file in which the simulated beacon keeps its code.
func simulatorMemory(s *shop.Shop) string { return filepath.Join(s.Dir, "simulated-beacon.txt") }

// ConnectSimulated puts on the demo's bench the beacon that a job is about: the one with a known ID, or
// for an aircraft that is new to an inspection, one that is coded for it. Any other shop is left alone.
func ConnectSimulated(s *shop.Shop, w *Work, known history.HexID) error {
	if !s.Rehearsal {
		return nil
	}
	var m frame.Message
	if known != "" {
		text, _ := os.ReadFile(simulatorMemory(s)) // At first there is none.
		if held, _ := frame.Parse(string(text)); held.ID().Matches(known.ID()) {
			return nil
		}
		code := known.ID().Message().Code()
		code.Homer = frame.Homer121
		m, _ = frame.Encode(code)
	} else if w.Task.Examines() {
		m = codedFor(s, w.Known)
	}
	if m.IsZero() {
		return nil
	}
	return safefile.WriteIn(simulatorMemory(s), []byte(m.String()))
}

// codedFor returns the code that its country's rules give a craft, or none if they give none.
func codedFor(s *shop.Shop, craft bench.Known) frame.Message {
	if craft.Facts[encoder.Rules] == "" {
		craft.Facts = craft.Facts.With(encoder.Rules, aircraft.Home(craft.Mark, craft.Address))
	}
	plan, _ := s.Auditor().Plan(craft)
	return plan.Message
}
