package frame

import (
	"math"
	"slices"
	"strings"
	"testing"
)

var (
	positionA = &Position{43.5605, 1.480833}
	positionB = &Position{-33.856789, -70.654321}
)

// status is what a beacon sets for itself, by field name.
type status map[string]uint64

// vectors were built from the standards' tables apart from this package, and
// accepted by the Cospas-Sarsat Secretariat's decoder.
var vectors = []struct {
	message, id string
	code        Code
	at          *Position
	status      status
}{
	{"501409AABA0A068CFBF990", "A028135574140D1", Code{Protocol: MaritimeUser, Country: 257, MMSI: 257506153, Homer: Homer121}, nil, nil},
	{"4E852495E70C2E880EAFF6", "9D0A492BCE185D1", Code{Protocol: MaritimeUser, Country: 232, CallSign: "GBTT", Number: 1, Homer: Homer121}, nil, status{"Emergency code present": 1, "Nature of distress": 0b0110}},
	{"56EDCE5C3A47468B652250", "ADDB9CB8748E8D1", Code{Protocol: CallSignUser, Country: 366, CallSign: "WDA123", Homer: Homer121}, nil, nil},
	{"53C325CC57C67729326850", "A7864B98AF8CEE5", Code{Protocol: AviationUser, Country: 316, Mark: "C-GABC", Number: 1, Homer: Homer121}, nil, nil},
	{"4E3623C480002588721A10", "9C6C478900004B1", Code{Protocol: SerialUserELT, Country: 227, Serial: 123456, TAC: 300, Homer: Homer121}, nil, nil},
	{"5F77A000C600258EB69680", "BEEF40018C004B1", Code{Protocol: SerialUserPLB, Country: 503, Serial: 99, TAC: 300, Homer: Homer121, ManualOnly: true}, nil, nil},
	{"56E6F579BDE1258CE91B50", "ADCDEAF37BC24B1", Code{Protocol: SerialUserAddress, Country: 366, Address: 0xABCDEF, Number: 2, TAC: 300, Homer: Homer121}, nil, nil},
	{"4E367C6D52692589B2D350", "9C6CF8DAA4D24B1", Code{Protocol: SerialUserOperator, Country: 227, Operator: "AFR", Serial: 1234, TAC: 300, Homer: Homer121}, nil, nil},
	{"4E3E00000000000B8D6840", "9C7C00000000001", Code{Protocol: TestUser, Country: 227, Serial: 1, Test: true, ManualOnly: true}, nil, nil},
	{"CE3326CC57C6770DBC98A570017151", "9C664D98AF8CEE1", Code{Protocol: AviationUser, Country: 227, Format: FormatLong, Mark: "F-GABC", Homer: Homer121}, positionA, nil},
	{"CE3326CC57C6770DBC98AFE0FF0146", "9C664D98AF8CEE1", Code{Protocol: AviationUser, Country: 227, Format: FormatLong, Mark: "F-GABC", Homer: Homer121}, nil, nil},
	{"90127B92922B80307373778E412A5F", "2024F72524FFBFF", Code{Protocol: StandardMMSI, Country: 257, MMSI: 257506153, Number: 2, Homer: Homer121}, positionA, nil},
	{"96E3ABCDEFA1E8DC4B94B79985B851", "2DC7579BDEFFBFF", Code{Protocol: StandardAddress, Country: 366, Address: 0xABCDEF, Homer: Homer121}, positionB, nil},
	{"96E3ABCDEF7FDFFEB45E3783E0F66C", "2DC7579BDEFFBFF", Code{Protocol: StandardAddress, Country: 366, Address: 0xABCDEF, Homer: Homer121}, nil, nil},
	{"96E3AAAAAA7FDFF8211F3583E0FAA8", "2DC7555554FFBFF", Code{Protocol: StandardAddress, Country: 366, Address: 0xAAAAAA, Homer: Homer121, External: true}, nil, nil},
	{"93C44B04D22B803046BB778E412A5F", "27889609A4FFBFF", Code{Protocol: StandardELT, Country: 316, TAC: 300, Serial: 1234, Homer: Homer121}, positionA, nil},
	{"8E35C5942AA1E8DCC908379985B851", "1C6B8B2854FFBFF", Code{Protocol: StandardOperator, Country: 227, Operator: "AFR", Serial: 42, Homer: Homer121}, positionB, nil},
	{"901C7B92902B8031F726768E412C3D", "2038F72520FFBFF", Code{Protocol: StandardShipSecurity, Country: 257, MMSI: 257506153}, positionA, nil},
	{"8E3E123456A1E8DDD90B379985B851", "1C7C2468ACFFBFF", Code{Protocol: StandardTest, Country: 227, Serial: 0x123456, Test: true, Homer: Homer121}, positionB, nil},
	{"96E80C0E4AE201719947770D3407F4", "2DD0181CBF81FE0", Code{Protocol: NationalELT, Country: 366, Serial: 12345, Homer: Homer121}, positionA, nil},
	{"96EF0C0E5FC0FF04303FF79F3C0010", "2DDE181CBF81FE0", Code{Protocol: NationalTest, Country: 366, Serial: 12345, Test: true, Homer: Homer121}, nil, nil},
	{"1F761CC073A3CE72E682B7", "3EEC3980E6FFBFF", Code{Protocol: StandardEPIRB, Country: 503, Format: FormatShort, TAC: 115, Serial: 115, Homer: Homer121}, &Position{-35.75, 115.5}, nil},
	{"1F7B00F9E8EC737DABB137", "3EF601F3BF81FE0", Code{Protocol: NationalPLB, Country: 503, Format: FormatShort, Serial: 999, Homer: Homer121}, &Position{-35.73333, 115.5}, nil},
	{"8E3D82A018E8946847E6F8513940D4", "1C7B054031BFDFF", Code{Protocol: RLS, Country: 227, Beacon: BeaconPLB, TAC: 3042, Serial: 99, Homer: Homer121}, positionB, nil},
	{"901D3DEE4A4AE01C651ABA67212AC0", "203A7BDC94BFDFF", Code{Protocol: RLS, Country: 257, Beacon: BeaconEPIRB, MMSI: 257506153, Homer: Homer121}, positionA, status{"Type-1 received": 1}},
	{"96E92AF37BE8946C34AF6DD13944B9", "2DD255E6F7BFDFF", Code{Protocol: ELTDT, Country: 366, Address: 0xABCDEF}, positionB, status{"Activation": 2, "Altitude": 0b1101, "Position age": 3}},
	{"96E92AF37BE8946C34AF6D062CACF1", "2DD255E6F7BFDFF", Code{Protocol: ELTDT, Country: 366, Address: 0xABCDEF, Operator: "AFR"}, positionB, status{"Activation": 2, "Altitude": 0b1101}},
	{"96E92AF37BDFEFF83A690F61F0FF01", "2DD255E6F7BFDFF", Code{Protocol: ELTDT, Country: 366, Address: 0xABCDEF}, nil, nil},
	{"96E92AF37BFF5FD2EED1CF1E0F01EE", "2DD255E6F7BFDFF", Code{Protocol: ELTDT, Country: 366, Address: 0xABCDEF, Cancellation: true}, nil, nil},
	{"8E3971650A8AE01DA4BD00A72121C2", "1C72E2CA153FDFF", Code{Protocol: ELTDT, Country: 227, Operator: "AFR", Serial: 42}, positionA, status{"Altitude": 0, "Position age": 2}},
	{"8E3992C1348AE01E093E56E721273C", "1C732582693FDFF", Code{Protocol: ELTDT, Country: 227, TAC: 300, Serial: 1234}, positionA, status{"Activation": 1, "Altitude": 0b0110, "Position age": 3}},

	{"8BB8402A4063F83E07FFC1F27AC9DB4D5547FFF003FFFFFFE505774632BD969", "A034BB8402A13D64EDA6AAA", Code{Protocol: SecondGeneration, Country: 257, Beacon: BeaconEPIRB, TAC: 12001, Serial: 42, MMSI: 257506153, Homer: Homer121}, nil, nil},
	{"0BB8402B3A27F83E0FFFC1F55E70C3249207FFF003FFFFFFE504CC17A511AB7", "9D14BB8402B2AF386192490", Code{Protocol: SecondGeneration, Country: 232, Format: FormatShort, Beacon: BeaconEPIRB, TAC: 12001, Serial: 43, CallSign: "GBTT", Homer: Homer121}, nil, nil},
	{"0DAC40074F295C7BE00BD8C725CC57C67703FFF0080284624C8D34FC08606F9", "A794DAC4007B92E62BE33B8", Code{Protocol: SecondGeneration, Country: 316, Beacon: BeaconELT, TAC: 14001, Serial: 7, Mark: "C-GABC", Test: true, Homer: Homer121}, positionA,
		status{"Hours since activation": 2, "Minutes since position": 5, "Altitude": 35, "HDOP": 1, "VDOP": 2, "Activation": 1, "Battery left": 4, "GNSS": 2}},
	{"0FA0400938C50EDABA353C19579BDF8B280FFFF1587849914005CADB7DB5707", "9C74FA040094ABCDEFC5940", Code{Protocol: SecondGeneration, Country: 227, Beacon: BeaconELTDT, TAC: 16001, Serial: 9, Address: 0xABCDEF, Operator: "AFR"}, positionB,
		status{"Time of position": 12*3600 + 34*60 + 56, "Altitude": 588, "Trigger": 8, "GNSS": 2, "Battery left": 2}},
	{"0FA0400938C50EDABA353C19579BDF8B280C000FFFFFFFFFFFE6E7852B2B8B6", "9C74FA040094ABCDEFC5940", Code{Protocol: SecondGeneration, Country: 227, Beacon: BeaconELTDT, TAC: 16001, Serial: 9, Address: 0xABCDEF, Operator: "AFR", Cancellation: true}, positionB, nil},
	{"09C4400538F15C7BE00BD8CB8B2934BFFFEBFFF220200000000D0EBE39344B9", "9C749C440055C5949A5FFFF", Code{Protocol: SecondGeneration, Country: 227, Beacon: BeaconPLB, TAC: 10001, Serial: 5, Operator: "AFR", OperatorSerial: 1234, ReturnLink: true, Homer: Homer121}, positionA, nil},
	// C/S T.018 Appendix B.
	{"0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49", "9934039823D000000000000", Code{Protocol: SecondGeneration, Country: 201, Beacon: BeaconELT, TAC: 230, Serial: 573, Homer: Homer121}, &Position{48.793153539, 69.008758664},
		status{"Hours since activation": 1, "Minutes since position": 6, "Altitude": 52, "HDOP": 0, "VDOP": 1, "GNSS": 2}},
}

func parse(t testing.TB, text string) Message {
	t.Helper()
	m, err := Parse(text)
	if err != nil {
		t.Fatalf("Parse(%q): %v", text, err)
	}
	return m
}

// withStatus sets fields by name. One field may bring another into being, so it goes round twice.
func withStatus(m Message, s status) Message {
	for range 2 {
		w := m.bits
		for f := range m.fields {
			if n, ok := s[f.name]; ok {
				w.set(f.span(), n)
			}
		}
		m = m.sealed(w)
	}
	return m
}

func TestVectorsDecode(t *testing.T) {
	for _, v := range vectors {
		m := parse(t, v.message)
		if !m.Sound() || m.BCH1() != BCHOK {
			t.Errorf("%s: not sound: %q", v.message, m.Warnings())
		}
		if m.String() != v.message || m.ID().String() != v.id || m.Code() != v.code {
			t.Errorf("%s: read as %s, ID %s, %#v", v.message, m, m.ID(), m.Code())
		}
		got, ok := m.Position()
		if ok != (v.at != nil) || ok && !near(got, *v.at, m.Resolution()/2) {
			t.Errorf("%s: position %v, %t; want %v", v.message, got, ok, v.at)
		}
	}
}

func TestVectorsEncode(t *testing.T) {
	for _, v := range vectors {
		m, err := Encode(v.code)
		if err == nil && m.Sync() != SyncNormal {
			t.Errorf("%s: encoded with %q sync", v.message, m.Sync())
		}
		if err == nil && v.at != nil {
			m, err = m.WithPosition(*v.at)
		}
		if err != nil {
			t.Fatalf("%s: %v", v.message, err)
		}
		got := withStatus(m, v.status).WithSync(parse(t, v.message).Sync())
		if strings.TrimPrefix(got.String(), "FFFE2F") != v.message {
			t.Errorf("%v:\n got %s\nwant %s", v.code, got, v.message)
		}
	}
}

func near(a, b Position, tolerance Degrees) bool {
	return math.Abs(float64(a.Lat-b.Lat)) <= float64(tolerance)+1e-9 && math.Abs(float64(a.Lon-b.Lon)) <= float64(tolerance)+1e-9
}

func TestPublishedExamples(t *testing.T) {
	for _, c := range []struct{ message, id, position, field, value string }{
		{"56E6804002202009655250", "ADCD00800440401", "", "Serial number", "8193"},
		{"90127B92922BC022FF103504422535", "2024F72524FFBFF", `43°43'56"N 0°57'52"E`, "MMSI, last six digits", "506153"},
		{"8DB345B146202DDF3C71F59BAB7072", "1B668B628CFFBFF", `32°06'56"N 110°56'28"W`, "Longitude offset", `+11'28"`},
		{"9F7B00F9E8EC737E5312378A1802B0", "3EF601F3BF81FE0", `35°44'20"S 115°29'36"E`, "National number", "999"},
		{"96ED09900149D4D467EE0851A3B2E8", "2DDA132002BFDFF", `38°51'08"N 76°56'16"W`, "TAC", "2153"},
		{"D9D4EB28140AA6893F16A2C67282EC", "B3A9D65028154D1", `22°12'00"N 114°32'00"E`, "MMSI or call sign", "123456"},
		{"FFFE2FA0062C93A9AB959E55EE7788C71B79", "400C592752FFBFF", `43°32'12"S 172°37'56"E`, "Country", "512 (New Zealand)"},
		{"400C592753572B3", "400C592752FFBFF", "", "Latitude", `43°30'00"S`},
		{"193BFCE031BFDFF", "193BFCE031BFDFF", "", "MMSI, last six digits", "639075"},
		{"51135701AA6BAC898A221", "A226AE0354D7591", "", "Mark", "RA96012"},
		{"ADF587AA62B157AE36DC552", "ADF587AA62B157AE36DC552", "", "EPIRB-AIS identity", "974xx1362"},
		{"A794B4C00872E33B9D64A04", "A794B4C00872E33B9D64A04", "", "Call sign", "ABC1245"},
		{"A2F669AB2D930E18709B40C", "A2F669AB2D930E18709B40C", "", "Mark", "9TTENS9"},
		{"9934039823D0000", "9934039823D0000", "", "Serial number", "573"},
	} {
		m := parse(t, c.message)
		position := ""
		if p, ok := m.Position(); ok {
			position = p.String()
		}
		has := slices.ContainsFunc(m.Fields(), func(f Field) bool { return f.Name == c.field && f.Value == c.value })
		if m.ID().String() != c.id || position != c.position || !has || !m.Sound() || m.String() != c.message {
			t.Errorf("%s: read as %s, ID %s, at %q, %v", c.message, m, m.ID(), position, m.Fields())
		}
	}
}

func TestMoffset(t *testing.T) {
	// C/S T.001 B3 and T.018 Appendix F.
	for id, want := range map[string]int{"193BFCE031BFDFF": 52, "9934039823D8000": 7} {
		if got := parse(t, id).ID().Moffset(); got != want {
			t.Errorf("%s: Moffset %d, want %d", id, got, want)
		}
	}
}
