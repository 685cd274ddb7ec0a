package frame

import (
	"math/rand/v2"
	"testing"
)

// randomCode returns the identity of a random sound message of one layout, which
// reaches every value that the layout can hold.
func randomCode(t *testing.T, random *rand.Rand, id *identity) (Code, Message) {
	t.Helper()
	for range 1_000_000 {
		m := Message{second: id.family == &secondFamily, given: idBits, idDigits: 15}
		if m.second {
			m.given, m.idDigits = span{1, 137}, 23
		}
		var w word
		for _, part := range [][]field{id.family.head, id.fields} {
			for _, f := range part {
				for tries := 0; f.codec.load != nil && tries < 9999; tries++ {
					w.set(f.span(), random.Uint64()&ones(f.span().width()))
					if m.bits = w; m.judge(&f).text == "" {
						break
					}
				}
			}
		}
		id.apply(&w)
		m.heard = w
		m.settle()
		code := m.Code()
		if m.second {
			code.Beacon = BeaconELT
		}
		if encoded, err := Encode(code); err == nil && encoded.identity == id {
			return code, encoded
		}
	}
	t.Fatalf("no code could be made for %s", id.title)
	return Code{}, Message{}
}

func writable(id *identity) bool {
	for _, c := range []Code{
		{}, {TAC: 1}, {Test: true}, {Operator: "A"}, {Address: 1}, {Mark: "A"}, {CallSign: "A"}, {MMSI: 1}, {Test: true, MMSI: 1},
		{Beacon: BeaconELT}, {Beacon: BeaconEPIRB}, {Beacon: BeaconPLB},
		{Beacon: BeaconEPIRB, MMSI: 1}, {Beacon: BeaconEPIRB, MMSI: 1, Number: 1}, {Beacon: BeaconPLB, MMSI: 1},
	} {
		if id.wants(c) {
			return true
		}
	}
	return false
}

func TestEveryProtocolSurvivesTheAir(t *testing.T) {
	random := rand.New(rand.NewPCG(406, 1))
	covered := map[Protocol]bool{}
	for i := range identities {
		id := &identities[i]
		for n := 0; n < 50 && writable(id); n++ {
			code, m := randomCode(t, random, id)
			covered[code.Protocol] = true
			heard := parse(t, m.WithSync(SyncSelfTest).String())
			again, err := Encode(heard.Code())
			if err != nil || again != m || !heard.Sound() || heard.Code().String() != code.String() {
				t.Fatalf("%#v gave %s, read as %#v (%v, %q)", code, m, heard.Code(), err, heard.Warnings())
			}
			if _, located := heard.Position(); located || heard.ID().Message().ID() != m.ID() {
				t.Fatalf("%s: has a position, or its ID does not read back", m)
			}
		}
	}
	if len(covered) != 27 {
		t.Errorf("%d protocols were covered, want all 27", len(covered))
	}
}

func TestPositionsOverTheGlobe(t *testing.T) {
	random := rand.New(rand.NewPCG(406, 2))
	var places []Position
	edges := []Degrees{0, 1e-6, 0.124, 0.125, 0.9999, 45.5, 89.9999, 90}
	for _, lat := range edges {
		for _, lon := range append(edges, 179.9999, 180) {
			places = append(places, Position{lat, lon}, Position{-lat, lon}, Position{lat, -lon}, Position{-lat, -lon})
		}
	}
	for range 3000 {
		places = append(places, Position{Degrees(random.Float64()*180 - 90), Degrees(random.Float64()*360 - 180)})
	}
	for message, step := range map[string]Degrees{
		"CE3326CC57C6770DBC98AFE0FF0146": 4.0 / 60, "96E3ABCDEF7FDFFEB45E3783E0F66C": 4.0 / 3600,
		"96EF0C0E5FC0FF04303FF79F3C0010": 4.0 / 3600, "8E3D82A018E8946847E6F8513940D4": 4.0 / 3600,
		"96E92AF37BDFEFF83A690F61F0FF01": 4.0 / 3600, "96E92AF37BE8946C34AF6D062CACF1": 0.5,
		"1F761CC073A3CE72E682B7": 0.25, "1F7B00F9E8EC737DABB137": 2.0 / 60,
		"8BB8402A4063F83E07FFC1F27AC9DB4D5547FFF003FFFFFFE505774632BD969": 1.0 / 32768,
	} {
		base := parse(t, message)
		for _, place := range places {
			m, err := base.WithPosition(place)
			if err != nil {
				t.Fatal(err)
			}
			if m.Filler() {
				continue // a user-location message from 0° N 0° E can end in 32 zeros
			}
			got, ok := parse(t, m.String()).Position()
			if !ok || !near(got, place, step/2) || m.ID() != base.ID() || !m.Sound() {
				t.Fatalf("%s at %v, %v reads %v, %t, %q", m, float64(place.Lat), float64(place.Lon), got, ok, m.Warnings())
			}
		}
	}
}

func TestFieldsTileAnyMessage(t *testing.T) {
	random := rand.New(rand.NewPCG(406, 3))
	for i := range 6000 {
		w := word{random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64()}
		m := parse(t, w.hex([]int{36, 36, 63}[i%3]))
		next := 1
		for _, f := range m.Fields() {
			if f.From != next || f.Name == "" || len(f.Binary) != f.To-f.From+1 {
				t.Fatalf("%s: field %+v, want one from bit %d", m, f, next)
			}
			next = f.To + 1
		}
		if next != lastShort+1 && next != m.given.to+1 {
			t.Fatalf("%s: the fields stop at bit %d", m, next-1)
		}
	}
}
