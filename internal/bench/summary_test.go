package bench

import (
	"testing"

	"beaconbench/device"
)

func TestSummaryClaimsOnlyWhatWasSeen(t *testing.T) {
	job := Job{Expect: message(t, publishedID).ID()}
	for burst, want := range map[string]string{
		published:     "The ELT sends the intended ID, and its self-test message has no errors.",
		published[6:]: "The ELT sends the intended ID, and its message has no errors.",
		publishedID:   "PASS. Hex ID read from the tester; BCH not checked.",
	} {
		r := verify(t, job, nil, device.Burst{Message: message(t, burst)})
		if got := r.Summary().String(); got != want {
			t.Errorf("%s: got %q, want %q", burst, got, want)
		}
	}
}

func TestReadingsWithNoVerdictAreNotCalledUnmeasured(t *testing.T) {
	readings := []Reading{
		{Measurement: device.Measurement{Quantity: device.Frequency}, Result: Passed},
		{Measurement: device.Measurement{Quantity: device.Power}, Result: NotChecked},
	}
	const want = "Not measured: modulation, homer. Recorded only: power."
	if got := describeUnjudged(readings); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
