package frame

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/internal/tables/fieldid"
)

// The rotating fields of a second-generation message: C/S T.018 Tables 3.3 to
// 3.9. A message is written with the one that its self-test carries (Table 3.10).

func rotatingFields() []layout {
	rotating := func(code string, name codec, ending string, fields ...field) layout {
		return when(pattern{155: code}, slices.Concat(secondPosition(), []field{
			{138, 140, "Beacon type", secondBeacon},
			{141, 154, "Fixed bits", fixed(strings.Repeat(ending, 14))},
			{155, 158, "Rotating field", name.as(fieldid.RotatingField)},
		}, fields)...)
	}
	fix := named("no fix", "2D", "3D")
	batteryThirds := named("up to 33 %", "up to 66 %", "over 66 %", "not available").starting(0b11)
	batterySteps := named("up to 5 %", "up to 10 %", "up to 25 %", "up to 50 %", "up to 75 %", "over 75 %", "",
		"not available").starting(0b101)
	return []layout{
		rotating("1111", means("#15, cancellation", func(c *Code) { c.Cancellation = true }), "0",
			field{159, 200, "Fixed bits", fixed(strings.Repeat("1", 42))},
			field{201, 202, "Deactivation", named("", "automatic, by external means", "manual").starting(0b10)},
		).only(func(c Code) bool { return c.Cancellation }),
		rotating("0001", says("#1, in-flight emergency"), "1",
			field{159, 175, "Time of position", timeOfDay},
			field{176, 185, "Altitude", altitude},
			field{186, 189, "Trigger", named("", "manual, by the crew", "", "", "G-switch or deformation", "", "", "", "avionics").starting(1)},
			field{190, 191, "GNSS", fix},
			field{192, 193, "Battery left", batteryThirds.as(fieldid.BatteryLeft)},
			field{194, 202, "Spare", zeros},
		).only(func(c Code) bool { return c.Beacon == BeaconELTDT }),
		rotating("0010", says("#2, return link"), "1",
			field{159, 160, "Spare", zeros},
			field{161, 162, "Return messages accepted", returnLinkKinds},
			field{163, 166, "Spare", zeros},
			field{167, 169, "RLS provider", returnLinkProvider},
			field{170, 170, "Type-1 received", noYes.as(fieldid.ReturnMessageReceived)},
			field{171, 171, "Type-2 received", noYes.odd(warning("this value is reserved"), 1)},
			field{172, 191, "Return message", bitString.as(fieldid.ReturnMessage)},
			field{192, 202, "Spare", zeros},
		).only(func(c Code) bool { return c.ReturnLink }),
		rotating("0000", says("#0, objective requirements"), "1",
			field{159, 164, "Hours since activation", unsigned},
			field{165, 175, "Minutes since position", orUnknown(unsigned.explain, 11)},
			field{176, 185, "Altitude", altitude},
			field{186, 189, "HDOP", dilution},
			field{190, 193, "VDOP", dilution},
			field{194, 195, "Activation", lastActivation},
			field{196, 198, "Battery left", batterySteps.as(fieldid.BatteryLeft)},
			field{199, 200, "GNSS", fix},
			field{201, 202, "Spare", zeros}),
		rotating("0011", says("#3, national use"), "1",
			field{159, 202, "National use", bitString}).only(never),
		rotating("0100", says("#4, two-way communication"), "1",
			field{159, 161, "RLS provider", returnLinkProvider},
			field{162, 166, "Database version", unsigned},
			field{167, 167, "Type-3 received", noYes},
			field{168, 169, "Spare", zeros},
			field{170, 176, "Question A", unsigned},
			field{177, 180, "Answer A", unsigned},
			field{181, 187, "Question B", unsigned},
			field{188, 191, "Answer B", unsigned},
			field{192, 198, "Question C", unsigned},
			field{199, 202, "Answer C", unsigned}).only(never),
		rotating("", named(), "1",
			field{159, 202, "Spare", zeros}).only(never),
	}
}

// orUnknown is for a field of the given width in which all ones mean "not available".
func orUnknown(explain func(raw) string, width int) codec {
	return codec{explain: func(r raw) string {
		if r.n == ones(width) {
			return "not available"
		}
		return explain(r)
	}}.starting(ones(width))
}

// upTo returns c, which is [orUnknown], with a remark on any other value over highest.
func (c codec) upTo(highest uint64) codec {
	c.check = func(r raw) oddity {
		if r.n > highest && r.n != ones(r.width) {
			return warning("is out of range")
		}
		return oddity{}
	}
	return c
}

var (
	altitude  = orUnknown(func(r raw) string { return fmt.Sprintf("%d m", int(r.n)*16-400) }, 10)
	timeOfDay = orUnknown(func(r raw) string { return fmt.Sprintf("%02d:%02d:%02d UTC", r.n/3600, r.n/60%60, r.n%60) }, 17).upTo(86399)
	dilution  = named("up to 1", "up to 2", "up to 3", "up to 4", "up to 5", "up to 6", "up to 7", "up to 8", "up to 10",
		"up to 12", "up to 15", "up to 20", "up to 30", "up to 50", "over 50", "not available").starting(0b1111)
)
