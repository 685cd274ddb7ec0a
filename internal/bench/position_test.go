package bench

import (
	"testing"

	"beaconbench/device"
	"beaconbench/frame"
)

func TestOwnFixIsJudgedByDistance(t *testing.T) {
	const metresInADegree = 111_195 // of latitude
	user := frame.Code{Protocol: frame.AviationUser, Country: 428, Mark: "4X-NIV", Homer: frame.Homer121, Format: frame.FormatLong}
	second := frame.Code{Protocol: frame.SecondGeneration, Country: 227, TAC: 14001, Serial: 5, Beacon: frame.BeaconELT, Homer: frame.Homer121}
	standard := message(t, located).Code()
	for _, c := range []struct {
		code   frame.Code
		off    frame.Degrees
		result Result
	}{
		{standard, 330, Passed}, {standard, 670, Failed},
		{user, 4400, Passed}, {user, 8600, Failed},
		{second, 22, Passed}, {second, 50, Warned}, {second, 120, Failed},
	} {
		plan := planOf(t, c.code)
		m, err := plan.Message.WithPosition(frame.Position{Lat: 45.2, Lon: -75.6})
		if err != nil {
			t.Fatal(err)
		}
		known, _ := m.Position()
		known.Lat += c.off / metresInADegree
		r := verify(t, Job{Plan: plan, Fed: &known, OwnFix: true}, nil, device.Burst{Message: m.WithSync(frame.SyncSelfTest)})
		expect(t, r, map[Result]Verdict{Passed: Pass, Warned: Pass, Failed: Fail}[c.result], "Position", c.result, "known position")
	}
}
