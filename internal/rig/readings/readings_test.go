package readings

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for typed, want := range map[string][]float64{
		"frequency=406.031":        {406_031_000},
		"frequency=406,0312 MHz":   {406_031_200},
		"frequency=406031 kHz":     {406_031_000},
		"frequency=406 031 000":    {406_031_000},
		"homer-frequency=121500":   {121_500_000},
		"power=5 W":                {36.9897},
		"power=3,2W":               {35.0515},
		"power=+37,5 dBm":          {37.5},
		"power=37":                 {37},
		"homer-power=100 mW":       {20},
		"homer-power=−3 dBm":       {-3},
		"sweep=1600–300":           {300, 1600},
		"sweep=300 to 1600 Hz, up": {300, 1600, 1},
		"sweep243=400-1400 down":   {400, 1400, -1},
		"sweep-rate=2,5 per s":     {2.5},
		"power=5,000 mW":           {36.9897},
		"power=5 000 mW":           {36.9897},
		"power=5'000 mW":           {36.9897},
		"power=5.000,0 mW":         {36.9897},
		"power=5,000 W":            {36.9897},
		"power=5.000 W":            {36.9897},
		"power=37,000 dBm":         {37},
		"power=5 mW":               {6.9897},
		"power=5.000 mW":           nil,
		"homer-power=1,000 mW":     nil,
		"homer-power=0,100 W":      {20},
		"homer-power=100,000 mW":   {20},
		"frequency=406,031 MHz":    {406_031_000},
		"frequency=406,031 kHz":    {406_031_000},
		"frequency=406.031,2 kHz":  {406_031_200},
		"frequency=406,031,200 Hz": {406_031_200},
		"frequency=40,60,31,200":   {406_031_200},
		"sweep=300-1,600 Hz down":  {300, 1600, -1},
		"sweep=1.600-300, down":    {300, 1600, -1},
		"sweep=0,3-1,6 kHz":        {300, 1600},
		"sweep=300-1.6 kHz":        {300, 1600},
		"sweep=300-1.6":            nil,
		"sweep-rate=2,500":         {2.5},
		"frequency=406.031 GHz":    nil,
		"frequency=4.06":           nil,
		"frequency=NaN":            nil,
		"power=5":                  nil,
		"power=0 W":                nil,
		"homer-power=100":          nil,
		"sweep=700":                nil,
	} {
		name, text, _ := strings.Cut(typed, "=")
		measured, err := Items[slices.IndexFunc(Items, func(i Item) bool { return i.Name == name })].Parse(text, 0)
		var got []float64
		for _, m := range measured {
			got = append(got, math.Round(m.Value*1e4)/1e4)
		}
		if !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%s: %v, %v; want %v", typed, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, item := range Items {
		f.Add(item.Example)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, item := range Items {
			measured, _ := item.Parse(text, 0)
			for _, m := range measured {
				if math.IsNaN(m.Value) || math.IsInf(m.Value, 0) {
					t.Errorf("%s %q is %v", item.Name, text, m.Value)
				}
			}
		}
	})
}
