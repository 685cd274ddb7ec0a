package encoder

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"beaconbench/frame"
)

// mustBeFit fails unless a plan is refused by item, or can be programmed.
func mustBeFit(t *testing.T, book *Rulebook, request string) {
	t.Helper()
	p, err := plan(book, request)
	if _, refused := errors.AsType[*frame.CodeError](err); refused {
		return
	}
	if m := p.Message; err != nil || !m.Sound() || m.Sync() != frame.SyncNormal || m.Filler() || m.BCH1() != frame.BCHOK {
		t.Errorf("%q gives %s, %q, %v", request, m, m.Warnings(), err)
	}
}

func FuzzRequest(f *testing.F) {
	for _, seed := range []string{
		"rules=SE mark=SE-LFV unit=2 kind=survival gps", "rules=IL operator=AAL serial=3456 kind=portable homer=121,5",
		"country=257 mmsi=257506153 rls test", "country=232 call-sign=GBTT protocol=call-sign-user", "country=366 address=0o52525252 distress-tracking",
		"rules=FR tac=14001 serial=7 operator=AFR operator-serial=1 short", "country=227 protocol=orbitography serial=1", "country=428 protocol=elt-dt",
	} {
		f.Add(seed)
	}
	book := NewRulebook("")
	f.Fuzz(func(t *testing.T, request string) { mustBeFit(t, book, request) })
}

func FuzzRulesFile(f *testing.F) {
	for _, iso := range []string{"SE", "IL", "DE"} {
		text, err := os.ReadFile("../internal/rules/national/rules/" + iso + ".toml")
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text []byte) {
		if err := os.WriteFile(filepath.Join(dir, "SE.toml"), text, 0o600); err != nil {
			t.Fatal(err)
		}
		book := NewRulebook(dir)
		for _, request := range []string{"mark=SE-LFV unit=2", "address=4AB0D6 gps", "kind=plb serial=1 tac=300", "protocol=rls"} {
			mustBeFit(t, book, "rules=SE "+request)
		}
	})
}
