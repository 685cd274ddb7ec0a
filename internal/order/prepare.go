package order

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/rules/model"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// A preparation is an order on its way to being work.
type preparation struct {
	Order
	values
	saved  settings
	faults faultList
}

// Prepare returns as much of the work as could be made out, and the faults that
// keep it from being done: one at most for each field. It changes nothing.
func (o Order) Prepare(s *shop.Shop) (*Work, []Fault) {
	p := &preparation{Order: o, values: values{shop: s, draft: o.Draft, facts: bench.Facts{}}}
	p.job.Task = o.Kind.Task
	if o.Kind.is(hearing | recording) {
		saved, err := s.CheckedSettings()
		p.faults.add(err)
		p.saved = unfold(saved)
	}
	p.readFields()
	p.faults.add(p.checkShield())
	if o.Kind.is(coding|recording) && !p.codeIsFaulty() {
		p.faults.add(p.settleCode())
	}
	if o.Kind.UsesDevices() {
		p.faults.add(p.equip())
	}
	if o.Kind.is(recording) {
		p.delivery.Paper.Fonts, p.delivery.Paper.Country = s.Fonts(), countryOf(s, p.saved.Settings)
		if p.delivery.Print {
			p.delivery.Printer = cmp.Or(p.delivery.Printer, named(p.saved.Printer))
		}
		if p.Answers[PaperSize] == nil {
			// The saved size is as it was written, which may have been by hand.
			p.faults.add(Blame(PaperSize, p.readField(Named(PaperSize), p.saved.Paper)))
		}
		p.faults.add(p.checkNewBattery())
		p.faults.add(p.loadModels())
		p.faults.add(p.settleChecklists())
		p.faults.add(p.addShopDetails())
		p.faults.add(p.findRules())
		p.faults.add(Blame(AnswersFile, p.readChecklistAnswers()))
	}
	return &Work{
		Job:           p.job,
		Setup:         p.setup,
		Checklists:    p.checklists,
		Testing:       p.testingRule(),
		WaitForWindow: p.waitForWindow,
		Unattended:    p.Unattended,
		Delivery:      p.delivery,
		Remarks:       p.remarks,
		Warnings:      p.warnings,
	}, p.faults
}

func (p *preparation) readFields() {
	for _, f := range Fields {
		if f.binding.hasDefault {
			f.binding.load(&p.values, &p.saved)
		}
		for _, text := range p.answersTo(f.Name) {
			p.faults.add(Blame(f.Name, p.readField(f, text)))
		}
	}
	for _, reading := range p.readings {
		measured, err := reading.item.Parse(reading.text, p.job.Attenuation)
		p.job.Typed = append(p.job.Typed, measured...)
		p.faults.add(Blame(Name(reading.item.Name), err))
	}
}

func (p *preparation) readField(f *Field, text string) error {
	blank := strings.TrimSpace(text) == ""
	switch {
	case blank && f.Is(Coded) && !p.Kind.is(erasing):
		// That is most often a script's unset variable, and would silently give another code.
		return prose.Errorf("%s is empty. Enter a value, or leave it out", prose.Field(f.Name))
	case text == "", blank && !f.Is(FreeText):
		return nil
	case f.Is(Coded):
		p.facts[encoder.Item(f.Name)] = text
	}
	if f.TakesHex() {
		text = report.Hex(text)
	}
	if f.binding.read == nil {
		return nil
	}
	return f.binding.read(&p.values, text)
}

// codeIsFaulty reports whether a fault has been found that would make any code the wrong one.
func (p *preparation) codeIsFaulty() bool {
	return slices.ContainsFunc(p.faults, func(f Fault) bool {
		return f.Field == "" || f.Field == From || Named(f.Field).Is(Coded|Identity)
	})
}

func (p *preparation) loadModels() (err error) {
	p.job.Models, err = model.Load(p.shop.Dir)
	return err
}

// addShopDetails adds the technician, the instruments and the logo that the settings have.
func (p *preparation) addShopDetails() (err error) {
	if err := checkInstrument(p.instrument); err != nil {
		return err
	}
	details := &p.job.Details
	details.Technician = cmp.Or(details.Technician, p.saved.Technician)
	signAs(details, p.saved.Settings, p.Answers)
	if p.instrument.Name != "" {
		details.Instruments = []bench.Instrument{p.instrument}
	}
	for _, saved := range p.saved.Instruments {
		if p.Kind.is(selfTesting) && (saved.Device == "" || p.uses(saved.Device)) {
			details.Instruments = append(details.Instruments, saved.Instrument)
		}
	}
	if p.logoFile == "" && !p.draft {
		details.Shop.Logo, err = p.shop.Logo(p.saved.Settings)
	}
	return err
}

func checkInstrument(i bench.Instrument) error {
	switch {
	case i.CalibrationDue != "" && i.CalibrationDue < i.Calibrated:
		return faultf(CalibrationDue, "%s is before the last calibration, %s", i.CalibrationDue, i.Calibrated)
	case i.Name == "" && i != bench.Instrument{}:
		return faultf(Instrument, "a serial number or a calibration date needs an instrument. Use ‹instrument› to name it")
	}
	return nil
}

// findRules finds those that were named, or else those of the craft's register, or of the code's country.
func (p *preparation) findRules() (err error) {
	job := &p.job
	iso := cmp.Or(p.rulesISO, job.Plan.Rules)
	if homes := job.Known.Homes(); homes != nil && p.Kind.is(examining|removing) {
		iso = cmp.Or(iso, homes[0])
	}
	if iso != "" {
		job.Rules, err = p.shop.Rules.Named(iso)
		return err
	}
	code := cmp.Or(job.Plan.Message, job.Expect.Message(), job.Details.Registered.Message())
	job.Rules, err = p.shop.Rules.Holding(code.Country())
	return err
}

// testingRule returns the rule for the job's test transmission, or nil if it makes none.
func (p *preparation) testingRule() *national.Testing {
	switch {
	case p.Kind.is(performing):
		return &national.Testing{Rule: bench.ShieldText}
	case p.job.Rules == nil, p.job.NoDevices, p.Kind.is(removing), p.setup.Hearer().Replays():
		return nil
	case p.job.Shielded:
		return &national.Testing{Rule: "Shielded: keep the enclosure closed while the beacon transmits."}
	}
	return &p.job.Rules.Testing
}

// readChecklistAnswers takes the checklists' answers from their file, if there is
// one. After a fault it reads nothing, since the file may be standard input.
func (p *preparation) readChecklistAnswers() error {
	if p.answersFile == "" || p.faults != nil {
		return nil
	}
	if p.checklists == nil {
		return prose.Errorf("‹answers› needs a checklist. Use ‹checklist› to name it")
	}
	name, in := "standard input", p.Stdin
	if p.answersFile != "-" {
		file, err := os.Open(p.answersFile)
		if err != nil {
			return err
		}
		defer file.Close()
		name, in = p.answersFile, file
	}
	inspections, warnings, err := checklist.ReadAnswers(name, in, p.checklists)
	p.job.Details.Inspections = inspections
	p.warnings = append(p.warnings, warnings...)
	p.checklists = nil
	return err
}
