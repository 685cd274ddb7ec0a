package model_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"beaconbench/internal/rules/model"
	"beaconbench/internal/tables"
)

func load(t *testing.T, files map[string]string) (model.Catalogue, error) {
	t.Helper()
	data := t.TempDir()
	if err := os.Mkdir(filepath.Join(data, "models"), 0o750); err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(data, "models", name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return model.Load(data)
}

func TestNamesAsPeopleTypeThem(t *testing.T) {
	all, _ := load(t, nil)
	for typed, want := range map[[2]string]string{
		{"", "artex me-406"}: "Artex ME406", {"", "ELT1000"}: "Artex ELT 1000", {"ACR", "1000"}: "Artex ELT 1000",
		{"", "ACR Artex ME406 HM"}: "Artex ME406HM", {"", "ME406 ELT"}: "Artex ME406", {"", "453-6611"}: "Artex ME406P",
		{"", "AK-451-(AF)(AP)"}: "Ameri-King AK-451", {"", "ameriking ak451-12"}: "Ameri-King AK-451",
		{"Kannad", "AF"}: "Kannad 406 AF", {"", "Kannad 406 AF Integra"}: "Kannad Integra", {"", "406AP-H"}: "Kannad 406 AP-H",
		{"", "S1821502-02"}: "Kannad 406 AF", {"", "ack e04"}: "ACK E-04", {"", "ELT 4000S"}: "Artex ELT 4000S",
		{"", "Cobham ME406 ACE"}: "Artex ME406", {"", "ME 406 (453-6603)"}: "Artex ME406", {"", "Ameri King 451"}: "Ameri-King AK-451",
		{"", "1000"}: "", {"", "AF"}: "", {"", "8100"}: "", {"Artex", ""}: "", {"", "ELT"}: "", {"", "*"}: "", {"", "ME407"}: "",
	} {
		got := ""
		if m := all.Named(typed[0], typed[1]); m != nil {
			got = m.Title()
		}
		if got != want {
			t.Errorf("%q is %q, want %q", typed, got, want)
		}
	}
}

func TestEachTACIsThatOfAPublishedELT(t *testing.T) {
	all, _ := load(t, nil)
	for _, m := range all {
		for _, tac := range m.TACs {
			if approval, known := tables.ApprovalOf(int(tac)); !known || !approval.ELT {
				t.Errorf("%s has TAC %d, which is %v", m.Title(), tac, approval)
			}
		}
		if all.Named("", m.Title()) != m {
			t.Errorf("%s is not found by its own name", m.Title())
		}
	}
}

func TestAFactHoldsOnlyForItsModels(t *testing.T) {
	all, _ := load(t, nil)
	if _, has := all.Named("", "ME406HM").Limit("armed"); has {
		t.Error("the ME406HM has the ME406's limit")
	}
	if all.Named("", "B406-4").Directives != nil || all.Named("", "G406-4").Directives == nil {
		t.Error("EASA AD 2019-0235 lists the G406-4, and not the B406-4")
	}
	if all.Named("", "406 AP-H").Meanings("3+1")[0].Advises() || !all.Named("", "406 AF").Meanings("3+1")[0].Advises() {
		t.Error("Kannad's codes are confirmed for the 406 AP-H alone")
	}
}

func TestAShopsOwnModels(t *testing.T) {
	const head = "maker = \"Artex\"\n[[model]]\nname = \"ME406\"\n"
	all, err := load(t, map[string]string{"Mine.TOML": head + "[[limit]]\nkey = \"armed\"\nmax = \"6 uA\"\nsource = \"Rev. Z\"\n"})
	if limit, _ := all.Named("", "me406").Limit("armed"); err != nil || limit.Max.String() != "6 µA" {
		t.Errorf("got %v, %v", limit, err)
	}
	for text, want := range map[string]string{
		head + "[[limit]]\nkey = \"armed\"\nmax = \"6\"\nsource = \"Z\"\n":                      "line 6",
		head + "[[signal]]\ncount = \"6\"\nresult = \"bad\"\nmeaning = \"x\"\nsource = \"Z\"\n": "line 6: the result",
		head + "[[note]]\ntext = \"x\"\n":                                                       "the source is missing",
		head + "[[directive]]\nname = \"AD 1\"\ncountries = [\"USA\"]\nsource = \"Z\"\n":        "ISO letters",
		head + "[[note]]\ntext = \"x\"\nsource = \"Z\"\nmodels = [\"ME407\"]\n":                 "ME407",
	} {
		if all, err := load(t, map[string]string{"bad.toml": text}); err == nil || !strings.Contains(err.Error(), want) || len(all) == 0 {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestCounts(t *testing.T) {
	for text, want := range map[string][]model.Count{
		"6": {"6"}, " 3 + 1 ": {"3+1"}, "5, 6": {"5", "6"}, "0": {"0"}, "-1": nil, "3 1": nil, "six": nil, "3+": nil, "": nil,
	} {
		if got, _ := model.ParseCounts(text); !slices.Equal(got, want) {
			t.Errorf("%q gives %v", text, got)
		}
	}
}
