package main

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"beaconbench/frame"
	"beaconbench/internal/radio"
	"beaconbench/internal/rig"
	"beaconbench/internal/text/figure"
	"beaconbench/simulator"
)

// deviceFlags reads the equipment of a command.
type deviceFlags struct {
	writes bool
	setup  rig.Setup
	fault  string
	old    string
}

func addDeviceFlags(cmd *cobra.Command, writes bool) *deviceFlags {
	d := &deviceFlags{writes: writes}
	flags := cmd.Flags()
	flags.SortFlags = false
	if writes {
		flags.StringVar(&d.setup.Programmer, "programmer", "", "the `DEVICE` that writes: "+rig.Programmers())
		flags.StringVar(&d.old, "old", "", "with guided, the `ID` that the beacon has before the write")
	}
	flags.StringVar(&d.setup.Tester, "tester", "", "the `DEVICE` that hears: "+rig.Testers())
	flags.IntVar(&d.setup.Baud, "baud", 0, "the `RATE` of a serial device, if it is not to be found by listening")
	flags.StringVar(&d.setup.Profile, "profile", "", "the TOML `FILE` that describes a serial instrument's commands")
	flags.StringVar(&d.setup.Trace, "trace", "", "add the ports' traffic, with times, to `FILE`")
	addRadioFlags(flags, &d.setup.Radio)
	faultFlag(cmd, &d.fault)
	return d
}

// resolve returns the setup, with the shop's saved devices if none was named.
func (d *deviceFlags) resolve(a *app) (rig.Setup, error) {
	setup := d.setup
	settings, err := a.shop.CheckedSettings()
	if err != nil {
		return setup, err
	}
	// A programmer that is named hears for itself, unless a tester is named too.
	if setup.Programmer == "" && (d.writes || setup.Tester == "" || setup.Tester == settings.Devices.Tester) {
		setup = settings.Devices.Fill(setup, d.writes)
	}
	switch {
	case d.writes && setup.Programmer == "":
		return setup, errors.New("there is no programmer. Name one with --programmer: " + rig.Programmers())
	case !d.writes && setup.Tester == "":
		return setup, errors.New("there is no tester. Name one with --tester: " + rig.Testers())
	}
	if setup.Fault, err = simulator.ParseFault(d.fault); err != nil {
		return setup, err
	}
	if d.fault != "" && setup.Programmer != "sim" && setup.Tester != "sim" {
		return setup, errors.New("--fault is for the device sim. Give it to simulate instead")
	}
	if setup.Trace != "" {
		if err := a.checkOutput(setup.Trace, textFile); err != nil {
			return setup, err
		}
	}
	old, err := idFlag("old", d.old, frame.ParseID)
	if err != nil {
		return setup, err
	}
	setup.Stdin, setup.Ask, setup.Old = a.stdin, a.guide, old.Message()
	return setup, setup.Check()
}

func addRadioFlags(flags *pflag.FlagSet, o *radio.Options) {
	flags.Var((*hertz)(&o.Rate), "rate", "the samples' rate in `HZ`, where their file does not say")
	flags.Var((*hertz)(&o.Center), "center", "the frequency in `HZ` to which I/Q samples are tuned")
	flags.StringVar(&o.Format, "format", "", "the samples' `FORMAT`, where the file's ending does not say: cu8, cs8, cs16 or cf32")
	small := func(n float64) bool { return n < 1000 }
	flags.Func("clock-ppm", "the radio's clock is good to `PPM`, so that frequency can be judged", func(text string) (err error) {
		o.ClockPPM, err = figure.Read(text, small)
		return err
	})
	flags.Func("gain", "the RTL-SDR's gain in `DB`, if not its lowest", func(text string) error {
		gain, err := figure.Read(text, small)
		o.Gain = &gain
		return err
	})
}
