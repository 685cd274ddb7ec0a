package frame

import (
	"slices"

	"beaconbench/internal/tables/fieldid"
)

// The first-generation protocols: C/S T.001 Annex A. The bits that follow each
// identity are in families.go.

func firstIdentities() []identity {
	return slices.Concat(userIdentities(), serialIdentities(), locationIdentities(), rlsIdentities(), trackingIdentities(),
		[]identity{
			{Spare, "spare", &spareFamily, when(pattern{26: "1"},
				field{37, 39, "Protocol", unassigned},
				field{40, 85, "Data", bitString}).only(never)},
			{Spare, "spare", &spareFamily, when(pattern{26: "0"},
				field{37, 40, "Protocol", unassigned},
				field{41, 85, "Data", bitString}).only(never)},
		})
}

// user describes a protocol whose bit 26 is 1. Its code starts at bit 37.
func user(p Protocol, title, code string, f *family, fields ...field) identity {
	return coded(p, title, f, pattern{26: "1", 37: code}, field{37, 39, "Protocol", says(title)}, fields)
}

// location describes a protocol whose bit 26 is 0. Its code starts at bit 37.
func location(p Protocol, title, code string, f *family, fields ...field) identity {
	return coded(p, title, f, pattern{26: "0", 37: code}, field{37, 40, "Protocol", says(title)}, fields)
}

func coded(p Protocol, title string, f *family, code pattern, first field, fields []field) identity {
	return identity{p, title, f, when(code, append([]field{first}, fields...)...)}
}

func (id identity) only(wanted func(Code) bool) identity {
	id.wanted = wanted
	return id
}

// A2.2 to A2.4, and A2.6 to A2.8.
func userIdentities() []identity {
	return []identity{
		user(AviationUser, "aviation user", "001", &userFamily,
			field{40, 81, "Mark", mark},
			field{82, 83, "ELT number", number},
			field{84, 85, "Homer", homer}),
		user(MaritimeUser, "maritime user", "010", &maritimeFamily,
			field{40, 75, "MMSI or call sign", mmsiOrCallSign},
			field{76, 81, "Beacon number", shipNumber},
			field{82, 83, "Fixed bits", fixed("00")},
			field{84, 85, "Homer", homer}),
		user(CallSignUser, "radio call sign user", "110", &maritimeFamily,
			field{40, 75, "Call sign", callSignBCD},
			field{76, 81, "Beacon number", shipNumber},
			field{82, 83, "Fixed bits", fixed("00")},
			field{84, 85, "Homer", homer}),
		user(TestUser, "test user", "111", &userFamily,
			field{40, 85, "Test data", nationalUse}),
		user(NationalUser, "national user", "100", &nationalUserFamily,
			field{40, 85, "National use", nationalUse}),
		user(Orbitography, "orbitography", "000", &orbitographyFamily,
			field{40, 85, "Orbitography data", nationalUse}),
	}
}

// A2.5.
func serialIdentities() []identity {
	bySerial := []field{{44, 63, "Serial number", serialFromZero}, {64, 73, "National use", nationalBits}}
	byAddress := []field{{44, 67, "Aircraft address", address}, {68, 73, "ELT number", number}}
	byOperator := []field{{44, 61, "Operator", operator}, {62, 73, "Serial number", serialFromOne}}
	return slices.Concat(
		serialUser(SerialUserELT, "ELT", "000", &userFamily, bySerial),
		serialUser(SerialUserAddress, "ELT by address", "011", &userFamily, byAddress),
		serialUser(SerialUserOperator, "ELT by operator", "001", &userFamily, byOperator),
		serialUser(SerialUserEPIRBFloatFree, "float-free EPIRB", "010", &maritimeFamily, bySerial),
		serialUser(SerialUserEPIRB, "EPIRB", "100", &maritimeFamily, bySerial),
		serialUser(SerialUserPLB, "PLB", "110", &userFamily, bySerial),
		[]identity{user(Spare, "spare", "011", &spareFamily,
			field{40, 42, "Beacon type", unassigned},
			field{43, 85, "Data", bitString}).only(never)},
	)
}

// serialUser returns a serial user protocol with a TAC, and without.
func serialUser(p Protocol, beacon, code string, f *family, middle []field) []identity {
	variant := func(hasTAC string, last field) identity {
		return user(p, "serial user, "+beacon, "011"+code+hasTAC, f, slices.Concat(
			[]field{{40, 42, "Beacon type", says(beacon)}, {43, 43, "TAC present", noYes}},
			middle,
			[]field{last, {84, 85, "Homer", homer}})...)
	}
	return []identity{
		variant("1", field{74, 83, "TAC", tac}).only(func(c Code) bool { return c.TAC != 0 }),
		variant("0", field{74, 83, "National use", nationalBits}),
	}
}

// A3.3.5 and A3.3.6.
func locationIdentities() []identity {
	byTAC := []field{{41, 50, "TAC", tac}, {51, 64, "Serial number", serialFromOne}}
	national := field{41, 58, "National number", serialFromZero}
	return []identity{
		location(StandardAddress, "standard location, ELT by address", "0011", &standardFamily,
			field{41, 64, "Aircraft address", address}),
		location(StandardELT, "standard location, ELT", "0100", &standardFamily, byTAC...),
		location(StandardOperator, "standard location, ELT by operator", "0101", &standardFamily,
			field{41, 55, "Operator", operator},
			field{56, 64, "Serial number", serialFromOne}),
		location(StandardMMSI, "standard location, EPIRB by MMSI", "0010", &standardFamily,
			field{41, 60, "MMSI, last six digits", mmsiTail},
			field{61, 64, "Beacon number", number}),
		location(StandardEPIRB, "standard location, EPIRB", "0110", &standardFamily, byTAC...),
		location(StandardPLB, "standard location, PLB", "0111", &standardFamily, byTAC...),
		location(StandardShipSecurity, "standard location, ship security", "1100", &shipSecurityFamily,
			field{41, 60, "MMSI, last six digits", mmsiTail},
			field{61, 64, "Fixed bits", fixed("0000")}),
		location(StandardTest, "standard location, test", "1110", &standardFamily,
			field{41, 64, "Test data", nationalUse}),
		location(NationalELT, "national location, ELT", "1000", &nationalFamily, national),
		location(NationalEPIRB, "national location, EPIRB", "1010", &nationalFamily, national),
		location(NationalPLB, "national location, PLB", "1011", &nationalFamily, national),
		location(NationalTest, "national location, test", "1111", &nationalFamily, national),
	}
}

// A3.3.7. Ones in bits 43-46 select the MMSI variant, so it comes first.
func rlsIdentities() []identity {
	const title = "return link service"
	type kind struct {
		code, name string
		beacon     Beacon
		number     int
		series     TAC
	}
	beaconType := func(k kind) field {
		return field{41, 42, "Beacon type", means(k.name, func(c *Code) {
			c.Beacon, c.Number, c.Test = k.beacon, k.number, k.beacon == ""
		})}
	}
	is := func(k kind, byMMSI bool) func(Code) bool {
		return func(c Code) bool {
			if c.Test {
				c.Beacon = ""
			}
			return c.Beacon == k.beacon && c.Number == k.number && c.Test == (k.beacon == "") && (c.MMSI != 0) == byMMSI
		}
	}
	var all []identity
	for _, k := range []kind{{"00", "first EPIRB", BeaconEPIRB, 0, 0}, {"01", "second EPIRB", BeaconEPIRB, 1, 0}, {"10", "PLB", BeaconPLB, 0, 0}, {"11", "test", "", 0, 0}} {
		all = append(all, location(RLS, title, "1101"+k.code+"1111", &rlsFamily,
			beaconType(k),
			field{43, 46, "Identity type", says("MMSI")},
			field{47, 66, "MMSI, last six digits", mmsiTail}).only(is(k, true)))
	}
	for _, k := range []kind{{"00", "ELT", BeaconELT, 0, 2000}, {"01", "EPIRB", BeaconEPIRB, 0, 1000}, {"10", "PLB", BeaconPLB, 0, 3000}, {"11", "test", "", 0, 0}} {
		all = append(all, location(RLS, title, "1101"+k.code, &rlsFamily,
			beaconType(k),
			field{43, 52, "TAC", rlsTAC(k.series)},
			field{53, 66, "Serial number", serialFromOne}).only(is(k, false)))
	}
	return all
}

// A3.3.8.
func trackingIdentities() []identity {
	const title = "distress-tracking ELT"
	identityType := field{41, 42, "Identity type", named("aircraft address", "operator and serial", "TAC and serial").odd(fault("this value is reserved"), 0b11)}
	test := func(bits string) identity {
		return coded(ELTDT, title, &trackingFamily, pattern{26: "0", 37: "1001", 43: bits}, field{37, 40, "Protocol", says(title)},
			[]field{identityType, {43, 66, "Test coding", means("yes", testCoding).as(fieldid.TestCoding)}})
	}
	return []identity{
		test("000000000000000000000000").only(func(c Code) bool { return c.Test }),
		test("111111111111111111111111").only(never),
		location(ELTDT, title, "1001"+"01", &trackingFamily,
			identityType,
			field{43, 57, "Operator", operator},
			field{58, 66, "Serial number", serialFromOne}).only(trackedByOperator),
		location(ELTDT, title, "1001"+"10", &trackingFamily,
			identityType,
			field{43, 52, "TAC", tac},
			field{53, 66, "Serial number", serialFromOne}).only(func(c Code) bool { return c.Address == 0 && c.TAC != 0 }),
		location(ELTDT, title, "1001"+"00", &trackingFamily,
			identityType,
			field{43, 66, "Aircraft address", address}),
		location(ELTDT, title, "1001"+"11", &trackingFamily,
			identityType,
			field{43, 66, "Data", bitString}).only(never),
	}
}

func trackedByOperator(c Code) bool { return c.Address == 0 && c.TAC == 0 && c.Operator != "" }
