package frame

import (
	"slices"

	"beaconbench/internal/tables/fieldid"
)

// What comes before and after a first-generation identity: C/S T.001 Annex A.

var head = []field{
	{1, 15, "Bit sync", fixed("111111111111111")},
	{16, 24, "Frame sync", frameSync},
	{25, 25, "Format", named("short message", "long message")},
	{26, 26, "Protocol flag", named("location protocol", "user protocol")},
	{27, 36, "Country", country},
}

var frameSync = codec{
	explain: func(r raw) string {
		switch r.n {
		case syncNormal:
			return "normal"
		case syncTest:
			return "self-test"
		}
		return "damaged (" + r.String() + ")"
	},
	check: func(r raw) oddity {
		if r.n != syncNormal && r.n != syncTest {
			return fault("is neither normal nor self-test")
		}
		return oddity{}
	},
}.starting(syncNormal)

func isLong(c Code) bool  { return c.Format == FormatLong }
func isShort(c Code) bool { return c.Format == FormatShort }

var (
	positionSource = named("external", "internal").as(fieldid.PositionSource).
			flag(func(c *Code) *bool { return &c.External }, false)
	emergencyFlag = noYes.as(fieldid.EmergencyFlag)
	activation    = named("manual only", "manual or automatic").as(fieldid.Activation).
			flag(func(c *Code) *bool { return &c.ManualOnly }, false)
)

// A2.9 and A3.3.4.
var (
	userFamily = userFamilyWith(
		field{109, 109, "Fire", emergencyFlag},
		field{110, 110, "Medical help needed", emergencyFlag},
		field{111, 111, "Disabled", emergencyFlag},
		field{112, 112, "Spare", zeros})
	maritimeFamily = userFamilyWith(
		field{109, 112, "Nature of distress", named("unspecified", "fire or explosion", "flooding", "collision",
			"grounding", "listing, in danger of capsizing", "sinking", "disabled and adrift", "abandoning ship").as(fieldid.NatureOfDistress)})
)

func userFamilyWith(emergency ...field) family {
	flags := []field{
		{107, 107, "Emergency code present", noYes.as(fieldid.EmergencyPresent)},
		{108, 108, "Activation", activation},
	}
	return family{head: head, grid: &userGrid, usual: FormatShort, other: FormatLong, rest: []layout{
		when(pattern{25: "0", 107: "1"}, slices.Concat(flags, emergency)...).only(never),
		when(pattern{25: "0"}, slices.Concat(flags, []field{{109, 112, "National use", nationalBits}})...).only(isShort),
		when(pattern{25: "1"}, slices.Concat([]field{{107, 107, "Position source", positionSource}}, userGrid.coarseFields())...),
	}}
}

// A2.7 and A2.8. The long forms are read but not written: their PDF-2 has no
// default, and zeros there could not be told from filler.
var (
	nationalUserFamily = opaqueFamily("National use", nationalBits, 132)
	spareFamily        = opaqueFamily("Data", bitString, 132)
	// An orbitography beacon sends data where others have BCH-2.
	orbitographyFamily = opaqueFamily("National use", nationalBits, lastLong)
)

func opaqueFamily(name string, bits codec, last int) family {
	return family{head: head, usual: FormatShort, rest: []layout{
		when(pattern{25: "0"}, field{107, 112, name, bits}),
		when(pattern{25: "1"}, field{107, last, name, bits}).only(never),
	}}
}

// A3.3.5. The short form left the standard in 2007, and what is known of its
// last bits rests on decoders' code, so they are never a fault.
var (
	standardFamily     = standardFamilyWith(homer)
	shipSecurityFamily = standardFamilyWith(homer.odd(warning("a ship security beacon must not have a homer"), 1))
)

func standardFamilyWith(homer codec) family {
	form := func(flag string, lead codec, offsets []field) layout {
		return when(pattern{25: flag}, slices.Concat(standardGrid.coarseFields(), []field{
			{107, 110, "Fixed bits", lead},
			{111, 111, "Position source", positionSource},
			{112, 112, "Homer", homer},
		}, offsets)...)
	}
	return family{head: head, grid: &standardGrid, usual: FormatLong, other: FormatShort, rest: []layout{
		form("1", fixed("1101"), standardGrid.offsetFields()).only(isLong),
		form("0", expected("1101"), nil),
	}}
}

// A3.3.6.
var nationalFamily = family{head: head, grid: &nationalGrid, usual: FormatLong, other: FormatShort, rest: []layout{
	nationalForm(pattern{25: "1", 110: "1"}, fixed("110"),
		append(nationalGrid.offsetFields(), field{127, 132, "National use", nationalBits})).only(isLong),
	nationalForm(pattern{25: "1"}, fixed("110"), []field{{113, 132, "National use", nationalBits}}).only(never),
	nationalForm(pattern{25: "0"}, expected("110"), nil),
}}

func nationalForm(p pattern, lead codec, last []field) layout {
	return when(p, slices.Concat(nationalGrid.coarseFields(), []field{
		{107, 109, "Fixed bits", lead},
		{110, 110, "Additional data", named("national use", "position offsets").starting(1)},
		{111, 111, "Position source", positionSource},
		{112, 112, "Homer", homer},
	}, last)...)
}

// longOnly is what follows the identity in a protocol that never had a short form.
var longOnly = when(pattern{25: "0"}, append(halfDegreeGrid.coarseFields(), field{107, 112, "Data", codec{
	explain: raw.String,
	check:   func(raw) oddity { return fault("this protocol has no short form") },
}})...).only(never)

var returnLinkKinds = named("", "manually generated (Type-2)", "automatic (Type-1)", "Type-1 and Type-2").
	odd(fault("an RLS beacon must accept one kind"), 0).starting(0b10).as(fieldid.ReturnMessagesAccepted)

var returnLinkProvider = named("", "Galileo", "GLONASS", "BDS").starting(1).as(fieldid.ReturnLinkProvider)

// A3.3.7.
var rlsFamily = family{head: head, grid: &halfDegreeGrid, usual: FormatLong, rest: []layout{
	when(pattern{25: "1"}, slices.Concat(halfDegreeGrid.coarseFields(), []field{
		{107, 107, "Position source", positionSource},
		{108, 108, "Homer", homer},
		{109, 110, "Return messages accepted", returnLinkKinds},
		{111, 111, "Type-1 received", noYes},
		{112, 112, "Type-2 received", noYes},
		{113, 114, "RLS provider", returnLinkProvider},
	}, halfDegreeGrid.offsetFields())...),
	longOnly,
}}

var lastActivation = named("manual", "automatic, by the beacon", "automatic, by external means")

// A3.3.8. Cancellation is tried first: it would otherwise read as 125° S 253° W.
var trackingFamily = family{head: head, grid: &halfDegreeGrid, usual: FormatLong, rest: []layout{
	when(pattern{25: "1", 67: "111111010" + "1111111010"},
		field{67, 85, "Cancellation", means("the alert is cancelled", func(c *Code) { c.Cancellation = true })},
		field{107, 114, "Fixed bits", fixed("00111100")},
		field{115, 132, "Fixed bits", fixed("011110000" + "011110000")}).only(func(c Code) bool { return c.Cancellation }),
	trackingForm(pattern{25: "1", 113: "00" + "000"},
		field{113, 117, "Rotating field", says("operator designator")},
		field{118, 132, "Operator", operator}).only(func(c Code) bool { return c.Operator != "" && !trackedByOperator(c) }),
	trackingForm(pattern{25: "1", 113: "00"},
		field{113, 117, "Rotating field", named()},
		field{118, 132, "Data", bitString}).only(never),
	trackingForm(pattern{25: "1"}, append([]field{
		{113, 114, "Position age", named("", "over 60 s, or none", "2 to 60 s", "at most 2 s").starting(0b01)},
	}, halfDegreeGrid.offsetFields()...)...),
	longOnly,
}}

func trackingForm(p pattern, last ...field) layout {
	return when(p, slices.Concat(halfDegreeGrid.coarseFields(), []field{
		{107, 108, "Activation", lastActivation},
		{109, 112, "Altitude", named("up to 400 m", "400-800 m", "800-1200 m", "1200-1600 m", "1600-2200 m",
			"2200-2800 m", "2800-3400 m", "3400-4000 m", "4000-4800 m", "4800-5600 m", "5600-6600 m", "6600-7600 m",
			"7600-8800 m", "8800-10000 m", "over 10000 m", "not available").starting(0b1111)},
	}, last)...)
}
