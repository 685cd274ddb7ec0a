package bench

import (
	"encoding/json"
	"testing"

	"beaconbench/internal/text/prose"
)

func TestARecordOfAnEarlierReleaseIsCompleted(t *testing.T) {
	const stored = `{
		"stopped": "Nobody confirmed the write. Give --yes to write without asking.",
		"inspections": [{"name": "us-91.207", "title": "Annual"}],
		"due": [{"kind": "inspection", "what": "Annual", "date": "2027-12-31"}],
		"checks": [
			{"name": "Transmitter", "result": "pass", "detail": "What was judged is within its limits. Not judged: homer."},
			{"name": "Identity", "result": "not checked", "detail": "Give ‹registered›."},
			{"name": "Checklist", "result": "fail", "detail": "The ‹mark› is worn --test it"},
			{"name": "Calibration", "result": "warning", "detail": "Banc ‹les ailes› --b2 is overdue."}
		]}`
	var r Record
	if err := json.Unmarshal([]byte(stored), &r); err != nil {
		t.Fatal(err)
	}
	r.Upgrade()
	if !r.Stopped.Mentions("yes") || r.Due[0].Checklist != "us-91.207" || !r.Checks[0].Partial {
		t.Errorf("it reads as %+v", r)
	}
	for i, want := range []string{
		"transmitter: What was judged is within its limits. Not judged: homer.",
		"identity: Give the registered.",
		"checklist: The ‹mark› is worn --test it",
		"calibration: Banc ‹les ailes› --b2 is overdue.",
	} {
		if got := string(r.Checks[i].ID) + ": " + r.Checks[i].Detail.Worded(prose.OnPaper); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
