package national

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestEveryBuiltInFileLoads(t *testing.T) {
	book := NewBook("")
	for _, iso := range book.Listed() {
		if _, err := book.Of(iso); err != nil {
			t.Error(err)
		}
	}
	if r, err := book.Named("pt"); err != nil || r.Certainty != Plain || r.Countries[0] != 263 {
		t.Errorf("Portugal: %+v, %v", r, err)
	}
}

func TestSwedishCarriage(t *testing.T) {
	sweden, err := NewBook("").Of("SE")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"500": "500 kg or less", "500,5": "Over 500", "1999.9 kg": "Over 500", "2000": "2,000 kg or more", "2,000": "2,000 kg or more", "5 700": "2,000 kg or more",
	} {
		if _, band, err := sweden.MustCarry(text); err != nil || !strings.HasPrefix(band.Band, want) {
			t.Errorf("%s: %q, %v; want %s", text, band.Band, err, want)
		}
	}
	for _, text := range []string{"", "0", "-5", "NaN", "inf", "heavy"} {
		if mass, err := parseMass(text); err == nil {
			t.Errorf("parseMass(%q) = %v", text, mass)
		}
	}
}

func TestAShopsMistakesAreReportedByLine(t *testing.T) {
	const head = "name = \"Finland\"\nsource = \"a letter\"\ndate = \"2026\"\ncertainty = \"primary\"\n"
	for text, want := range map[string]string{
		head + "hyphen = \"lose\"":                 `fi.toml, line 5: hyphen "lose" is not one of: keep, drop`,
		head + "countries = [23]":                  "line 5: country code 23",
		head + "closed = [\"fixed\"]":              "line 5: the list of codings is closed",
		head + "\n[[coding]]\nidentity = \"mark\"": "line 6: this coding has no rule",
		head + "[[coding]]\nprotocols = [\"by-feel\"]\nrule = \"r\"\n[[coding]]\nprotocols = [\"rls\"]\nrule = \"r\"": `line 6: "by-feel" is not a protocol`,
		"name = \"Finland\"": "source is missing",
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "fi.toml"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := NewBook(dir).Of("FI"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %s", text, err, want)
		}
	}
}

func TestTheFirstFiveMinutes(t *testing.T) {
	india := time.FixedZone("", 5*3600+1800)
	for _, c := range []struct {
		window         string
		minute, second int
		want           time.Duration
	}{{"local", 4, 59, 0}, {"local", 5, 0, 55 * time.Minute}, {"utc", 2, 0, 28 * time.Minute}, {"utc", 31, 0, 0}, {"", 20, 0, 0}} {
		text, wait := Testing{Window: c.window}.Timing(time.Date(2026, 3, 15, 9, c.minute, c.second, 0, india))
		if wait != c.want || (text == "") != (c.window == "") {
			t.Errorf("%+v: %q, %s", c, text, wait)
		}
	}
}
