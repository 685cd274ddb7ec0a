package shop

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/paper/picture"
	"beaconbench/internal/rig"
	"beaconbench/internal/rules/national"
)

// Run does a job on the devices of setup, as [bench.Bench.Run] does, in the
// shop's name. If the job could not begin, the record has no Task.
func (s *Shop) Run(ctx context.Context, job bench.Job, setup rig.Setup, technician bench.Technician) (bench.Record, error) {
	if err := s.sign(&job.Details, setup); err != nil {
		return bench.Record{}, err
	}
	book, err := s.Writable(ctx)
	if err != nil {
		return bench.Record{}, err
	}
	if job.Rules, err = s.RulesFor(job); err != nil {
		return bench.Record{}, err
	}
	if job.Task == bench.Program {
		setup.Intended = job.Plan.Message
	}
	if setup.Feed != nil {
		job.Fed, job.OwnFix = &setup.Feed.Position, setup.Feed.Port == ""
	}
	b := bench.Bench{Connect: s.Equip(setup).Open, Logbook: book, Auditor: s.Auditor(), Now: s.Now}
	cautions := book.Cautions(ctx, s.Now())
	r, err := b.Run(ctx, job, technician)
	if r.Notify(cautions...); err == nil && !r.Refused {
		r.Notify(book.Spread(context.WithoutCancel(ctx))...)
	}
	return r, err
}

// Auditor returns the auditor that knows the shop's own rules.
func (s *Shop) Auditor() bench.Auditor { return bench.Auditor{Rulebook: s.Rulebook, Rules: s.Rules} }

// RulesFor returns the rules under which a job's code was made, or else those of its country.
func (s *Shop) RulesFor(job bench.Job) (*national.Rules, error) {
	if named := cmp.Or(job.Plan.Rules, job.Known[encoder.Rules]); named != "" {
		return s.Rules.Named(named)
	}
	return s.Rules.Holding(cmp.Or(job.Plan.Message, job.Expect.Message()).Country())
}

// sign adds what the settings say of the shop and its instruments.
func (s *Shop) sign(d *bench.Details, setup rig.Setup) error {
	settings, err := s.CheckedSettings()
	if err != nil {
		return err
	}
	d.Technician = cmp.Or(d.Technician, settings.Technician)
	d.Shop.Name, d.Shop.Approval = cmp.Or(d.Shop.Name, settings.Name), cmp.Or(d.Shop.Approval, settings.Approval)
	d.Instruments = slices.Clone(d.Instruments)
	for _, i := range settings.Instruments {
		if i.Device == "" || i.Device == setup.Programmer || i.Device == setup.Tester {
			d.Instruments = append(d.Instruments, i.Instrument)
		}
	}
	if d.Shop.Logo.SHA256 == "" {
		d.Shop.Logo, err = s.Logo(settings)
	}
	return err
}

// Logo reads the logo that the settings name, if they name one.
func (s *Shop) Logo(settings Settings) (bench.Attachment, error) {
	path := settings.Logo
	if path == "" {
		return bench.Attachment{}, nil
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.Dir, path)
	}
	logo, err := Attach(path)
	if err != nil {
		return logo, fmt.Errorf("the logo in the shop's settings: %w", err)
	}
	return logo, nil
}

// Attach reads a picture for a record.
func Attach(path string) (bench.Attachment, error) {
	data, err := picture.Read(path)
	if err != nil {
		return bench.Attachment{}, err
	}
	return bench.Attachment{Name: filepath.Base(path), SHA256: picture.Digest(data), Data: data}, nil
}
