package printable

import "testing"

func TestEveryCharacterLooksDifferent(t *testing.T) {
	seen := map[string]rune{}
	for _, r := range "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-/ " {
		drawn, ok := Big(string(r))
		if other, twice := seen[drawn]; !ok || twice {
			t.Errorf("%c: drawn %t, and like %c", r, ok, other)
		}
		seen[drawn] = r
	}
	if got, _ := Big("4F"); got != "█  █ █▀▀▀\n▀▀▀█ █▀▀ \n   ▀ ▀   " {
		t.Errorf("4F is\n%s", got)
	}
	if _, ok := Big("121.5"); ok {
		t.Error("a point was drawn")
	}
}
