package main

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
)

// detailFlags reads what a job's record says besides the evidence.
type detailFlags struct {
	details    bench.Details
	instrument bench.Instrument
	logo       string
	photos     []string
}

func (d *detailFlags) add(flags *pflag.FlagSet) {
	today := calendar.Of(time.Now())
	date := func(to *calendar.Date, parse func(string) (calendar.Date, error), name, usage string) {
		flags.Func(name, usage, func(text string) (err error) {
			*to, err = parse(text)
			return err
		})
	}
	details := &d.details
	flags.StringVar(&details.Technician, "technician", "", "the technician's `NAME`")
	flags.StringVar(&details.Owner, "owner", "", "the owner's `NAME`")
	flags.StringVar(&details.WorkOrder, "work-order", "", "the work order's `NUMBER`")
	flags.StringVar(&details.Reason, "reason", "", "the `REASON` for the work")
	flags.StringVar(&details.BeaconMaker, "beacon-maker", "", "the beacon's `MAKER`")
	flags.StringVar(&details.BeaconModel, "beacon-model", "", "the beacon's `MODEL`")
	flags.StringVar(&details.BeaconSerial, "beacon-serial", "", "the `SERIAL` number on the beacon's case")
	date(&details.BatteryExpiry, today.Coming, "battery-expiry", "the `DATE` on the battery, such as 2031-05")
	date(&details.RegisteredOn, today.Past, "registered-on", "the `DATE` of the last registration or renewal")
	flags.StringArrayVar(&d.photos, "photo", nil, "attach the JPEG or PNG `FILE`; may be repeated")
	flags.StringVar(&details.Shop.Name, "shop", "", "the shop's `NAME`, if not as in the settings")
	flags.StringVar(&details.Shop.Approval, "approval", "", "its approval `NUMBER`")
	flags.StringVar(&d.logo, "logo", "", "its logo, a JPEG or PNG `FILE`")
	flags.StringVar(&d.instrument.Name, "instrument", "", "the `NAME` of an instrument used, besides those in the settings")
	flags.StringVar(&d.instrument.Serial, "instrument-serial", "", "its `SERIAL` number")
	date(&d.instrument.Calibrated, today.Past, "calibrated", "the `DATE` of its last calibration")
	date(&d.instrument.CalibrationDue, today.Coming, "calibration-due", "the `DATE` of its next")
}

// resolve checks the flags and reads the pictures, the shop's own logo among them.
func (d *detailFlags) resolve(s *shop.Shop, settings shop.Settings) (details bench.Details, err error) {
	details = d.details
	details.Technician = cmp.Or(details.Technician, settings.Technician)
	switch i := d.instrument; {
	case i.CalibrationDue != "" && i.CalibrationDue < i.Calibrated:
		return details, fmt.Errorf("--calibration-due %s is before --calibrated %s", i.CalibrationDue, i.Calibrated)
	case i.Name != "":
		details.Instruments = []bench.Instrument{i}
	case i != bench.Instrument{}:
		return details, errors.New("a serial number or a calibration needs its instrument. Name it with --instrument")
	}
	for _, path := range d.photos {
		photo, err := shop.Attach(path)
		if err != nil {
			return details, fmt.Errorf("--photo: %w", err)
		}
		details.Photos = append(details.Photos, photo)
	}
	if d.logo == "" {
		details.Shop.Logo, err = s.Logo(settings)
	} else if details.Shop.Logo, err = shop.Attach(d.logo); err != nil {
		err = fmt.Errorf("--logo: %w", err)
	}
	return details, err
}
