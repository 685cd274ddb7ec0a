package bench

import (
	"slices"
	"strings"
	"testing"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
)

func TestOneBurst(t *testing.T) {
	for name, c := range map[string]struct {
		id, burst string
		verdict   Verdict
		check     string
		result    Result
		text      string
	}{
		"published":          {publishedID, published, Pass, "Hex ID", Passed, publishedID},
		"no sync":            {publishedID, published[6:], Pass, "Self-test sync", NotChecked, "does not show"},
		"cut self-test":      {locatedID, unlocated[:28], Pass, "BCH-2", NotChecked, "stops at bit 112"},
		"only an ID":         {publishedID, publishedID, Pass, "BCH-1", NotChecked, "does not report"},
		"ID with a position": {"400C592752FFBFF", "400C592753572B3", Pass, "Hex ID", Passed, "position bits"},
		"miscopied ID":       {locatedID, "278781FFDCFF8FF", Fail, "Message form", Failed, "copied wrongly"},
		"old short location": {"3EEC3980E6FFBFF", "FFFED01F761CC073A3CE72E682B7", Pass, "Format and homer", Warned, "withdrawn"},
		"repaired country":   {publishedID, "FFFED0D7E6202820000C29FF51041775302D", Fail, "BCH-1", Failed, "bit 32 corrected"},
		"repaired PDF-2":     {publishedID, "FFFED0D6E6202820000C29FF51041765302D", Fail, "BCH-2", Failed, "Repeat"},
		"filler":             {publishedID, published[:28] + "FFFFFFFF", Fail, "BCH-2", Failed, "all ones"},
		"zero filler":        {publishedID, published[6:28] + "00000000", Fail, "BCH-2", Failed, "all zeros"},
		"all zeros":          {"0000000001FFBFF", "FFFED0" + strings.Repeat("0", 22), Fail, "Message form", Failed, "The message is not valid"},
		"zeros as intended":  {"000000000000000", strings.Repeat("0", 30), Fail, "Message form", Failed, "The message is not valid"},
		"live":               {publishedID, "FFFE2F" + published[6:], Fail, "Self-test sync", Failed, "rescue"},
		"damaged sync":       {publishedID, "FFFED1" + published[6:], Fail, "Self-test sync", Failed, "neither"},
		"cut ELT(DT)":        {"2DD255E6F7BFDFF", "FFFED096E92AF37BDFEFF83A690F", Fail, "BCH-2", Failed, "ELT(DT)"},
		"another beacon":     {locatedID, published, Fail, "Hex ID", Failed, "of country 366 (United States)"},
		"second generation":  {"A034BB8402A13D64EDA6AAA", "8BB8402A4063F83E07FFC1F27AC9DB4D5547FFF003FFFFFFE505774632BD969", Pass, "BCH-1", Passed, ""},
		"its short ID":       {"A034BB8402A13D6", "8BB8402A4063F83E07FFC1F27AC9DB4D5547FFF003FFFFFFE505774632BD969", Pass, "Hex ID", Warned, "first 15"},
		"its other vessel":   {"A034BB8402A13D64EDB6AAA", "8BB8402A4063F83E07FFC1F27AC9DB4D5547FFF003FFFFFFE505774632BD969", Fail, "Hex ID", Failed, "character 19"},
	} {
		t.Run(name, func(t *testing.T) {
			m := message(t, c.burst)
			r := verify(t, Job{Expect: message(t, c.id).ID()}, nil, device.Burst{Message: m})
			expect(t, r, c.verdict, c.check, c.result, c.text)
			if r.IDOnly != m.IDOnly() || r.Alarm != (name == "live") {
				t.Errorf("ID only %t, alarm %t", r.IDOnly, r.Alarm)
			}
		})
	}
}

func TestNoCorrectableErrorCanPass(t *testing.T) {
	sound := message(t, published)
	judge := func(bits ...int) {
		e := evidence{Record: &Record{Task: Verify, IntendedID: sound.ID(), Bursts: []device.Burst{{Message: sound.Flip(bits...)}}}, rules: national.None}
		// With the intended message known, judging needs no look-ups in the tables.
		e.Intended = sound.WithSync(frame.SyncNormal)
		if e.judge(); (e.Verdict == Pass) != (len(bits) == 0) {
			t.Fatalf("bits %v flipped: %s", bits, e.Verdict)
		}
	}
	judge()
	for a := 1; a <= 144; a++ {
		judge(a)
		for b := a + 1; b <= 144 && a >= 25; b++ {
			judge(a, b)
			for c := b + 1; c <= 106; c++ {
				judge(a, b, c)
			}
		}
	}
}

func TestWrongIDsAreExplained(t *testing.T) {
	abc := byMark(t, "4X-ABC")
	for heard, want := range map[string]string{
		"4X-NIV": "this is 4X-NIV, not 4X-ABC. B58642B7626B2F1 differs from " + abc.Message.ID().String() + " at characters 10-14 (Tail number)",
		"4XABC":  "only the hyphen in the tail number differs",
	} {
		r := verify(t, Job{Plan: abc}, nil, device.Burst{Message: byMark(t, heard).Message.WithSync(frame.SyncSelfTest)})
		expect(t, r, Fail, "Hex ID", Failed, want)
	}
	niv := message(t, "B58642B7626B2F1").ID()
	if got := Difference(niv, message(t, "B58642B7626B2F0").ID()); !strings.Contains(got, "its Homer is none, not 121.5 MHz") || !strings.Contains(got, "character 15") {
		t.Error(got)
	}
}

func TestEveryBurstCounts(t *testing.T) {
	job, right := Job{Expect: message(t, publishedID).ID()}, device.Burst{Message: message(t, published)}
	expect(t, verify(t, job, nil, device.Burst{Message: message(t, located)}, right), Fail, "One ID", Failed, "2 different IDs")
	expect(t, verify(t, job, nil, right, device.Burst{Damage: "wrong checksum"}), Fail, "Burst heard", Failed, "Burst 2 of 2")
	expect(t, verify(t, job, nil, right, device.Burst{Message: right.Message, Damage: "cut"}), Fail, "Burst heard", Failed, "cut")
	expect(t, verify(t, job, nil, device.Burst{Message: right.Message, Repaired: true}), Pass, "Source", Warned, "corrects bit errors")
	expect(t, verify(t, job, nil, device.Burst{Message: message(t, published[6:]), Sync: frame.SyncNormal}), Fail, "Self-test sync", Failed, "normal")
	expect(t, verify(t, job, nil), Incomplete, "Burst heard", NotChecked, "No burst")
	expect(t, verify(t, job, nil, slices.Repeat([]device.Burst{right}, MaxBursts+1)...), Incomplete, "Hex ID", Passed, "")
	job.Bursts = 2
	expect(t, verify(t, job, nil, right), Incomplete, "Burst heard", NotChecked, "1 of 2")
	job.Shielded = true
	expect(t, verify(t, job, nil, right, device.Burst{Message: right.Message.WithSync(frame.SyncNormal)}), Pass, "Self-test sync", Warned, "shielded")
}

func TestLabelAndRegisterAreCompared(t *testing.T) {
	id, miscopied := message(t, publishedID).ID(), message(t, "ADCC40504D00185").ID()
	burst := device.Burst{Message: message(t, published)}
	expect(t, verify(t, Job{Expect: id, Details: Details{Label: id}}, nil, burst), Pass, "Label", Passed, "")
	expect(t, verify(t, Job{Expect: id, Details: Details{Label: miscopied}}, nil, burst), Fail, "Label", Failed, "character 10")
	expect(t, verify(t, Job{Expect: id, Details: Details{Registered: miscopied}}, nil, burst), Fail, "Registration", Failed, "Serial number")
	// Where an instrument's ID may hold a position, a register's may not.
	for _, written := range []string{"278781FFDCFF8FF", "278781FFDC5AD2F"} {
		job := Job{Expect: message(t, locatedID).ID()}
		job.Details.Registered, _ = frame.ParseIDAsWritten(written)
		expect(t, verify(t, job, nil, device.Burst{Message: message(t, located)}), Fail, "Registration", Failed, written)
	}
}

func TestAHomerOutsideTheIDIsCompared(t *testing.T) {
	code := frame.Code{Protocol: frame.StandardAddress, Country: 428, Address: 0x738542}
	burst := device.Burst{Message: planOf(t, code).Message.WithSync(frame.SyncSelfTest)}
	code.Homer = frame.Homer121
	israel, err := national.NewBook("").Of("IL")
	if err != nil {
		t.Fatal(err)
	}
	expect(t, verify(t, Job{Plan: planOf(t, code)}, nil, burst), Pass, "Format and homer", Warned, "homer")
	underRules := planOf(t, code)
	underRules.Rules = "IL"
	expect(t, verify(t, Job{Plan: underRules, Rules: israel}, nil, burst), Fail, "Format and homer", Failed, "Israel requires")
}

func TestPositionIsComparedWithTheOneFed(t *testing.T) {
	job := Job{Expect: message(t, locatedID).ID(), Fed: &frame.Position{Lat: 45.32, Lon: -75.65667}}
	expect(t, verify(t, job, nil, device.Burst{Message: message(t, located)}), Pass, "Position", Passed, `45°19'12"N`)
	expect(t, verify(t, job, nil, device.Burst{Message: message(t, unlocated)}), Pass, "Position", Warned, "ordinary self-test")
	job.Fed.Lon += 8.0 / 3600
	expect(t, verify(t, job, nil, device.Burst{Message: message(t, located)}), Fail, "Position", Failed, "was sent to the beacon")
}

// The limits are those of C/S T.001 2.2 and 2.3, and of ICAO Annex 10.
func TestReadings(t *testing.T) {
	long, tracking := message(t, published), message(t, "96E92AF37BDFEFF83A690F61F0FF01")
	for _, c := range []struct {
		quantity           device.Quantity
		value, uncertainty float64
		sender             frame.Message
		channel            string
		want               Result
	}{
		{device.Frequency, 406_020_000, 0, long, "", Passed},
		{device.Frequency, 406_019_900, 0, long, "", Failed},
		{device.Frequency, 406_045_100, 0, long, "", Failed},
		{device.Frequency, 406_076_500, 0, long, "", Passed},
		{device.Frequency, 406_030_000, 0, long, "C", Passed},
		{device.Frequency, 406_030_100, 0, long, "406.028", Failed},
		{device.Frequency, 406_030_100, 400, long, "C", Undecided},
		{device.Power, 35, 0, long, "", Passed},
		{device.Power, 35, 0, tracking, "", Failed},
		{device.Power, 39.1, 0, long, "", Failed},
		{device.Preamble, 161.7, 0, long, "", Failed},
		{device.BurstLength, 520, 0, long, "", Passed},
		{device.BurstLength, 440, 0, long, "", Failed},
		{device.BurstLength, 440, 0, message(t, published[:28]), "", Passed},
		{device.BitRate, 401, 0, long, "", Passed},
		{device.BitRate, 401, 0, tracking, "", Failed},
		{device.PhaseNegative, -1.19, 0.02, long, "", Undecided},
		{device.PhasePositive, 0.9, 0.02, long, "", Failed},
		{device.Rise, 200, 0, long, "", Passed},
		{device.Fall, 200, 0, tracking, "", Failed},
		{device.Symmetry, 0.06, 0, long, "", Failed},
		{device.CN0, 20, 0, long, "", NotChecked},
		{device.HomerFrequency, 121_507_000, 0, long, "", Failed},
		{device.Homer243Frequency, 243_020_000, 0, long, "", Warned},
		{device.HomerPower, 3, 0, long, "", NotChecked},
		{device.SweepRate, 4.5, 0, long, "", Failed},
		{device.SweepDirection, 1, 0, long, "", Failed},
		{device.SweepDirection, 1, 0, message(t, "56E6804002202009655250"), "", NotChecked},
	} {
		channel, err := limits.ParseChannel(c.channel)
		if err != nil {
			t.Fatal(err)
		}
		measured := []device.Measurement{{Quantity: c.quantity, Value: c.value, Uncertainty: c.uncertainty}}
		if got := JudgeReadings(measured, c.sender, channel, device.Typed)[0]; got.Result != c.want {
			t.Errorf("%s %v: %s against %q, want %s", c.quantity, c.value, got.Result, got.Limit, c.want)
		}
	}
	job := Job{Expect: long.ID(), Typed: []device.Measurement{{Quantity: device.SweepLow, Value: 700}, {Quantity: device.SweepHigh, Value: 1300}}}
	expect(t, verify(t, job, nil, device.Burst{Message: long}), Fail, "Transmitter", Failed, "700 Hz wide")
	uncalibrated := []device.Measurement{{Quantity: device.Frequency, Value: 406.1e6, Uncalibrated: true}}
	expect(t, verify(t, Job{Expect: long.ID()}, nil, device.Burst{Message: long, Measurements: uncalibrated}), Pass, "Transmitter", NotChecked, "")
}

func TestTheLogbookIsConsulted(t *testing.T) {
	niv, abc := byMark(t, "4X-NIV"), byMark(t, "4X-ABC")
	past := func(number int, p frame.Message, serial string) Record {
		return Record{Number: number, Task: Verify, Verdict: Pass, IntendedID: p.ID(), Aircraft: Aircraft{Mark: aircraft.Mark(p.Code().Mark), Kind: "fixed", Unit: 1}, Details: Details{Stage: OnBench, BeaconSerial: serial}}
	}
	check := func(stage Stage, serial string, history ...Record) Record {
		return verify(t, Job{Plan: niv, Details: Details{Stage: stage, BeaconSerial: serial}}, history, device.Burst{Message: niv.Message.WithSync(frame.SyncSelfTest)})
	}
	expect(t, check(OnBench, "B2", past(7, niv.Message, "A1")), Pass, "Unique ID", Warned, "serial A1 (record 7)")
	expect(t, check(OnBench, "a-1", past(7, abc.Message, "A1")), Pass, "Same aircraft", Warned, "moved from 4X-ABC")
	expect(t, check(OnBench, "A1"), Pass, "Installed check", NotChecked, "Not yet tested in the aircraft")
	expect(t, check(Installed, "A1", past(7, niv.Message, "A1")), Pass, "Installed check", Passed, "record 7")
	expect(t, check(Installed, "A1", past(7, abc.Message, "A1")), Fail, "Installed check", Failed, "changed since bench record 7")

	simulated := past(7, niv.Message, "A1")
	simulated.Simulated = true
	for _, r := range []Record{
		check(OnBench, "B2", simulated),
		check(OnBench, "A1", past(7, niv.Message, "A1")),
		check(OnBench, "B2", past(8, abc.Message, "A1"), past(7, niv.Message, "A1")),
	} {
		if slices.ContainsFunc(r.Checks, func(c Check) bool { return c.Result == Warned }) {
			t.Errorf("a needless warning: %v", r.Checks)
		}
	}
}
