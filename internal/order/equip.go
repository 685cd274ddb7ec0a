package order

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"

	"beaconbench/internal/rig"
	"beaconbench/internal/rig/meter"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// equip completes the devices from the settings, and checks them without opening any.
func (p *preparation) equip() error {
	setup, writes := &p.setup, p.Kind.is(writing)
	// The statement that there was no burst needs no tester. One that is named anyway is heard.
	if p.job.NoBurst && !writes && (setup.Tester.IsZero() || setup.Tester.ByHand()) {
		p.job.NoDevices = true
		return nil
	}
	// A programmer that is named hears for itself, unless a tester is named too.
	// A job that is given a tester of its own has no use for the saved devices.
	ownTester := !writes && !setup.Tester.IsZero() && setup.Tester != p.saved.tester
	if setup.Programmer.IsZero() && !ownTester {
		p.saved.complete(setup, writes)
	}
	setup.Stdin, setup.Shop, setup.Rehearsal = p.Stdin, p.shop.Dir, p.shop.Rehearsal
	setup.Attenuation = p.job.Attenuation
	setup.Make = p.job.Details.BeaconMaker + " " + p.job.Details.BeaconModel
	setup.Memory = simulatorMemory(p.shop)
	if p.Kind.is(recoding) {
		setup.Intended = p.job.Plan.Message
		setup.Old = cmp.Or(setup.Old, p.job.From)
	}
	steps := []func() error{p.settleFeed, p.checkNeededDevices, p.checkLiveTester, p.checkStdin, p.settleMeter}
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return checkDevices(*setup)
}

func (p *preparation) settleFeed() error {
	feed, err := rig.ParseFeed(p.feed.position, p.feed.port, p.feed.format)
	if err != nil || feed == nil {
		return Blame(Position, err)
	}
	feed.Baud = p.feed.baud
	p.setup.Feed = feed
	p.job.Fed = &feed.Position
	p.job.OwnFix = feed.Port == ""
	return nil
}

func (p *preparation) checkNeededDevices() error {
	setup := &p.setup
	switch {
	case p.Kind.is(writing) && setup.Programmer.IsZero():
		return prose.Errorf("there is no programmer. Save one in the settings, or use ‹programmer› to choose one: %s",
			rig.Programmer.Choices())
	case setup.Hearer().IsZero():
		return prose.Errorf("there is no tester. Save one in the settings, or use ‹tester› to choose one: %s",
			rig.Tester.Choices())
	case setup.Fault != "" && !setup.Rehearsal && !setup.Programmer.Simulated() && !setup.Tester.Simulated():
		return faultf(SimFault, "‹fault› works only with the device sim. For a served simulator, "+
			"use it with the simulate command")
	}
	return nil
}

// checkStdin lets only one thing read standard input.
func (p *preparation) checkStdin() error {
	setup := &p.setup
	questions := p.Kind.is(writing) && p.ConfirmsOnStdin || setup.ByHand()
	switch {
	case setup.ReadsStdin() && questions:
		return prose.Errorf("standard input cannot be the tester and answer questions too. " +
			"Use ‹yes›, or read the bursts from a file")
	case p.answersFile == "-" && (setup.ReadsStdin() || questions):
		return prose.Errorf("standard input is needed for the tester or for questions. Use ‹answers› with a file")
	}
	return nil
}

// noMeter is the name that sets the saved meter aside.
const noMeter = "none"

// settleMeter finds the meter and its pad. The saved meter goes with the saved
// tester, and the saved pad with that meter.
func (p *preparation) settleMeter() error {
	name := p.meterName
	if name == "" && p.Kind.is(recording) && p.setup.Hearer() == p.saved.hearer() {
		name = p.saved.Devices.Meter
	}
	if name == "" || strings.EqualFold(name, noMeter) {
		return nil
	}
	spec, err := parseMeter(p.shop, name)
	if err != nil {
		return Fault{Field: Meter, Err: err}
	}
	p.setup.Meter = spec

	job := &p.job
	job.MeterPad = job.Attenuation
	padKnown := strings.TrimSpace(p.Answers.Get(Attenuation)) != ""
	if saved, _ := parseMeter(p.shop, p.saved.Devices.Meter); !padKnown && spec.Same(saved) {
		job.MeterPad = p.saved.Devices.Attenuation
		padKnown = job.MeterPad != 0
	}
	if job.OverAir {
		return nil
	}
	if !padKnown {
		return faultf(Attenuation, "a meter needs the loss of the pad in front of it. "+
			"Use ‹attenuation›, or ‹over-air› if it has an antenna")
	}
	if danger := spec.Danger(job.MeterPad); danger != "" {
		p.warnings = append(p.warnings, danger)
	}
	return nil
}

// parseMeter reads a meter's name, with the shop's own models among those known.
func parseMeter(s *shop.Shop, name string) (meter.Spec, error) {
	return meter.Parse(name, filepath.Join(s.Dir, "meters"))
}

// uses reports whether the job uses the device, or the meter, that the settings name beside an instrument.
func (p *preparation) uses(name string) bool {
	if d := rig.ParseDevice(name); d == p.setup.Programmer || d == p.setup.Tester {
		return true
	}
	if p.setup.Meter.IsZero() {
		return false
	}
	named, _ := parseMeter(p.shop, name)
	return p.setup.Meter.Same(named)
}

var fieldsOfRoles = map[rig.Role]Name{rig.Programmer: Programmer, rig.Tester: Tester, rig.HomerRadio: HomerSignal}

// checkDevices blames the field that names the device at fault.
func checkDevices(setup rig.Setup) error {
	err := setup.Check()
	if wrong, ok := errors.AsType[*rig.DeviceError](err); ok {
		return Fault{Field: fieldsOfRoles[wrong.Role], Err: err}
	}
	return err
}
