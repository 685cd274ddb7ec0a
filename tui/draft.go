package tui

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/briefing"
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/readings"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
	"beaconbench/simulator"
)

// A draft is a job as it has been typed. Reading it may touch the disk.
type draft struct {
	task     bench.Task
	answers  answers
	settings shop.Settings
	shop     *shop.Shop
	starting bool
}

// identities are the items that say whose a beacon is.
var identities = []encoder.Item{encoder.Mark, encoder.Address, encoder.Operator, encoder.Serial, encoder.OperatorSerial, encoder.MMSI, encoder.AIS, encoder.CallSign}

// qualifiers are the other items of a code.
var qualifiers = []encoder.Item{
	encoder.Rules, encoder.Country, encoder.Protocol, encoder.Kind, encoder.Unit, encoder.TAC, encoder.Homer,
	encoder.GPS, encoder.ExternalPosition, encoder.Short, encoder.Test, encoder.RLS, encoder.Tracking,
}

// identified reports whether anything says whose the beacon is.
func (a answers) identified() bool {
	for _, item := range identities {
		if a[string(item)] != "" {
			return true
		}
	}
	return false
}

func (a answers) id(name string, parse func(string) (frame.ID, error)) (frame.ID, error) {
	if a[name] == "" {
		return frame.ID{}, nil
	}
	id, err := parse(a[name])
	return id, blame(name, err)
}

// number reads a whole number from 1 to most, or 0 from a blank field.
func (a answers) number(name string, most int) (int, error) {
	n, err := strconv.Atoi(cmp.Or(a[name], "0"))
	if a[name] != "" && (err != nil || n < 1 || n > most) {
		return 0, blame(name, fmt.Errorf("%q is not a whole number from 1 to %d", a[name], most))
	}
	return n, nil
}

// duration reads a time, in seconds unless it has a unit, or 0 from a blank field.
func (a answers) duration(name string) (time.Duration, error) {
	if a[name] == "" {
		return 0, nil
	}
	d, err := calendar.ParseDuration(a[name])
	return d, blame(name, err)
}

// An order is a job that is ready to run, with its devices.
type order struct {
	job   bench.Job
	setup rig.Setup
	// checklists are still to be answered.
	checklists []*checklist.List
	// testing is the rule for the job's test transmission, if it makes one.
	testing *national.Testing
	// after is told of the record, away from the screens. It may be nil.
	after func(*bench.Record) error
}

// order returns as much as could be read, and the first thing that could not.
func (d draft) order() (order, error) {
	a := d.answers
	job := bench.Job{Task: d.task, Shielded: a["shielded"] == "yes", Details: bench.Details{
		Stage:        bench.Stage(a["stage"]),
		Technician:   cmp.Or(a["technician"], d.settings.Technician),
		Owner:        a["owner"],
		Reason:       a["reason"],
		BeaconMaker:  a["beacon-maker"],
		BeaconModel:  a["beacon-model"],
		BeaconSerial: a["beacon-serial"],
		WorkOrder:    a["work-order"],
	}}
	var errs [13]error
	job.Details.Label, errs[0] = a.id("label", frame.ParseIDAsWritten)
	job.Details.Registered, errs[1] = a.id("registered", frame.ParseIDAsWritten)
	job.Bursts, errs[2] = a.number("bursts", bench.MaxBursts)
	job.Timeout, errs[3] = a.duration("timeout")
	job.Typed, errs[4] = readings.ParseAll(func(name string) string { return a[name] }, blame)
	channel, err := limits.ParseChannel(a["channel"])
	job.Channel, errs[5] = channel, blame("channel", err)
	errs[6] = d.code(&job)
	setup, err := d.setup()
	errs[7] = err
	expiry, err := calendar.Of(d.shop.Now()).Coming(a["battery-expiry"])
	job.Details.BatteryExpiry, errs[8] = expiry, blame("battery-expiry", err)
	job.Details.RegisteredOn, errs[9] = a.pastDate("registered-on", calendar.Of(d.shop.Now()))
	o := order{job: job, setup: setup}
	names := slices.DeleteFunc([]string{a["checklist"], a["second-checklist"]}, func(name string) bool { return name == "" })
	o.checklists, errs[10] = checklist.In(d.shop.Dir).Get(names...)
	// Until the aircraft is known, the rule is that of the country named.
	if job.Plan.Rules == "" && job.Plan.Message.IsZero() && job.Expect.IsZero() {
		job.Plan.Rules = strings.ToUpper(a["rules"])
	}
	// A fault in the rules is told by the code, or else by the job.
	if rule, ok, _ := briefing.For(d.shop, job, setup); ok {
		o.testing = &rule
	}
	o.job.Details.Photos, errs[11] = d.photos()
	_, errs[12] = d.shop.CheckedSettings()
	return o, cmp.Or(errs[:]...)
}

// photos reads the photograph. That is too slow for every key, so it waits for the start.
func (d draft) photos() ([]bench.Attachment, error) {
	path := unquoted(d.answers["photo"])
	if path == "" || !d.starting {
		return nil, nil
	}
	photo, err := shop.Attach(path)
	return []bench.Attachment{photo}, blame("photo", err)
}

// code sets the intended code, or the ID that is expected in its place.
func (d draft) code(job *bench.Job) (err error) {
	if job.Expect, err = d.answers.id("expect", frame.ParseID); err != nil {
		return err
	}
	if job.Expect.IsZero() {
		job.Plan, err = d.plan()
		return err
	}
	job.Known = bench.Facts{}
	for _, item := range identities {
		if text := d.answers[string(item)]; text != "" {
			job.Known[item] = text
		}
	}
	return job.Known.Check()
}

func (d draft) plan() (encoder.Plan, error) {
	if d.task == bench.Erase {
		plan, err := d.shop.Erasure(d.answers["rules"], d.answers["mark"])
		return plan, blame("rules", err)
	}
	var request encoder.Request
	for _, items := range [][]encoder.Item{identities, qualifiers} {
		for _, item := range items {
			// A switch that is left at no is our default, not the technician's order.
			if d.answers[string(item)] == "no" {
				continue
			}
			if err := request.Set(item, d.answers[string(item)]); err != nil {
				return encoder.Plan{}, err
			}
		}
	}
	return d.shop.Rulebook.Plan(request)
}

func (d draft) setup() (rig.Setup, error) {
	a := d.answers
	// Standard input is the keyboard, which no device may take from the screens.
	setup := d.settings.Devices.Fill(rig.Setup{Tester: a["tester"], Stdin: strings.NewReader("")}, d.task != bench.Verify)
	old, err := a.id("old", frame.ParseID)
	if err != nil {
		return setup, err
	}
	setup.Old = old.Message()
	if setup.Feed, err = rig.ParseFeed(a["position"], a["feed"], a["feed-format"]); err != nil {
		return setup, blame("position", err)
	}
	switch {
	case d.task != bench.Verify && setup.Programmer == "":
		return setup, errors.New("this bench has no programmer. Name one in Settings, on the Home screen")
	case setup.Programmer == "" && setup.Tester == "":
		return setup, errors.New("this bench has no tester. Name one in Settings, on the Home screen")
	}
	err = setup.Check()
	if d.answers["tester"] != "" {
		err = blame("tester", err)
	}
	if err != nil {
		return setup, err
	}
	setup.Fault, err = simulator.ParseFault(d.answers["fault"])
	return setup, err
}
