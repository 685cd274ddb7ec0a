package aircraft

import (
	"strings"
	"testing"
)

func TestRealMarksAreOnARegister(t *testing.T) {
	for mark := range pairs {
		if r, ok := RegisterOf(Mark(mark)); !ok || !strings.HasPrefix(mark, r.Prefix) {
			t.Errorf("RegisterOf(%s) = %q, %t", mark, r.Prefix, ok)
		}
	}
}

func TestRegisterOf(t *testing.T) {
	for mark, want := range map[string]string{
		"SELFV/2": "Sweden", "DABUF": "Germany", "D2TEA": "Angola", "B-1234": "China", "B-18001": "Taiwan",
		"B-HNK": "Hong Kong", "VPCAB": "Cayman Islands", "3A-MGA": "Monaco",
		"4X-N1V": "", "N1234O": "", "G-ABCDE": "", "PILOT1": "", "": "",
	} {
		if r, _ := RegisterOf(Mark(mark)); r.Name != want {
			t.Errorf("RegisterOf(%q) = %q, want %q", mark, r.Name, want)
		}
	}
}
