package order

import (
	"slices"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/paper"
	"beaconbench/internal/paper/forms"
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
		Help:    "Number of bursts to receive; the default is 1, or all in a file",
		takenBy: notPerforming,
		binding: jobField(wholeNumber(1, bench.MaxBursts), func(v *values) *int { return &v.job.Bursts }),
	},
	{
		Name: "timeout", Label: "Time-out", Placeholder: "TIME",
		Help:    "Time to wait for each burst, as 90 or 3m",
		takenBy: hearing,
		binding: jobField(using(calendar.ParseDuration), func(v *values) *time.Duration { return &v.job.Timeout }),
	},
	{
		Name: Shielded, Label: "Shielded",
		Help:    "The beacon is in a shielded enclosure, so a live burst raises no alarm",
		takenBy: hearing,
		usualIn: performing,
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.Shielded }),
	},
	{
		Name: "no-burst", Label: "No burst",
		Help:    "State that the self-test sent nothing; the beacon fails",
		takenBy: notPerforming,
		Traits:  PerBeacon,
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.NoBurst }),
	},
	{
		Name: "wait-for-window", Label: "Wait for window",
		Help:    "Start when the country's rules allow a test",
		takenBy: notPerforming,
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.waitForWindow }),
	},
	{
		Name: Position, Label: "Known position", Placeholder: "LAT,LON",
		Help:    "Position to compare with the one in the burst",
		binding: jobField(asTyped, func(v *values) *string { return &v.feed.position }),
	},
	{
		Name: "feed", Label: "Feed port", Placeholder: "PORT",
		Help:    "Port that sends that position to the beacon",
		binding: jobField(asTyped, func(v *values) *string { return &v.feed.port }),
	},
	{
		Name: "feed-format", Label: "Feed format", Placeholder: "FORMAT",
		Help:    "Format of the beacon's navigation input",
		Choices: rig.FeedFormats,
		Blank:   rig.FeedFormats[0],
		binding: jobField(asTyped, func(v *values) *string { return &v.feed.format }),
	},
	{
		Name: "feed-baud", Label: "Feed baud", Placeholder: "RATE",
		Help:    "Baud rate, if not the format's default",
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
	for _, item := range append(slices.Clone(readings.Items), readings.Interval) {
		fields = append(fields, &Field{
			Name: Name(item.Name), Label: item.Label, Placeholder: "READING",
			Help:   "Tester reading, for example " + item.Example,
			Traits: PerBeacon,
			binding: customField(func(v *values, text string) error {
				v.readings = append(v.readings, typedReading{item, text})
				return nil
			}),
		})
	}
	fields[len(fields)-1].takenBy = performing
	return fields
}

var powerFields = []*Field{
	{
		Name: Attenuation, Label: "Attenuation", Placeholder: "DB",
		Help: "Loss of the pad that power is measured through",
		binding: savedField(padLoss,
			func(v *values) *float64 { return &v.job.Attenuation },
			func(s *settings) *float64 { return &s.Devices.Attenuation }),
	},
	{
		Name: "over-air", Label: "Over the air",
		Help:    "Power was measured through an antenna, so it is recorded only",
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.OverAir }),
	},
	{
		Name: "channel", Label: "Channel", Placeholder: "CHANNEL",
		Help:    "Channel letter or MHz; the default is the nearest",
		binding: jobField(using(limits.ParseChannel), func(v *values) *limits.Channel { return &v.job.Channel }),
	},
}

var deviceFields = []*Field{
	{
		Name: Programmer, Label: "Programmer", Placeholder: "DEVICE",
		Help:    "Device that writes the code",
		takenBy: writing,
		usualIn: writing,
		binding: savedField(deviceName,
			func(v *values) *rig.Device { return &v.setup.Programmer },
			func(s *settings) *rig.Device { return &s.programmer }),
	},
	{
		Name: Tester, Label: "Tester", Placeholder: "DEVICE",
		Help:    "Device that receives the burst, if not the programmer",
		Traits:  PerBeacon,
		usualIn: onlyHearing,
		binding: savedField(deviceName,
			func(v *values) *rig.Device { return &v.setup.Tester },
			func(s *settings) *rig.Device { return &s.tester }),
	},
	{
		Name: Meter, Label: "Meter", Placeholder: "METER",
		Help:    "Power meter: tinysa:PORT, rigol:HOST, siglent:HOST, mini-circuits:HOST or none",
		takenBy: selfTesting,
		binding: savedField(asTyped,
			func(v *values) *string { return &v.meterName },
			func(s *settings) *string { return &s.Devices.Meter }),
	},
	{
		Name: "burst-only", Label: "Burst only",
		Help:    "Skip the second self-test, which measures the homer's power",
		takenBy: notPerforming | removing,
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.BurstOnly }),
	},
	{
		Name: OldID, Label: "Old ID", Placeholder: "ID",
		Help:    "The beacon's ID before guided programming",
		Traits:  PerBeacon,
		takenBy: writing,
		binding: jobField(displayedID, func(v *values) *frame.Message { return &v.setup.Old }),
	},
	{
		Name: "baud", Label: "Baud", Placeholder: "RATE",
		Help: "Baud rate; the default is to detect it",
		binding: savedField(baudRate,
			func(v *values) *int { return &v.setup.Baud },
			func(s *settings) *int { return &s.Devices.Baud }),
	},
	{
		Name: "profile", Label: "Profile", Placeholder: "FILE",
		Help:   "File that describes an instrument's commands",
		Traits: Path,
		binding: savedField(profileFile,
			func(v *values) *string { return &v.setup.Profile },
			func(s *settings) *string { return &s.Devices.Profile }),
	},
	{
		Name: Assign, Label: "Report", Placeholder: "LABEL=READING",
		Help:    "What a line of the tester's report is, as Pout=power; it is remembered",
		Traits:  Repeatable,
		binding: customField(addLabel),
	},
	{
		Name: "trace", Label: "Trace", Placeholder: "FILE",
		Help:    "File to log serial port traffic to",
		Traits:  Path,
		binding: jobField(outputFile(shop.Text), func(v *values) *string { return &v.setup.Trace }),
	},
	{
		Name: SimFault, Label: "Simulator fault", Placeholder: "NAME",
		Help:    "Fault to simulate",
		Choices: names(simulator.Faults()),
		Blank:   "none",
		binding: jobField(using(simulator.ParseFault), func(v *values) *simulator.Fault { return &v.setup.Fault }),
	},
	{
		Name: Speed, Label: "Simulator speed", Placeholder: "N",
		Help:    "How many times faster than life the simulator's clock runs; the default is 20",
		takenBy: performing,
		binding: jobField(wholeNumber(1, 1000), func(v *values) *int { return &v.setup.Speed }),
	},
}

var radioFields = []*Field{
	{
		Name: "rate", Label: "Sample rate", Placeholder: "HZ",
		Help:    "Sample rate, if the file does not state it",
		binding: jobField(hertz, func(v *values) *float64 { return &v.setup.Radio.Rate }),
	},
	{
		Name: "center", Label: "Tuning", Placeholder: "HZ",
		Help:    "Centre frequency of I/Q samples",
		binding: jobField(hertz, func(v *values) *float64 { return &v.setup.Radio.Center }),
	},
	{
		Name: "format", Label: "Sample format", Placeholder: "FORMAT",
		Help:    "If the file's extension does not show it: cu8, cs8, cs16 or cf32",
		binding: jobField(asTyped, func(v *values) *string { return &v.setup.Radio.Format }),
	},
	{
		Name: "clock-ppm", Label: "Clock ppm", Placeholder: "PPM",
		Help: "Accuracy of the radio's clock; needed to check frequency",
		binding: savedField(partsPerMillion,
			func(v *values) *float64 { return &v.setup.Radio.ClockPPM },
			func(s *settings) *float64 { return &s.Devices.ClockPPM }),
	},
	{
		Name: "gain", Label: "Gain", Placeholder: "DB",
		Help:    "RTL-SDR gain; the default is the lowest",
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
		Help:    "Centre frequency of the homer radio",
		takenBy: recording,
		binding: jobField(hertz, func(v *values) *float64 { return &v.setup.HomerCenter }),
	},
}

var shopFields = []*Field{
	{
		Name: Shop, Label: "Shop", Placeholder: "NAME",
		Help:   "The shop's name",
		Traits: FreeText,
		binding: fieldWithDefault(asTyped,
			func(v *values) *string { return &v.job.Details.Shop.Name },
			func(s *settings) *string { return &s.Name }),
	},
	{
		Name: Approval, Label: "Approval", Placeholder: "NUMBER",
		Help:   "The shop's approval number, if any",
		Traits: FreeText,
		binding: fieldWithDefault(asTyped,
			func(v *values) *string { return &v.job.Details.Shop.Approval },
			func(s *settings) *string { return &s.Approval }),
	},
	{
		Name: "shop-address", Label: "Address", Placeholder: "ADDRESS",
		Help:   "The shop's address, on one line",
		Traits: FreeText,
		binding: fieldWithDefault(asTyped,
			func(v *values) *string { return &v.job.Details.Shop.Address },
			func(s *settings) *string { return &s.Address }),
	},
	{
		Name: "shop-phone", Label: "Phone", Placeholder: "NUMBER",
		Help:   "The shop's phone, for reminders",
		Traits: FreeText,
		binding: fieldWithDefault(asTyped,
			func(v *values) *string { return &v.job.Details.Shop.Phone },
			func(s *settings) *string { return &s.Phone }),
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
		Help:    "Manufacturer and model, for the record",
		Traits:  FreeText,
		binding: jobField(asTyped, func(v *values) *string { return &v.instrument.Name }),
	},
	{
		Name: "instrument-serial", Label: "Instrument serial", Placeholder: "SERIAL",
		Help:    "The instrument's serial number",
		Traits:  FreeText,
		binding: jobField(asTyped, func(v *values) *string { return &v.instrument.Serial }),
	},
	{
		Name: "calibrated", Label: "Calibrated", Placeholder: "DATE",
		Help:    "Date of last calibration, as YYYY-MM-DD",
		binding: jobField(pastDate, func(v *values) *calendar.Date { return &v.instrument.Calibrated }),
	},
	{
		Name: CalibrationDue, Label: "Next due", Placeholder: "DATE",
		Help:    "Calibration due date; jobs warn after it",
		binding: jobField(comingDate, func(v *values) *calendar.Date { return &v.instrument.CalibrationDue }),
	},
	{
		Name: "copy", Label: "Backup copy", Placeholder: "FOLDER",
		Help:    "A folder on another disk that also gets every record",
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
		Help:    "File to write the record to",
		Traits:  Path | PerBeacon,
		usualIn: recording,
		binding: jobField(outputFile(shop.PDF), func(v *values) *string { return &v.delivery.PDF }),
	},
	{
		Name: PaperSize, Label: "Paper", Placeholder: "SIZE",
		Help:  "a4, letter, or a size such as 8.5x14in",
		Blank: "by country",
		binding: fieldWithDefault(using(paper.ParseSheet),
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
		Help:   "Printer name, if not the default printer",
		Traits: FreeText,
		binding: savedField(asTyped,
			func(v *values) *string { return &v.delivery.Printer },
			func(s *settings) *string { return &s.Printer }),
	},
	{
		Name: LabelPaper, Label: "Label size", Placeholder: "SIZE",
		Help:    "Of a label printer's labels, such as 4x6in or 62x100mm",
		takenBy: configuring,
		binding: savedField(using(paper.ParseSize),
			func(v *values) *paper.Size { return &v.labels.size },
			func(s *settings) *paper.Size { return (*paper.Size)(&s.LabelPaper) }),
	},
	{
		Name: LabelPrinter, Label: "Label printer", Placeholder: "NAME",
		Help:    "Its name, if it is not the printer for records",
		Traits:  FreeText,
		takenBy: configuring,
		binding: savedField(asTyped,
			func(v *values) *string { return &v.labels.printer },
			func(s *settings) *string { return &s.LabelPrinter }),
	},
	{
		Name: EntryWording, Label: "Wording", Placeholder: "TEMPLATE",
		Help:    "Your own words for the work. They must include {work}.",
		Traits:  FreeText,
		takenBy: configuring,
		binding: savedField(checkedBy(forms.CheckWording),
			func(v *values) *string { return &v.entry.Wording },
			func(s *settings) *string { return &s.Entry.Wording }),
	},
	{
		Name: ReturnToService, Label: "Return to service", Placeholder: "TEMPLATE",
		Help:    "Your statement above the signature, after a complete pass",
		Traits:  FreeText,
		takenBy: configuring,
		binding: savedField(checkedBy(forms.CheckTemplate),
			func(v *values) *string { return &v.entry.ReturnToService },
			func(s *settings) *string { return &s.Entry.ReturnToService }),
	},
}
