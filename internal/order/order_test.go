package order_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

func newShop(t *testing.T) *shop.Shop {
	t.Helper()
	s, err := shop.At(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// answers reads "name=value name=value".
func answers(text string) order.Answers {
	all := order.Answers{}
	for pair := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(pair, "=")
		all[order.Name(name)] = append(all[order.Name(name)], value)
	}
	return all
}

func prepare(t *testing.T, s *shop.Shop, kind order.Kind, text string) *order.Work {
	t.Helper()
	work, faults := order.Order{Kind: kind, Answers: answers(text)}.Prepare(s)
	if faults != nil {
		t.Fatalf("%s: %v", text, faults)
	}
	return work
}

func TestEachFaultNamesItsField(t *testing.T) {
	const sound = "rules=IL mark=4X-NIV programmer=sim "
	for text, want := range map[string]string{
		sound + "address=12 bursts=0 power=loud": "bursts power address",
		sound + "tester=COM3":                    "tester",
		sound + "calibrated=2024-01":             "instrument",
		sound + "checklist=us-91.207,none":       "checklist",
		sound + "feed=COM1":                      "position",
		sound + "unit=":                          "unit",
		"rules=RU mark=RA-960123 programmer=sim": "mark",
		"rules=IL mark=4X-NIV programmer=log:x":  "programmer",
	} {
		_, faults := order.Order{Kind: order.Job(bench.Program), Answers: answers(text)}.Prepare(newShop(t))
		var named []string
		for _, f := range faults {
			named = append(named, string(f.Field))
		}
		if got := strings.Join(named, " "); got != want {
			t.Errorf("%s: blamed %q, not %q: %v", text, got, want, faults)
		}
	}
}

func TestWhatIsSavedIsTakenUnlessGiven(t *testing.T) {
	s := newShop(t)
	given := answers("shop=Hangar printer=Office programmer=sim paper=letter label-paper=4x6in")
	settings, faults := order.ChangeSettings(s, shop.Settings{Instruments: []shop.Instrument{{Instrument: bench.Instrument{Name: "Counter"}}}}, given)
	if err := s.SaveSettings(settings); err != nil || faults != nil || !reflect.DeepEqual(order.SavedAnswers(settings), given) {
		t.Fatal(err, faults, order.SavedAnswers(settings))
	}
	work := prepare(t, s, order.Job(bench.Verify), "rules=IL mark=4X-NIV technician=Avi")
	if d := work.Details; d.Shop.Name != "Hangar" || d.Technician != "Avi" || work.Setup.Tester != rig.Simulator || len(d.Instruments) != 1 {
		t.Errorf("the job has %+v", d)
	}
}

// Advice that names a flag is wrong on every face but one.
func TestNoPackageUnderTheFacesKnowsAFlag(t *testing.T) {
	flag := regexp.MustCompile(`[" (]--[a-z]{2}`)
	for _, root := range []string{"internal", "encoder", "device", "frame", "simulator"} {
		err := filepath.WalkDir("../../"+root, func(path string, _ fs.DirEntry, err error) error {
			if !strings.HasSuffix(path, ".go") && filepath.Base(filepath.Dir(path))+filepath.Ext(path) != "rules.toml" || strings.HasSuffix(path, "_test.go") || strings.Contains(path, "release") {
				return err
			}
			text, err := os.ReadFile(path)
			if found := flag.Find(text); found != nil {
				t.Errorf("%s has %q", path, found)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
