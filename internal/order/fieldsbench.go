package order

import (
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/paper"
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/readings"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
	"beaconbench/simulator"
)

// The fields that say how a job is done: its self-test, its equipment, the shop and the paper.

var selfTestFields = []*Field{
	{
		Name: "bursts", Label: "Bursts", Placeholder: "N",
		Help:    "How many to hear: 1, or all of a file",
		binding: jobField(wholeNumber(1, bench.MaxBursts), func(v *values) *int { return &v.job.Bursts }),
	},
	{
		Name: "timeout", Label: "Time-out", Placeholder: "TIME",
		Help:    "For each burst, such as 90 or 3m",
		takenBy: hearing,
		binding: jobField(using(calendar.ParseDuration), func(v *values) *time.Duration { return &v.job.Timeout }),
	},
	{
		Name: Shielded, Label: "Shielded",
		Help:    "In a screened enclosure, so that a live burst is no alarm",
		takenBy: hearing,
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.Shielded }),
	},
	{
		Name: "no-burst", Label: "No burst",
		Help:    "You state that the self-test sent nothing: a fail",
		Traits:  PerBeacon,
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.NoBurst }),
	},
	{
		Name: "wait-for-window", Label: "Wait for window",
		Help:    "Begin when the country's rule allows a test",
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.waitForWindow }),
	},
	{
		Name: Position, Label: "Known position", Placeholder: "LAT,LON",
		Help:    "To compare the burst's with",
		binding: jobField(asTyped, func(v *values) *string { return &v.feed.position }),
	},
	{
		Name: "feed", Label: "Feed port", Placeholder: "PORT",
		Help:    "To send that position to the beacon on",
		binding: jobField(asTyped, func(v *values) *string { return &v.feed.port }),
	},
	{
		Name: "feed-format", Label: "Feed format", Placeholder: "FORMAT",
		Help:    "Of the navigation input",
		Choices: rig.FeedFormats,
		Blank:   rig.FeedFormats[0],
		binding: jobField(asTyped, func(v *values) *string { return &v.feed.format }),
	},
	{
		Name: "feed-baud", Label: "Feed baud", Placeholder: "RATE",
		Help:    "If not the format's usual one",
		binding: jobField(baudRate, func(v *values) *int { return &v.feed.baud }),
	},
}

// A typedReading is a figure that cannot be read until the attenuation is known.
type typedReading struct {
	item readings.Item
	text string
}

// readingFields returns a field for each figure that can be typed from an instrument.
func readingFields() []*Field {
	var fields []*Field
	for _, item := range readings.Items {
		fields = append(fields, &Field{
			Name: Name(item.Name), Label: item.Label, Placeholder: "READING",
			Help:   "Such as " + item.Example,
			Traits: PerBeacon,
			binding: customField(func(v *values, text string) error {
				v.readings = append(v.readings, typedReading{item, text})
				return nil
			}),
		})
	}
	return fields
}

var powerFields = []*Field{
	{
		Name: Attenuation, Label: "Attenuation", Placeholder: "DB",
		Help: "Of the pad that power is read through",
		binding: savedField(padLoss,
			func(v *values) *float64 { return &v.job.Attenuation },
			func(s *settings) *float64 { return &s.Devices.Attenuation }),
	},
	{
		Name: "over-air", Label: "Over the air",
		Help:    "Power came by antenna: record it only",
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.OverAir }),
	},
	{
		Name: "channel", Label: "Channel", Placeholder: "CHANNEL",
		Help:    "A letter or MHz, if not the nearest",
		binding: jobField(using(limits.ParseChannel), func(v *values) *limits.Channel { return &v.job.Channel }),
	},
}

var deviceFields = []*Field{
	{
		Name: Programmer, Label: "Programmer", Placeholder: "DEVICE",
		Help:    "What writes the code",
		takenBy: writing,
		usualIn: writing,
		binding: savedField(deviceName,
			func(v *values) *rig.Device { return &v.setup.Programmer },
			func(s *settings) *rig.Device { return &s.programmer }),
	},
	{
		Name: Tester, Label: "Tester", Placeholder: "DEVICE",
		Help:    "What hears, if not the programmer",
		Traits:  PerBeacon,
		usualIn: onlyHearing,
		binding: savedField(deviceName,
			func(v *values) *rig.Device { return &v.setup.Tester },
			func(s *settings) *rig.Device { return &s.tester }),
	},
	{
		Name: Meter, Label: "Meter", Placeholder: "METER",
		Help:    "Takes the power: tinysa:PORT, rigol:HOST, siglent:HOST, mini-circuits:HOST or none",
		takenBy: selfTesting,
		binding: savedField(asTyped,
			func(v *values) *string { return &v.meterName },
			func(s *settings) *string { return &s.Devices.Meter }),
	},
	{
		Name: "burst-only", Label: "Burst only",
		Help:    "Spare the second self-test, in which the meter takes the homer",
		takenBy: recording,
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.BurstOnly }),
	},
	{
		Name: OldID, Label: "Old ID", Placeholder: "ID",
		Help:    "Before a guided write",
		Traits:  PerBeacon,
		takenBy: writing,
		binding: jobField(displayedID, func(v *values) *frame.Message { return &v.setup.Old }),
	},
	{
		Name: "baud", Label: "Baud", Placeholder: "RATE",
		Help: "If it is not to be found by listening",
		binding: savedField(baudRate,
			func(v *values) *int { return &v.setup.Baud },
			func(s *settings) *int { return &s.Devices.Baud }),
	},
	{
		Name: "profile", Label: "Profile", Placeholder: "FILE",
		Help:   "Describes an instrument's commands",
		Traits: Path,
		binding: savedField(profileFile,
			func(v *values) *string { return &v.setup.Profile },
			func(s *settings) *string { return &s.Devices.Profile }),
	},
	{
		Name: "trace", Label: "Trace", Placeholder: "FILE",
		Help:    "To add the ports' traffic to",
		Traits:  Path,
		binding: jobField(outputFile(shop.Text), func(v *values) *string { return &v.setup.Trace }),
	},
	{
		Name: SimFault, Label: "Simulator fault", Placeholder: "NAME",
		Help:    "To see a job go wrong",
		Choices: names(simulator.Faults()),
		Blank:   "none",
		binding: jobField(using(simulator.ParseFault), func(v *values) *simulator.Fault { return &v.setup.Fault }),
	},
}

var radioFields = []*Field{
	{
		Name: "rate", Label: "Sample rate", Placeholder: "HZ",
		Help:    "Where a file does not say",
		binding: jobField(hertz, func(v *values) *float64 { return &v.setup.Radio.Rate }),
	},
	{
		Name: "center", Label: "Tuning", Placeholder: "HZ",
		Help:    "Of I/Q samples",
		binding: jobField(hertz, func(v *values) *float64 { return &v.setup.Radio.Center }),
	},
	{
		Name: "format", Label: "Sample format", Placeholder: "FORMAT",
		Help:    "Where a file's ending does not say: cu8, cs8, cs16 or cf32",
		binding: jobField(asTyped, func(v *values) *string { return &v.setup.Radio.Format }),
	},
	{
		Name: "clock-ppm", Label: "Clock ppm", Placeholder: "PPM",
		Help: "How good the radio's clock is, so that frequency can be judged",
		binding: savedField(partsPerMillion,
			func(v *values) *float64 { return &v.setup.Radio.ClockPPM },
			func(s *settings) *float64 { return &s.Devices.ClockPPM }),
	},
	{
		Name: "gain", Label: "Gain", Placeholder: "DB",
		Help:    "An RTL-SDR's, if not its lowest",
		binding: jobField(gain, func(v *values) **float64 { return &v.setup.Radio.Gain }),
	},
	{
		Name: HomerSignal, Label: "Homer radio", Placeholder: "RADIO",
		Help:    "Measures the homer after the burst: rtlsdr, soundcard, audio:, iq: or rtltcp:",
		takenBy: recording,
		binding: jobField(deviceName, func(v *values) *rig.Device { return &v.setup.Homer }),
	},
	{
		Name: "homer-center", Label: "Homer tuning", Placeholder: "HZ",
		Help:    "Of that radio",
		takenBy: recording,
		binding: jobField(hertz, func(v *values) *float64 { return &v.setup.HomerCenter }),
	},
}

var shopFields = []*Field{
	{
		Name: Shop, Label: "Shop", Placeholder: "NAME",
		Help:   "Its name",
		Traits: FreeText,
		binding: fieldWithDefault(asTyped,
			func(v *values) *string { return &v.job.Details.Shop.Name },
			func(s *settings) *string { return &s.Name }),
	},
	{
		Name: Approval, Label: "Approval", Placeholder: "NUMBER",
		Help:   "Its approval number, if any",
		Traits: FreeText,
		binding: fieldWithDefault(asTyped,
			func(v *values) *string { return &v.job.Details.Shop.Approval },
			func(s *settings) *string { return &s.Approval }),
	},
	{
		Name: "logo", Label: "Logo", Placeholder: "FILE",
		Help:   "A JPEG or PNG file, for records",
		Traits: Path,
		binding: savedField(logoFile,
			func(v *values) *string { return &v.logoFile },
			func(s *settings) *string { return &s.Logo }),
	},
	{
		Name: Instrument, Label: "Instrument", Placeholder: "NAME",
		Help:   "Maker and model, for the record",
		Traits: FreeText,
		binding: savedField(asTyped,
			func(v *values) *string { return &v.instrument.Name },
			func(s *settings) *string { return &s.instrument.Name }),
	},
	{
		Name: "instrument-serial", Label: "Its serial", Placeholder: "SERIAL",
		Help:   "That instrument's",
		Traits: FreeText,
		binding: savedField(asTyped,
			func(v *values) *string { return &v.instrument.Serial },
			func(s *settings) *string { return &s.instrument.Serial }),
	},
	{
		Name: "calibrated", Label: "Calibrated", Placeholder: "DATE",
		Help: "Such as 2026-03-31",
		binding: savedField(pastDate,
			func(v *values) *calendar.Date { return &v.instrument.Calibrated },
			func(s *settings) *calendar.Date { return &s.instrument.Calibrated }),
	},
	{
		Name: CalibrationDue, Label: "Next due", Placeholder: "DATE",
		Help: "A job warns after this date",
		binding: savedField(comingDate,
			func(v *values) *calendar.Date { return &v.instrument.CalibrationDue },
			func(s *settings) *calendar.Date { return &s.instrument.CalibrationDue }),
	},
	{
		Name: "copy", Label: "Further copy", Placeholder: "FOLDER",
		Help:    "A folder on another disk, to keep every record in too",
		Traits:  Path,
		takenBy: configuring,
		binding: savedField(existingPath,
			func(v *values) *string { return &v.copyFolder },
			func(s *settings) *string { return &s.firstCopy }),
	},
}

var paperFields = []*Field{
	{
		Name: "pdf", Label: "PDF", Placeholder: "FILE",
		Help:    "To write the record to",
		Traits:  Path | PerBeacon,
		usualIn: recording,
		binding: jobField(outputFile(shop.PDF), func(v *values) *string { return &v.delivery.PDF }),
	},
	{
		Name: PaperSize, Label: "Paper", Placeholder: "SIZE",
		Help:    "For printed records",
		Choices: names([]paper.Size{paper.A4, paper.Letter}),
		Blank:   "usual",
		binding: fieldWithDefault(using(paper.ParseSize),
			func(v *values) *paper.Size { return &v.delivery.Paper.Size },
			func(s *settings) *paper.Size { return (*paper.Size)(&s.Paper) }),
	},
	{
		Name: "print", Label: "Print",
		Help:    "Send the record to the printer",
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.delivery.Print }),
	},
	{
		Name: Printer, Label: "Printer", Placeholder: "NAME",
		Help:   "Its name, if not the usual one",
		Traits: FreeText,
		binding: savedField(asTyped,
			func(v *values) *string { return &v.delivery.Printer },
			func(s *settings) *string { return &s.Printer }),
	},
}
