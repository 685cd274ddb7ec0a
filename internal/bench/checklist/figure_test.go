package checklist

import (
	"testing"

	"beaconbench/internal/bench"
)

func TestFiguresAsPeopleWriteThem(t *testing.T) {
	armed := Item{Key: "armed", Unit: "uA", Max: new(6.0)}
	power := Item{Key: "power", Unit: "dBm", Min: new(17.0)}
	free := Item{Key: "on", Unit: "mA"}
	const refused = ""
	for _, c := range []struct {
		item Item
		text string
		want bench.Result
	}{
		{armed, "0.004 mA", bench.Passed}, {armed, "0,006mA", bench.Passed}, {armed, "6e-6 A", bench.Passed},
		{armed, "4", bench.Passed}, {armed, "4.500 μA, steady", bench.Passed}, {armed, "4 microamps (cold)", bench.Passed},
		{armed, "0.0061 MA", bench.Failed}, {armed, "250 µA measured, limit 600", bench.Failed}, {armed, "4,mA", bench.Failed},
		{armed, "fail, the meter shows a short", bench.Failed}, {armed, "n/a, sealed", bench.NotApplicable},
		{armed, "pass", refused}, {armed, "pass, 250 µA", refused}, {armed, "4 V", refused}, {armed, "-250 uA", refused},
		{armed, "4,000 uA", refused}, {armed, "4, 5 mA", refused}, {armed, "NaN", refused}, {armed, "4 uA, fail", refused},
		{armed, "", refused}, {armed, "4 to 250 uA", refused},
		{power, "51 mW", bench.Passed}, {power, "0.01 mW", bench.Failed}, {power, "-20", bench.Failed}, {power, "0 W", refused},
		{free, "96 mA, at most 95 mA", bench.Failed}, {free, "96 mA; Max: 95", bench.Failed}, {free, "4 mA, >5 mA", bench.Failed},
		{free, "68", bench.Noted}, {free, "68 mA, max 0.095 A", bench.Passed}, {free, "96 mA; limit 95", bench.Failed},
	} {
		reply, err := c.item.Parse(c.text)
		if err != nil {
			reply.Result = refused
		}
		if reply.Result != c.want {
			t.Errorf("%s = %s gives %q, %v", c.item.Key, c.text, reply.Result, err)
		}
	}
}
