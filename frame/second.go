package frame

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/internal/tables/fieldid"
)

// The main field of a second-generation message: C/S T.018 Table 3.1.

var (
	// leadBits keeps the two bits that open the hex form. They are not sent: a
	// receiver sets them from the spreading code that it found.
	leadBits          = span{255, 256}
	secondCountryBits = span{31, 40}
)

var secondGrid = grid{
	lat: span{44, 66}, lon: span{67, 90}, stepBits: 15, perDegree: 1 << 15,
	noLat: 0b0_1111111_000001111100000, noLon: 0b0_11111111_111110000011111,
}

var secondFamily = family{
	head: []field{
		{1, 16, "TAC", secondTAC},
		{17, 30, "Serial number", serialFromZero},
		{31, 40, "Country", country},
		{41, 41, "Homer", anyHomer},
		{42, 42, "Return link", noYes.as(fieldid.ReturnLink).flag(func(c *Code) *bool { return &c.ReturnLink }, true)},
		{43, 43, "Test coding", noYes.as(fieldid.TestCoding).flag(func(c *Code) *bool { return &c.Test }, true)},
	},
	grid:  &secondGrid,
	usual: FormatLong, other: FormatShort,
	rest: rotatingFields(),
}

var secondTAC = codec{
	id:      fieldid.TAC,
	explain: tac.explain, load: tac.load, store: tac.store,
	check: func(r raw) oddity {
		if beacon, system := r.n >= 9998 && r.n <= 17999, r.n >= 65521; !beacon && !system {
			return warning("beacons have 10000 to 17999")
		}
		return oddity{}
	},
}

var operatorSerial = count("operator-serial", 1, func(c *Code) *int { return &c.OperatorSerial }).as(fieldid.OperatorSerial)

var anyHomer = codec{
	id:      fieldid.Homer,
	explain: named("none", "fitted").explain,
	load:    homer.load,
	store:   func(c Code, _ int) (uint64, error) { return bitOf(c.Homer != HomerNone), nil },
}

// secondPosition adds a second default to the grid's: with the hemisphere flag
// set, it says that the beacon can never have a position.
func secondPosition() []field {
	fields := secondGrid.coarseFields()
	for i, none := range []uint64{secondGrid.noLat, secondGrid.noLon} {
		plain, incapable := fields[i].codec, none|1<<(fields[i].span().width()-1)
		fields[i].codec = codec{
			explain: func(r raw) string {
				if r.n == incapable {
					return "default (no position capability)"
				}
				return plain.explain(r)
			},
			check: plain.odd(oddity{}, incapable).check,
			load: func(c *Code, r raw) {
				if r.n == incapable {
					c.Format = FormatShort
				}
			},
			store: func(c Code, _ int) (uint64, error) {
				if isShort(c) {
					return incapable, nil
				}
				return none, nil
			},
		}
	}
	return fields
}

func secondIdentities() []identity {
	vessel := func(code pattern, name string, wanted func(Code) bool, fields ...field) identity {
		kind := says(name)
		if name == "" {
			kind = unassigned
		}
		return coded(SecondGeneration, "second generation", &secondFamily, code, field{91, 93, "Vessel ID type", kind.as(fieldid.VesselIDType)}, fields).only(wanted)
	}
	return []identity{
		vessel(pattern{91: "100", 118: strings.Repeat("0", 15)}, "aircraft address",
			func(c Code) bool { return c.Address != 0 && c.Operator == "" },
			field{94, 117, "Aircraft address", address},
			field{118, 137, "Spare", zeros}),
		vessel(pattern{91: "100"}, "aircraft address", func(c Code) bool { return c.Address != 0 },
			field{94, 117, "Aircraft address", address},
			field{118, 132, "Operator", operator},
			field{133, 137, "Spare", zeros}),
		vessel(pattern{91: "011"}, "aircraft mark", func(c Code) bool { return c.Mark != "" },
			field{94, 135, "Mark", mark},
			field{136, 137, "Spare", zeros}),
		vessel(pattern{91: "101"}, "operator and serial", func(c Code) bool { return c.Operator != "" },
			field{94, 108, "Operator", operator},
			field{109, 120, "Operator's serial", operatorSerial},
			field{121, 137, "Spare", expected(strings.Repeat("1", 17))}),
		vessel(pattern{91: "001"}, "MMSI", func(c Code) bool { return c.MMSI != 0 || c.AIS != 0 },
			field{94, 123, "MMSI", wholeMMSI},
			field{124, 137, "EPIRB-AIS identity", aisIdentity}),
		vessel(pattern{91: "010"}, "radio call sign", func(c Code) bool { return c.CallSign != "" },
			field{94, 135, "Call sign", callSignLeft},
			field{136, 137, "Spare", zeros}),
		vessel(pattern{91: "000"}, "none", nil,
			field{94, 137, "National use", nationalBits}),
		vessel(pattern{91: "111", 43: "1"}, "system testing", never,
			field{94, 137, "Test data", bitString}),
		vessel(pattern{}, "", never,
			field{94, 137, "Data", bitString}),
	}
}

const (
	noMMSI      = 111111
	highestMMSI = 999_999_999
	noAIS       = 0b10101010101010
	aisTails    = 10_000
	aisSeries   = 974
)

// notAShip says what else an MMSI stands for, or "". C/S T.018 Table 3.1 allows
// a ship's, MIDxxxxxx, or that of a craft that belongs to one, 98MIDxxxx.
func notAShip(m MMSI) string {
	switch lead := Country(m / mmsiTails); {
	case m == noMMSI, lead.possible(), lead/10 == 98 && Country(m/aisTails%1000).possible():
		return ""
	case lead == 970, lead == 972, lead == aisSeries:
		return "is the identity of an AIS device, not of a ship"
	}
	return "is not a ship's MMSI, which begins with a country code, or with 98 and a country code"
}

var wholeMMSI = codec{
	id: fieldid.MMSI,
	explain: func(r raw) string {
		if r.n == noMMSI {
			return "none"
		}
		return fmt.Sprintf("%09d", r.n)
	},
	check: func(r raw) oddity {
		if r.n > highestMMSI {
			return fault("has more than nine digits")
		}
		return warning(notAShip(MMSI(r.n)))
	},
	load: func(c *Code, r raw) { c.MMSI = MMSI(r.n) },
	store: func(c Code, _ int) (uint64, error) {
		if c.MMSI == 0 {
			return noMMSI, nil
		}
		if what := notAShip(c.MMSI); what != "" {
			return 0, refuse("mmsi", "mmsi %09d %s. Enter the ship's MMSI", c.MMSI, what)
		}
		return uint64(c.MMSI), nil
	},
}

var aisIdentity = codec{
	explain: func(r raw) string {
		if r.n == noAIS {
			return "none"
		}
		return fmt.Sprintf("974xx%04d", r.n)
	},
	check: func(r raw) oddity {
		if r.n >= aisTails && r.n != noAIS {
			return warning("has more than four digits")
		}
		return oddity{}
	},
	load: func(c *Code, r raw) {
		if r.n < aisTails {
			c.AIS = aisSeries*mmsiTails + MMSI(r.n)
		}
	},
	store: func(c Code, _ int) (uint64, error) {
		switch {
		case c.AIS == 0:
			return noAIS, nil
		case c.AIS/mmsiTails != aisSeries:
			return 0, refuse("ais", "ais %09d is not an EPIRB's AIS identity, which begins with 974", c.AIS)
		}
		return uint64(c.AIS % aisTails), nil
	},
}

var secondBeacons = []Beacon{BeaconELT, BeaconEPIRB, BeaconPLB, BeaconELTDT}

var secondBeacon = func() codec {
	c := named("ELT", "EPIRB", "PLB", "ELT(DT)", "", "", "", "system beacon").as(fieldid.BeaconType)
	c.load = func(c *Code, r raw) {
		if r.n < uint64(len(secondBeacons)) {
			c.Beacon = secondBeacons[r.n]
		}
	}
	c.store = func(c Code, _ int) (uint64, error) {
		n := slices.Index(secondBeacons, c.Beacon)
		if n < 0 {
			return 0, missing(c, "kind")
		}
		if c.Beacon == BeaconELTDT && c.ReturnLink {
			return 0, refuse("rls", "an ELT(DT) never has the return link service")
		}
		return uint64(n), nil
	}
	return c
}()
