package order

import (
	"time"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/paper"
	"beaconbench/internal/rig"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
	"beaconbench/simulator"
)

// The fields that code refers to by name.
const (
	Mark               = Name(encoder.Mark)
	Rules              = Name(encoder.Rules)
	Country            = Name(encoder.Country)
	BeaconKind         = Name(encoder.Kind)
	TAC                = Name(encoder.TAC)
	Expect        Name = "expect"
	From          Name = "from"
	BatteryExpiry Name = "battery-expiry"
	Owner         Name = "owner"
	WorkOrder     Name = "work-order"
	BeaconModel   Name = "beacon-model"
	BeaconSerial  Name = "beacon-serial"
	Checklist     Name = "checklist"
	Programmer    Name = "programmer"
	Tester        Name = "tester"
	Meter         Name = "meter"
	Attenuation   Name = "attenuation"
	SimFault      Name = "fault"
	PaperSize     Name = "paper"
)

var groups = []*Group{
	{"The aircraft", coding, 0, []*Field{
		{Name: Mark, Label: "Mark", Value: "MARK", Help: "Registration, such as 4X-NIV", Takes: Encode | jobs, Leads: Encode | jobs, Traits: Coded | Identity,
			Headings: "registration, reg, regn, reg no, reg mark, registration mark, registration number, registration no, aircraft registration, aircraft reg, " +
				"registration marks, registration nr, reg nr, aircraft mark, aircraft registration mark, a/c registration, tail nr, " +
				"a/c reg, tail, tail number, tail no, n-number, immatriculation, kennzeichen, registrering, rejestracja, бортовой номер, אות קריאה"},
		{Name: Expect, Label: "Expected ID", Value: "ID", Help: "Hex ID, in place of the aircraft", Takes: Verify, Leads: Verify, Traits: Identity,
			slot: into(expected, func(w *Work) *frame.ID { return &w.Expect })},
		{Name: "address", Label: "Address", Value: "ADDRESS", Help: "24-bit address, in hex or octal", Takes: coding | examining, Leads: coding, Traits: Coded | Identity,
			Headings: "mode s, mode s code, mode s address, mode s hex, mode s code hex, icao address, icao hex, icao 24, icao 24-bit address, " +
				"24-bit, 24-bit address, 24-bit code, aircraft address, hex address, address hex"},
		{Name: Rules, Label: "Rules", Value: "COUNTRY", Help: "Of register: IL, USA, Sweden", Takes: Encode | jobs, Leads: coding | Erase, Traits: Coded,
			Headings: "country rules, national rules, state of registry, iso",
			slot:     kept(country, func(w *Work) *string { return &w.iso }, func(s *settings) *string { return &s.Rules })},
		{Name: BeaconKind, Label: "Kind", Value: "KIND", Help: "A fixed ELT, unless told", Choices: beacon.Names(beacon.Kinds), Takes: coding | examining, Leads: coding, Traits: Coded,
			Headings: "beacon kind, elt kind, beacon type, elt type"},
		{Name: "unit", Label: "Unit", Value: "N", Help: "Which one on board; the first is 1", Takes: coding | examining, Leads: coding, Traits: Coded | Own, Headings: "unit number, unit no, elt number, elt no, elt unit"},
		{Name: "gps", Label: "GPS", Help: "The beacon sends its position", Leads: coding, Traits: Coded, Headings: "gnss, has gps"},
		{Name: From, Label: "Old code", Value: "HEX", Help: "An ID or a message to start from", Takes: Encode | Program, Leads: Encode | Program, Traits: Own,
			slot: into(oldCode, func(w *Work) *frame.Message { return &w.From })},
	}},
	{"The beacon", jobs, 0, []*Field{
		{Name: BeaconSerial, Label: "Beacon serial", Value: "SERIAL", Help: "As on its case", Leads: examining, Traits: Prose | Correctable | Own,
			Headings: "beacon serial number, beacon serial no, beacon s/n, elt serial, elt serial number, elt serial no, elt s/n, plb serial, plb s/n, case serial",
			slot:     into(text, func(w *Work) *string { return &w.Details.BeaconSerial })},
		{Name: BeaconModel, Label: "Beacon model", Value: "MODEL", Help: "As on its case", Leads: examining, Traits: Prose | Correctable, Headings: "model, elt model",
			slot: into(text, func(w *Work) *string { return &w.Details.BeaconModel })},
		{Name: "label", Label: "Label ID", Value: "ID", Help: "The hex ID on its case", Traits: Own,
			slot: into(plain(frame.ParseIDAsWritten), func(w *Work) *frame.ID { return &w.Details.Label })},
		{Name: "registered", Label: "Registered ID", Value: "ID", Help: "The hex ID in the register", Leads: examining, Traits: Own,
			slot: into(plain(frame.ParseIDAsWritten), func(w *Work) *frame.ID { return &w.Details.Registered })},
		{Name: "registered-on", Label: "Registered on", Value: "DATE", Help: "Or last renewed", Traits: Own,
			slot: into(past, func(w *Work) *calendar.Date { return &w.Details.RegisteredOn })},
		{Name: BatteryExpiry, Label: "Battery expiry", Value: "DATE", Help: "Such as 2031-05", Leads: examining, Traits: Correctable | Own,
			slot: into(coming, func(w *Work) *calendar.Date { return &w.Details.BatteryExpiry })},
		{Name: "photo", Label: "Photograph", Value: "FILE", Help: "A JPEG or PNG file", Traits: Path | Many | Own, slot: slot{read: (*Work).attach}},
	}},
	{"For the record", jobs, Prose | Correctable, []*Field{
		{Name: "beacon-maker", Label: "Beacon maker", Value: "MAKER", Help: "As on its case", slot: into(text, func(w *Work) *string { return &w.Details.BeaconMaker })},
		{Name: Owner, Label: "Owner", Value: "NAME", Help: "Of the aircraft", Leads: examining, Headings: "owner name, customer", slot: into(text, func(w *Work) *string { return &w.Details.Owner })},
		{Name: "phone", Label: "Owner's phone", Value: "NUMBER", Help: "Whom to call when work is due", slot: into(text, func(w *Work) *string { return &w.Details.Phone })},
		{Name: "aircraft-type", Label: "Aircraft type", Value: "TYPE", Help: "Such as Cessna 172S", Leads: examining,
			slot: into(text, func(w *Work) *string { return &w.Details.AircraftType })},
		{Name: WorkOrder, Label: "Work order", Value: "NUMBER", Help: "The shop's own number", slot: into(text, func(w *Work) *string { return &w.Details.WorkOrder })},
		{Name: "reason", Label: "Reason for work", Value: "REASON", Help: "Why it was done", slot: into(text, func(w *Work) *string { return &w.Details.Reason })},
		{Name: "technician", Label: "Technician", Value: "NAME", Help: "Who signs the record",
			slot: usual(text, func(w *Work) *string { return &w.Details.Technician }, func(s *settings) *string { return &s.Technician })},
		{Name: "certificate", Label: "Certificate", Value: "NUMBER", Help: "The technician's or the station's",
			slot: usual(text, func(w *Work) *string { return &w.Details.Certificate }, func(s *settings) *string { return &s.Certificate })},
	}},
	{"The inspection", jobs, 0, []*Field{
		{Name: Checklist, Label: "Inspection", Value: "NAME", Help: "A checklist to answer first", Blank: "none", Leads: jobs &^ Erase, Traits: Many, slot: slot{read: (*Work).addChecklist}},
		{Name: "answers", Label: "Answers", Value: "FILE", Help: "The checklists, answered in a file; - is standard input", Traits: Path | Own,
			slot: into(text, func(w *Work) *string { return &w.answers })},
		{Name: "stage", Label: "Stage", Value: "STAGE", Help: "Where the beacon is", Choices: names(stages), Blank: string(bench.OnBench),
			slot: into(oneOf(stages), func(w *Work) *bench.Stage { return &w.Details.Stage })},
	}},
	{"The self-test", jobs, 0, []*Field{
		{Name: "bursts", Label: "Bursts", Value: "N", Help: "How many to hear: 1, or all of a file", slot: into(whole(1, bench.MaxBursts), func(w *Work) *int { return &w.Bursts })},
		{Name: "timeout", Label: "Time-out", Value: "TIME", Help: "For each burst, such as 90 or 3m", Takes: hearing,
			slot: into(plain(calendar.ParseDuration), func(w *Work) *time.Duration { return &w.Timeout })},
		{Name: "shielded", Label: "Shielded", Help: "In a screened enclosure, so that a live burst is no alarm", Takes: hearing, slot: into(yes, func(w *Work) *bool { return &w.Shielded })},
		{Name: "wait-for-window", Label: "Wait for window", Help: "Begin when the country's rule allows a test", slot: into(yes, func(w *Work) *bool { return &w.wait })},
		{Name: "position", Label: "Known position", Value: "LAT,LON", Help: "To compare the burst's with", slot: into(text, func(w *Work) *string { return &w.position })},
		{Name: "feed", Label: "Feed port", Value: "PORT", Help: "To send that position to the beacon on", slot: into(text, func(w *Work) *string { return &w.feedPort })},
		{Name: "feed-format", Label: "Feed format", Value: "FORMAT", Help: "Of the navigation input", Choices: rig.FeedFormats, Blank: rig.FeedFormats[0],
			slot: into(text, func(w *Work) *string { return &w.feedFormat })},
		{Name: "feed-baud", Label: "Feed baud", Value: "RATE", Help: "If not the format's usual one", slot: into(baud, func(w *Work) *int { return &w.feedBaud })},
	}},
	{"Other codings", coding, Coded, []*Field{
		{Name: "protocol", Label: "Protocol", Value: "PROTOCOL", Help: "Overrides the rules' choice", Choices: names(encoder.Protocols())},
		{Name: Country, Label: "Country", Value: "N", Help: "Its code, such as 428; alone, it means plain C/S T.001", Takes: coding | Erase, Headings: "country code, mid"},
		{Name: "serial", Label: "Serial", Value: "NUMBER", Help: "The number to be coded", Traits: Identity, Headings: "serial to code, coded serial, c/s serial"},
		{Name: TAC, Label: "TAC", Value: "NUMBER", Help: "Type approval certificate", Headings: "tac number, tac no, type approval, type approval number, type approval certificate, csta"},
		{Name: "operator", Label: "Operator", Value: "LETTERS", Help: "Three ICAO letters", Takes: coding | examining, Traits: Identity, Headings: "operator designator, operator code, designator, 3ld"},
		{Name: "operator-serial", Label: "Operator serial", Value: "NUMBER", Help: "Second generation only", Traits: Identity},
		{Name: "mmsi", Label: "MMSI", Value: "DIGITS", Help: "A ship's nine digits", Takes: coding | examining, Traits: Identity},
		{Name: "ais", Label: "AIS identity", Value: "IDENTITY", Help: "An EPIRB's own, 974xxyyyy", Traits: Identity, Headings: "ais id, ais identity, epirb-ais"},
		{Name: "call-sign", Label: "Call sign", Value: "SIGN", Help: "A ship's radio call sign", Takes: coding | examining, Traits: Identity, Headings: "radio call sign"},
		{Name: "homer", Label: "Homer", Value: "HOMER", Help: "121.5 MHz, unless told", Choices: []string{"121.5", "none", "sart", "other"}, Headings: "homing"},
		{Name: "external-position", Label: "External position", Help: "It comes from the aircraft's GPS"},
		{Name: "short", Label: "Short", Help: "The withdrawn short location format"},
		{Name: "test", Label: "Test", Help: "A code that is not for service", Headings: "test code"},
		{Name: "rls", Label: "RLS", Help: "It has the return link service", Headings: "return link"},
		{Name: "distress-tracking", Label: "Distress tracking", Help: "It is an ELT(DT)", Headings: "elt(dt)"},
	}},
	{"Readings", jobs, 0, append(readingFields(),
		&Field{Name: Attenuation, Label: "Attenuation", Value: "DB", Help: "Of the pad that power is read through",
			slot: kept(pad, func(w *Work) *float64 { return &w.Attenuation }, func(s *settings) *float64 { return &s.Devices.Attenuation })},
		&Field{Name: "over-air", Label: "Over the air", Help: "Power came by antenna: record it only", slot: into(yes, func(w *Work) *bool { return &w.OverAir })},
		&Field{Name: "channel", Label: "Channel", Value: "CHANNEL", Help: "A letter or MHz, if not the nearest",
			slot: into(plain(limits.ParseChannel), func(w *Work) *limits.Channel { return &w.Channel })},
	)},
	{"Devices", hearing, Standing, []*Field{
		{Name: Programmer, Label: "Programmer", Value: "DEVICE", Help: "What writes the code", Takes: writing, Leads: writing,
			slot: kept(text, func(w *Work) *string { return &w.Setup.Programmer }, func(s *settings) *string { return &s.Devices.Programmer })},
		{Name: Tester, Label: "Tester", Value: "DEVICE", Help: "What hears, if not the programmer", Leads: hearing &^ writing, Traits: Own,
			slot: kept(text, func(w *Work) *string { return &w.Setup.Tester }, func(s *settings) *string { return &s.Devices.Tester })},
		{Name: Meter, Label: "Meter", Value: "METER", Help: "Takes the power: tinysa:PORT, rigol:HOST, siglent:HOST, mini-circuits:HOST or none", Takes: jobs,
			slot: kept(text, func(w *Work) *string { return &w.Setup.Meter }, func(s *settings) *string { return &s.Devices.Meter })},
		{Name: "burst-only", Label: "Burst only", Help: "Spare the second self-test, in which the meter takes the homer", Takes: jobs,
			slot: into(yes, func(w *Work) *bool { return &w.BurstOnly })},
		{Name: "old", Label: "Old ID", Value: "ID", Help: "Before a guided write", Takes: writing, Traits: Own,
			slot: into(held, func(w *Work) *frame.Message { return &w.Setup.Old })},
		{Name: "baud", Label: "Baud", Value: "RATE", Help: "If it is not to be found by listening",
			slot: kept(baud, func(w *Work) *int { return &w.Setup.Baud }, func(s *settings) *int { return &s.Devices.Baud })},
		{Name: "profile", Label: "Profile", Value: "FILE", Help: "Describes an instrument's commands", Traits: Path,
			slot: kept(profileFile, func(w *Work) *string { return &w.Setup.Profile }, func(s *settings) *string { return &s.Devices.Profile })},
		{Name: "trace", Label: "Trace", Value: "FILE", Help: "To add the ports' traffic to", Traits: Path, slot: into(traceFile, func(w *Work) *string { return &w.Setup.Trace })},
		{Name: SimFault, Label: "Simulator fault", Value: "NAME", Help: "To see a job go wrong", Choices: names(simulator.Faults()), Blank: "none",
			slot: into(plain(simulator.ParseFault), func(w *Work) *simulator.Fault { return &w.Setup.Fault })},
	}},
	{"The radio", hearing, Standing, []*Field{
		{Name: "rate", Label: "Sample rate", Value: "HZ", Help: "Where a file does not say", slot: into(hertz, func(w *Work) *float64 { return &w.Setup.Radio.Rate })},
		{Name: "center", Label: "Tuning", Value: "HZ", Help: "Of I/Q samples", slot: into(hertz, func(w *Work) *float64 { return &w.Setup.Radio.Center })},
		{Name: "format", Label: "Sample format", Value: "FORMAT", Help: "Where a file's ending does not say: cu8, cs8, cs16 or cf32",
			slot: into(text, func(w *Work) *string { return &w.Setup.Radio.Format })},
		{Name: "clock-ppm", Label: "Clock ppm", Value: "PPM", Help: "How good the radio's clock is, so that frequency can be judged",
			slot: kept(ppm, func(w *Work) *float64 { return &w.Setup.Radio.ClockPPM }, func(s *settings) *float64 { return &s.Devices.ClockPPM })},
		{Name: "gain", Label: "Gain", Value: "DB", Help: "An RTL-SDR's, if not its lowest", slot: into(gain, func(w *Work) **float64 { return &w.Setup.Radio.Gain })},
		{Name: "homer-signal", Label: "Homer radio", Value: "RADIO", Help: "Measures the homer after the burst: rtlsdr, soundcard, audio:, iq: or rtltcp:", Takes: jobs,
			slot: into(text, func(w *Work) *string { return &w.Setup.Homer })},
		{Name: "homer-center", Label: "Homer tuning", Value: "HZ", Help: "Of that radio", Takes: jobs, slot: into(hertz, func(w *Work) *float64 { return &w.Setup.HomerCenter })},
	}},
	{"The shop", jobs, Standing, []*Field{
		{Name: "shop", Label: "Shop", Value: "NAME", Help: "Its name", Traits: Prose,
			slot: usual(text, func(w *Work) *string { return &w.Details.Shop.Name }, func(s *settings) *string { return &s.Name })},
		{Name: "approval", Label: "Approval", Value: "NUMBER", Help: "Its approval number, if any", Traits: Prose,
			slot: usual(text, func(w *Work) *string { return &w.Details.Shop.Approval }, func(s *settings) *string { return &s.Approval })},
		{Name: "logo", Label: "Logo", Value: "FILE", Help: "A JPEG or PNG file, for records", Traits: Path,
			slot: kept(logo, func(w *Work) *string { return &w.logo }, func(s *settings) *string { return &s.Logo })},
		{Name: "instrument", Label: "Instrument", Value: "NAME", Help: "Maker and model, for the record", Traits: Prose,
			slot: kept(text, func(w *Work) *string { return &w.instrument.Name }, func(s *settings) *string { return &s.tester.Name })},
		{Name: "instrument-serial", Label: "Its serial", Value: "SERIAL", Help: "That instrument's", Traits: Prose,
			slot: kept(text, func(w *Work) *string { return &w.instrument.Serial }, func(s *settings) *string { return &s.tester.Serial })},
		{Name: "calibrated", Label: "Calibrated", Value: "DATE", Help: "Such as 2026-03-31",
			slot: kept(past, func(w *Work) *calendar.Date { return &w.instrument.Calibrated }, func(s *settings) *calendar.Date { return &s.tester.Calibrated })},
		{Name: "calibration-due", Label: "Next due", Value: "DATE", Help: "A job warns after this date",
			slot: kept(coming, func(w *Work) *calendar.Date { return &w.instrument.CalibrationDue }, func(s *settings) *calendar.Date { return &s.tester.CalibrationDue })},
		{Name: "copy", Label: "Further copy", Help: "A folder on another disk, to keep every record in too", Value: "FOLDER", Takes: saving, Traits: Path,
			slot: kept(existing, func(w *Work) *string { return &w.copy }, func(s *settings) *string { return &s.copy })},
	}},
	{"Paper", jobs, Standing, []*Field{
		{Name: "pdf", Label: "PDF", Value: "FILE", Help: "To write the record to", Leads: jobs, Traits: Path | Own, slot: into(pdfFile, func(w *Work) *string { return &w.pdf })},
		{Name: PaperSize, Label: "Paper", Value: "SIZE", Help: "For printed records", Choices: names([]paper.Size{paper.A4, paper.Letter}), Blank: "usual",
			slot: usual(plain(paper.ParseSize), func(w *Work) *paper.Size { return &w.paper.Size }, func(s *settings) *paper.Size { return (*paper.Size)(&s.Paper) })},
		{Name: "print", Label: "Print", Help: "Send the record to the printer", slot: into(yes, func(w *Work) *bool { return &w.print })},
		{Name: "printer", Label: "Printer", Value: "NAME", Help: "To send it to, if not the usual one", Traits: Prose, slot: into(text, func(w *Work) *string { return &w.printer })},
	}},
}

var stages = []bench.Stage{bench.OnBench, bench.Installed}
