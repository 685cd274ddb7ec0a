package feed

import (
	"math"
	"testing"
)

func FuzzParsePosition(f *testing.F) {
	for _, seed := range []string{"45.32,-75.6567", "45.32N,75.6567W", `45°19'12"N 75°39'24"W`, "90,180"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := ParsePosition(text); err == nil && !(math.Abs(float64(p.Lat)) <= 90 && math.Abs(float64(p.Lon)) <= 180) {
			t.Errorf("%q is %v, %v", text, float64(p.Lat), float64(p.Lon))
		}
	})
}
