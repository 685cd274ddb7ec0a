package order

import (
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
)

// The fields that code refers to by name.
const (
	Mark                 = Name(encoder.Mark)
	Rules                = Name(encoder.Rules)
	Country              = Name(encoder.Country)
	BeaconKind           = Name(encoder.Kind)
	Unit                 = Name(encoder.Unit)
	TAC                  = Name(encoder.TAC)
	Expect          Name = "expect"
	From            Name = "from"
	BatteryExpiry   Name = "battery-expiry"
	Owner           Name = "owner"
	Reason          Name = "reason"
	WorkOrder       Name = "work-order"
	BeaconMaker     Name = "beacon-maker"
	BeaconModel     Name = "beacon-model"
	BeaconSerial    Name = "beacon-serial"
	Checklist       Name = "checklist"
	Programmer      Name = "programmer"
	Tester          Name = "tester"
	Meter           Name = "meter"
	Attenuation     Name = "attenuation"
	SimFault        Name = "fault"
	PaperSize       Name = "paper"
	AnswersFile     Name = "answers"
	Position        Name = "position"
	HomerSignal     Name = "homer-signal"
	Shop            Name = "shop"
	Approval        Name = "approval"
	Technician      Name = "technician"
	Certificate     Name = "certificate"
	CertificateKind Name = "certificate-kind"
	NewBattery      Name = "new-battery"
	Registered      Name = "registered"
	LabelID         Name = "label"
	Printer         Name = "printer"
	MMSI                 = Name(encoder.MMSI)
	CallSign             = Name(encoder.CallSign)
	Address              = Name(encoder.Address)
	TotalTime       Name = "total-time"
	ReleaseExpiry   Name = "release-expiry"
	LabelPaper      Name = "label-paper"
	LabelPrinter    Name = "label-printer"
	EntryWording    Name = "entry-wording"
	ReturnToService Name = "return-to-service"
	OldID           Name = "old"
	Shielded        Name = "shielded"
	Assign          Name = "assign"
	Speed           Name = "speed"
	Flashes         Name = "flashes"
	Directive       Name = "directive"
	Instrument      Name = "instrument"
	CalibrationDue  Name = "calibration-due"
)

// groups declares every field. Those of the equipment are in fieldsbench.go.
var groups = []*Group{
	{Title: "The aircraft", takenBy: coding, fields: aircraftFields},
	{Title: "The beacon", takenBy: selfTesting, fields: beaconFields},
	{Title: "For the record", takenBy: recording, traits: FreeText | Correctable, fields: recordFields},
	{Title: "The inspection", takenBy: selfTesting, fields: inspectionFields},
	{Title: "The self-test", takenBy: selfTesting, fields: selfTestFields},
	{Title: "Other codings", takenBy: coding, traits: Coded, fields: codingFields},
	{Title: "Readings", takenBy: selfTesting, fields: append(readingFields(), powerFields...)},
	{Title: "Devices", takenBy: hearing, traits: PerBench, fields: deviceFields},
	{Title: "The radio", takenBy: hearing, traits: PerBench, fields: radioFields},
	{Title: "The shop", takenBy: recording, traits: PerBench, fields: shopFields},
	{Title: "Paper", takenBy: recording, traits: PerBench, fields: paperFields},
}

var aircraftFields = []*Field{
	{
		Name: Mark, Label: "Tail number", Placeholder: "TAIL",
		Help:   "The aircraft's tail number",
		Traits: Coded | Identity,
		Headings: []string{
			"registration", "reg", "regn", "reg no", "reg mark", "registration mark", "registration number",
			"registration no", "aircraft registration", "aircraft reg", "registration marks",
			"registration nr", "reg nr", "aircraft mark", "aircraft registration mark", "a/c registration",
			"tail nr", "a/c reg", "tail", "tail number", "tail no", "n-number", "immatriculation",
			"kennzeichen", "registrering", "rejestracja", "бортовой номер", "אות קריאה",
		},
		takenBy: coding | recording,
		usualIn: coding | recording,
	},
	{
		Name: Expect, Label: "Expected ID", Placeholder: "ID",
		Help:    "The hex ID to expect, instead of aircraft details",
		Traits:  Identity,
		takenBy: comparing,
		usualIn: comparing,
		binding: jobField(expectedID, func(v *values) *frame.ID { return &v.job.Expect }),
	},
	{
		Name: Address, Label: "Address", Placeholder: "ADDRESS",
		Help:   "24-bit address, in hex or octal",
		Traits: Coded | Identity,
		Headings: []string{
			"mode s", "mode s code", "mode s address", "mode s hex", "mode s code hex", "icao address",
			"icao hex", "icao 24", "icao 24-bit address", "24-bit", "24-bit address", "24-bit code",
			"aircraft address", "hex address", "address hex",
		},
		takenBy: coding | examining,
		usualIn: coding,
	},
	{
		Name: Rules, Label: "Country rules", Placeholder: "COUNTRY",
		Help:     "Country of registration, by name or ISO letters",
		Traits:   Coded,
		Headings: []string{"country rules", "national rules", "state of registry", "iso"},
		takenBy:  coding | recording,
		usualIn:  coding | erasing,
		binding: savedField(rulesName,
			func(v *values) *string { return &v.rulesISO },
			func(s *settings) *string { return &s.Rules }),
	},
	{
		Name: BeaconKind, Label: "Beacon type", Placeholder: "KIND",
		Help:     "Type of beacon; the default is a fixed ELT",
		Choices:  beacon.Names(beacon.Kinds),
		Traits:   Coded,
		Headings: []string{"beacon kind", "elt kind", "beacon type", "elt type"},
		takenBy:  coding | examining | removing,
		usualIn:  coding | examining | removing,
	},
	{
		Name: Unit, Label: "Unit", Placeholder: "N",
		Help:     "Its number on board; the first is 1",
		Traits:   Coded | PerBeacon,
		Headings: []string{"unit number", "unit no", "elt number", "elt no", "elt unit"},
		takenBy:  coding | examining | removing,
		usualIn:  coding,
	},
	{
		Name: "gps", Label: "GPS",
		Help:     "The beacon sends its position",
		Traits:   Coded,
		Headings: []string{"gnss", "has gps"},
		usualIn:  coding,
	},
	{
		Name: From, Label: "Old code", Placeholder: "HEX",
		Help:    "An ID or a message to start from",
		Traits:  PerBeacon,
		takenBy: recoding,
		usualIn: recoding,
		binding: jobField(oldCode, func(v *values) *frame.Message { return &v.job.From }),
	},
}

var beaconFields = []*Field{
	{
		Name: BeaconSerial, Label: "Beacon serial", Placeholder: "SERIAL",
		Help:   "Serial number on the beacon's label",
		Traits: FreeText | Correctable | PerBeacon,
		Headings: []string{
			"beacon serial number", "beacon serial no", "beacon s/n", "elt serial", "elt serial number",
			"elt serial no", "elt s/n", "plb serial", "plb s/n", "case serial",
		},
		takenBy: recording,
		usualIn: examining | removing | writing,
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.BeaconSerial }),
	},
	{
		Name: BeaconModel, Label: "Beacon model", Placeholder: "MODEL",
		Help:     "Model on the beacon's label",
		Traits:   FreeText | Correctable,
		Headings: []string{"model", "elt model"},
		takenBy:  recording,
		usualIn:  examining | removing | writing,
		binding:  jobField(asTyped, func(v *values) *string { return &v.job.Details.BeaconModel }),
	},
	{
		Name: LabelID, Label: "Label ID", Placeholder: "ID",
		Help:   "Hex ID on the beacon's label",
		Traits: PerBeacon,
		binding: jobField(using(frame.ParseIDAsWritten),
			func(v *values) *frame.ID { return &v.job.Details.Label }),
	},
	{
		Name: Registered, Label: "Registered ID", Placeholder: "ID",
		Help:    "From the beacon registry, never from the beacon",
		Traits:  PerBeacon,
		usualIn: examining,
		binding: jobField(using(frame.ParseIDAsWritten),
			func(v *values) *frame.ID { return &v.job.Details.Registered }),
	},
	{
		Name: "registered-on", Label: "Registered on", Placeholder: "DATE",
		Help:    "Date of registration or last renewal",
		Traits:  PerBeacon,
		binding: jobField(pastDate, func(v *values) *calendar.Date { return &v.job.Details.RegisteredOn }),
	},
	{
		Name: NewBattery, Label: "New battery",
		Help:    "The battery was replaced in this job, before the self-test",
		Traits:  PerBeacon,
		takenBy: mayChangeBattery,
		usualIn: examining,
		binding: jobField(yesOrNo, func(v *values) *bool { return &v.job.Details.NewBattery }),
	},
	{
		Name: BatteryExpiry, Label: "Battery expiry", Placeholder: "DATE",
		Help:    "Expiry date, as YYYY-MM or YYYY-MM-DD",
		Traits:  Correctable | PerBeacon,
		usualIn: examining,
		binding: jobField(comingDate, func(v *values) *calendar.Date { return &v.job.Details.BatteryExpiry }),
	},
	{
		Name: "battery-part", Label: "Battery part no.", Placeholder: "NUMBER",
		Help:    "The battery's part number",
		Traits:  FreeText | Correctable | PerBeacon,
		usualIn: examining,
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.BatteryPart }),
	},
	{
		Name: ReleaseExpiry, Label: "Release expiry", Placeholder: "DATE",
		Help:    "The date on an EPIRB's hydrostatic release",
		Traits:  PerBeacon,
		binding: jobField(comingDate, func(v *values) *calendar.Date { return &v.job.Details.ReleaseExpiry }),
	},
	{
		Name: Flashes, Label: "Flashes", Placeholder: "N",
		Help:    "What the beacon's light or buzzer signalled, as 6 or 3+1",
		Traits:  PerBeacon,
		binding: jobField(flashes, func(v *values) *string { return &v.job.Details.Flashes }),
	},
	{
		Name: Directive, Label: "Directive", Placeholder: "AD=ANSWER",
		Help:    "As 2017-16-01=done; or n/a or open, with any note after a comma",
		Traits:  Repeatable | PerBeacon,
		binding: customField(addDirective),
	},
	{
		Name: "photo", Label: "Photograph", Placeholder: "FILE",
		Help:    "A JPEG or PNG file",
		Traits:  Path | Repeatable | PerBeacon,
		binding: customField(addPhoto),
	},
}

var recordFields = []*Field{
	{
		Name: BeaconMaker, Label: "Manufacturer", Placeholder: "NAME",
		Help:    "Manufacturer on the beacon's label",
		usualIn: removing,
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.BeaconMaker }),
	},
	{
		Name: Owner, Label: "Owner", Placeholder: "NAME",
		Help:     "The aircraft's owner",
		Headings: []string{"owner name", "customer"},
		usualIn:  examining,
		binding:  jobField(asTyped, func(v *values) *string { return &v.job.Details.Owner }),
	},
	{
		Name: "phone", Label: "Owner's phone", Placeholder: "NUMBER",
		Help:    "Number to call when work is due",
		usualIn: examining,
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.Phone }),
	},
	{
		Name: "email", Label: "Owner's e-mail", Placeholder: "ADDRESS",
		Help:    "Address to write to when work is due",
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.Email }),
	},
	{
		Name: "aircraft-type", Label: "Aircraft type", Placeholder: "TYPE",
		Help:    "The aircraft's make and model",
		usualIn: examining,
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.AircraftType }),
	},
	{
		Name: TotalTime, Label: "Total time", Placeholder: "HOURS",
		Help:    "The aircraft's total time in service, for the logbook entry",
		Traits:  PerBeacon,
		usualIn: examining | removing,
		binding: jobField(using(calendar.ParseHours), func(v *values) *string { return &v.job.Details.TotalTime }),
	},
	{
		Name: "vessel", Label: "Vessel name", Placeholder: "NAME",
		Help:    "For an EPIRB's papers",
		Traits:  PerBeacon,
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.VesselName }),
	},
	{
		Name: WorkOrder, Label: "Work order", Placeholder: "NUMBER",
		Help:    "The shop's work order number",
		usualIn: recording,
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.WorkOrder }),
	},
	{
		Name: Reason, Label: "Reason for work", Placeholder: "REASON",
		Help:    "Why the work was done",
		usualIn: removing,
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.Reason }),
	},
	{
		Name: Technician, Label: "Technician", Placeholder: "NAME",
		Help:    "The person who signs the record",
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.Technician }),
	},
	{
		Name: Certificate, Label: "Certificate", Placeholder: "NUMBER",
		Help:    "Certificate number, if not the one saved for this technician",
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.Certificate }),
	},
	{
		Name: CertificateKind, Label: "Certificate type", Placeholder: "KIND",
		Help:    "Type of certificate: A&P, IA, AME or other",
		binding: jobField(asTyped, func(v *values) *string { return &v.job.Details.CertificateKind }),
	},
}

var inspectionFields = []*Field{
	{
		Name: Checklist, Label: "Checklist", Placeholder: "NAME",
		Help:    "Checklist to answer after the self-test",
		Blank:   "none",
		Traits:  Repeatable,
		takenBy: notPerforming,
		usualIn: coding | examining,
		binding: customField(addChecklists),
	},
	{
		Name: AnswersFile, Label: "Answers", Placeholder: "FILE",
		Help:    "File with the checklist answers; - is standard input",
		Traits:  Path | PerBeacon,
		binding: jobField(asTyped, func(v *values) *string { return &v.answersFile }),
	},
	{
		Name: "stage", Label: "Stage", Placeholder: "STAGE",
		Help:    "Where the beacon is during the test",
		Choices: names(stages),
		binding: jobField(oneOf(stages), func(v *values) *bench.Stage { return &v.job.Details.Stage }),
	},
}

var codingFields = []*Field{
	{
		Name: "protocol", Label: "Protocol", Placeholder: "PROTOCOL",
		Help:    "Protocol to use instead of the one that the rules choose",
		Choices: names(encoder.Protocols()),
	},
	{
		Name: Country, Label: "Country code", Placeholder: "N",
		Help:     "Three digits; without country rules, only C/S T.001 applies",
		Headings: []string{"country code", "mid"},
		takenBy:  coding | erasing,
	},
	{
		Name: "serial", Label: "Serial", Placeholder: "NUMBER",
		Help:     "The serial number to code into the ID",
		Traits:   Identity,
		Headings: []string{"serial to code", "coded serial", "c/s serial"},
	},
	{
		Name: TAC, Label: "TAC", Placeholder: "NUMBER",
		Help: "Type approval certificate number",
		Headings: []string{
			"tac number", "tac no", "type approval", "type approval number", "type approval certificate",
			"csta",
		},
	},
	{
		Name: "operator", Label: "Operator", Placeholder: "LETTERS",
		Help:     "The operator's three-letter ICAO designator",
		Traits:   Identity,
		Headings: []string{"operator designator", "operator code", "designator", "3ld"},
		takenBy:  coding | examining,
	},
	{
		Name: "operator-serial", Label: "Operator serial", Placeholder: "NUMBER",
		Help:   "The operator's serial number; second generation only",
		Traits: Identity,
	},
	{
		Name: MMSI, Label: "MMSI", Placeholder: "DIGITS",
		Help:    "The ship's nine-digit MMSI",
		Traits:  Identity,
		takenBy: coding | examining | removing,
	},
	{
		Name: "ais", Label: "AIS identity", Placeholder: "IDENTITY",
		Help:     "The EPIRB's AIS identity, 974xxyyyy",
		Traits:   Identity,
		Headings: []string{"ais id", "ais identity", "epirb-ais"},
	},
	{
		Name: CallSign, Label: "Call sign", Placeholder: "SIGN",
		Help:     "The ship's radio call sign",
		Traits:   Identity,
		Headings: []string{"radio call sign"},
		takenBy:  coding | examining | removing,
	},
	{
		Name: "homer", Label: "Homer", Placeholder: "HOMER",
		Help:     "Homing transmitter; the default is 121.5 MHz",
		Choices:  []string{"121.5", "none", "sart", "other"},
		Headings: []string{"homing"},
	},
	{Name: "external-position", Label: "External position", Help: "The position comes from the aircraft's GPS"},
	{Name: "short", Label: "Short", Help: "Use the withdrawn short location format"},
	{Name: "test", Label: "Test", Help: "A test code, not for service", Headings: []string{"test code"}},
	{Name: "rls", Label: "RLS", Help: "The beacon has the return link service", Headings: []string{"return link"}},
	{
		Name: "distress-tracking", Label: "Distress tracking",
		Help:     "The beacon is an ELT(DT)",
		Headings: []string{"elt(dt)"},
	},
}
