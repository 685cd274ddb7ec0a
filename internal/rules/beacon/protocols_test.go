package beacon_test

import (
	"testing"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
)

func TestEveryProtocolHasAFamily(t *testing.T) {
	for _, p := range encoder.Protocols() {
		if beacon.FamilyOf(p) == 0 {
			t.Errorf("%s has no row in protocols.go", p)
		}
	}
}

// C/S T.001 Table A2: bit 26 is 1 in a user protocol and 0 in a location protocol.
// Bits 37-40 are the protocol code, and the ID begins at bit 26.
func TestFamiliesAgreeWithTheProtocolFlag(t *testing.T) {
	id, err := frame.Parse("2DC740BDB2FFBFF")
	if err != nil {
		t.Fatal(err)
	}
	bits := []int{26, 37, 38, 39, 40, 41, 42}
	for combination := range 1 << len(bits) {
		m := id
		for i, bit := range bits {
			if combination>>i&1 == 1 {
				m = m.Flip(bit)
			}
		}
		family, userFlag := beacon.FamilyOf(m.Protocol()), combination&1 == 1
		if m.Protocol() != frame.Spare && (userFlag != (family == beacon.User) || userFlag == family.Locates()) {
			t.Errorf("%s is of family %d", m.Protocol(), family)
		}
	}
}
