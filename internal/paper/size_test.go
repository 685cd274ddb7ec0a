package paper_test

import (
	"testing"

	"beaconbench/internal/paper"
)

func TestSizesAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]paper.Size{
		"4x6in": "4x6in", `4" × 6"`: "4x6in", "62 X 100 MM": "62x100mm", "6,2x10cm": "62x100mm", "2.25inx1.25in": "2.25x1.25in",
		"4x6": "", "4mmx6in": "", "0x6in": "", "4x6mm": "", "62x100in": "", "-4x6in": "",
	} {
		if got, err := paper.ParseSize(text); got != want || (err == nil) != (want != "") {
			t.Errorf("%s is %q, %v", text, got, err)
		}
	}
}
