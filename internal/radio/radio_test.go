package radio

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/radio/samples"
	"beaconbench/internal/radio/synth"
)

const (
	long  = "FFFED08E3301E240298056CF99F61503780B"
	short = "FFFED04E3469ACB8E1A68DCDCD90"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func burstAt(start float64, hex string) synth.Burst {
	b := must(synth.NewBurst(must(frame.Parse(hex))))
	b.Start = start
	return b
}

func receiver(rate float64) *synth.Receiver {
	return &synth.Receiver{Rate: rate, Center: 406_030_000, Level: 0.5, Noise: 0.01}
}

// save writes values in the format that name tells. A WAV of two channels is made as I/Q.
func save(t testing.TB, name string, l samples.Label, values []float32) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	for _, f := range must(samples.Simulated(path, l, values)) {
		// The tuning is taken out, since audio has none.
		if err := os.WriteFile(f.Path, bytes.Replace(f.Data, []byte("auxi"), []byte("JUNK"), 1), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return path
}

func hearAll(t testing.TB, tester *Tester) (bursts []device.Burst, err error) {
	t.Cleanup(func() { tester.Close() })
	for {
		b, err := tester.Next(t.Context())
		if errors.Is(err, io.EOF) {
			return bursts, nil
		} else if err != nil {
			return bursts, err
		}
		bursts = append(bursts, b)
	}
}

func messages(bursts []device.Burst) (hex []string) {
	for _, b := range bursts {
		hex = append(hex, b.Message.String())
	}
	return hex
}

func TestEveryRecordingIsRead(t *testing.T) {
	const dir = "../../../shared/samples/recordings"
	manifest, err := os.ReadFile(filepath.Join(dir, "manifest.tsv"))
	if err != nil {
		t.Skip("other people's recordings are not kept in the repository: ", err)
	}
	for line := range strings.Lines(string(manifest)) {
		field := strings.Split(line, "\t")
		if len(field) < 5 || field[0] == "file" {
			continue
		}
		open, o := OpenAudio, Options{}
		if strings.HasPrefix(field[1], "raw") {
			open, o.Rate = OpenIQ, must(strconv.ParseFloat(field[2], 64))
		}
		bursts, err := hearAll(t, must(open(filepath.Join(dir, field[0]), o)))
		// The end of a short message is unprotected, and the manifest may have it wrong.
		same := func(b device.Burst, want string) bool {
			return strings.HasPrefix(b.Message.String(), want[:len(want)-2]) && !b.Simulated && b.Caution == ""
		}
		if err != nil || !slices.EqualFunc(bursts, strings.Fields(field[4]), same) {
			t.Errorf("%s: %v, %v", field[0], messages(bursts), err)
		}
	}
}

func TestIQFormats(t *testing.T) {
	values := receiver(48000).IQ(1.6, burstAt(0.1, long), burstAt(0.9, short))
	for name, marked := range map[string]bool{"a.cu8": false, "a.cs8": false, "a.cs16": false, "a.cf32": false, "a.wav": true, "a.sigmf": true} {
		tester := must(OpenIQ(save(t, name, samples.Label{Kind: samples.IQ, Rate: 48000}, values), Options{Rate: 48000}))
		bursts, err := hearAll(t, tester)
		if err != nil || !slices.Equal(messages(bursts), []string{long, short}) || bursts[0].Simulated != marked || !bursts[0].At.IsZero() {
			t.Errorf("%s: %v, %v", name, messages(bursts), err)
		}
		if done, total := tester.Progress(); done != 76800 || total != done || tester.Homer() != nil || tester.Advice() != "" {
			t.Errorf("%s: %d of %d, homer %v, advice %q", name, done, total, tester.Homer(), tester.Advice())
		}
	}
}

func TestStereoCountsEachBurstOnce(t *testing.T) {
	signal, noise := receiver(22050).FM(1.6, burstAt(0.1, long), burstAt(0.9, short)), receiver(22050).FM(1.6)
	for name, mix := range map[string]func(i int) (left, right float32){
		"left":     func(i int) (float32, float32) { return signal[i], noise[i] },
		"right":    func(i int) (float32, float32) { return 0, signal[i] },
		"both":     func(i int) (float32, float32) { return signal[i], signal[i] },
		"opposite": func(i int) (float32, float32) { return signal[i], -signal[i] },
	} {
		var values []float32
		for i := range signal {
			left, right := mix(i)
			values = append(values, left, right)
		}
		bursts, err := hearAll(t, must(OpenAudio(save(t, "a.wav", samples.Label{Kind: samples.IQ, Rate: 22050}, values), Options{})))
		if err != nil || !slices.Equal(messages(bursts), []string{long, short}) {
			t.Errorf("%s: %v, %v", name, messages(bursts), err)
		}
	}
}

func TestMergerKeepsTheBetterReading(t *testing.T) {
	sound := device.Burst{Message: must(frame.Parse(long))}
	flawed, live := device.Burst{Message: sound.Message.Flip(40)}, device.Burst{Message: sound.Message.WithSync(frame.SyncNormal)}
	for _, c := range []struct {
		first, second device.Burst
		want          []device.Burst
	}{
		{flawed, sound, []device.Burst{sound}},
		{sound, flawed, []device.Burst{sound}},
		{flawed, flawed, []device.Burst{flawed}},
		{sound, live, []device.Burst{sound, live}},
	} {
		var m merger
		m.add([]device.Burst{c.first}, []time.Duration{time.Second})
		got := m.take(1500 * time.Millisecond)
		m.add([]device.Burst{c.second}, []time.Duration{1001 * time.Millisecond})
		if got = append(got, m.take(forever)...); !slices.Equal(messages(got), messages(c.want)) {
			t.Errorf("got %v, want %v", messages(got), messages(c.want))
		}
	}
}

func TestCutFileGivesItsBurstsAndThenSaysSo(t *testing.T) {
	path := save(t, "a.wav", samples.Label{Rate: 12000}, receiver(12000).FM(2, burstAt(0.1, long), burstAt(1.2, short)))
	if err := os.Truncate(path, 24000); err != nil {
		t.Fatal(err)
	}
	bursts, err := hearAll(t, must(OpenAudio(path, Options{})))
	if !slices.Equal(messages(bursts), []string{long}) || err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("%v, %v", messages(bursts), err)
	}
}

func TestPipe(t *testing.T) {
	in, out := io.Pipe()
	defer out.Close()
	tester := must(OpenAudio("-", Options{Rate: 12000, Stdin: in}))
	defer tester.Close()
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if _, err := tester.Next(ctx); !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(tester.Advice(), "No samples") {
		t.Errorf("on an empty pipe: %v, %q", err, tester.Advice())
	}
	go func() { _, _ = out.Write(samples.S16.Append(nil, receiver(12000).FM(3, burstAt(0.1, long)))) }()
	if b, err := tester.Next(t.Context()); err != nil || b.Message.String() != long {
		t.Errorf("with the pipe still open: %v, %v", b.Message, err)
	}
	if err := CheckIQ("-", Options{Format: "cu8"}); err == nil || !strings.Contains(err.Error(), "‹rate›") {
		t.Errorf("without a rate: %v", err)
	}
}

func TestOverloadIsToldOfEachBurst(t *testing.T) {
	for level, want := range map[float64]bool{0.5: false, 0.98: false, 1.5: true, 20: true} {
		r := receiver(48000)
		r.Level = level
		path := save(t, "a.cu8", samples.Label{Kind: samples.IQ}, r.IQ(0.8, burstAt(0.2, long)))
		tester := must(OpenIQ(path, Options{Rate: r.Rate}))
		bursts, _ := hearAll(t, tester)
		if _, overloaded := tester.Level(); overloaded != want || len(bursts) != 1 || (bursts[0].Caution == overloadText) != want {
			t.Errorf("at %g of full scale: overloaded %t, %d bursts", level, overloaded, len(bursts))
		}
	}
}

func TestAdvice(t *testing.T) {
	vhf := receiver(48000)
	vhf.Center = 121.5e6
	var doubled []float32
	for _, v := range receiver(48000).FM(0.5) {
		doubled = append(doubled, v, v)
	}
	for _, c := range []struct {
		values []float32
		center float64
		want   string
	}{
		{make([]float32, 48000), 0, "silent"},
		{receiver(48000).IQ(0.1), 0, "less than a burst"},
		{receiver(48000).IQ(0.5), 0, "‹rate›"},
		{receiver(48000).IQ(0.5), 433.92e6, "outside 406.0"},
		{receiver(48000).IQ(0.5), 406.09e6, "cover only"},
		{receiver(48000).IQ(0.5), 121.5e6, "no homer"},
		{doubled, 0, "audio:"},
		{vhf.IQ(1.2, synth.NewHomer()), 121.5e6, "A homer was received"},
	} {
		tester := must(OpenIQ(save(t, "a.cs16", samples.Label{Kind: samples.IQ}, c.values), Options{Rate: 48000, Center: c.center}))
		if bursts, err := hearAll(t, tester); len(bursts) > 0 || err != nil || !strings.Contains(tester.Advice(), c.want) {
			t.Errorf("%d bursts, %v, %q; want %q", len(bursts), err, tester.Advice(), c.want)
		}
	}
}

func TestWrongRateIsSuspected(t *testing.T) {
	path := save(t, "a.cu8", samples.Label{Kind: samples.IQ}, receiver(24000).IQ(1.5, burstAt(0.3, long)))
	tester := must(OpenIQ(path, Options{Rate: 96000}))
	bursts, err := hearAll(t, tester)
	unexplained := slices.ContainsFunc(bursts, func(b device.Burst) bool { return !strings.Contains(b.Caution, "‹rate›") })
	if err != nil || unexplained || !strings.Contains(tester.Advice(), "‹rate›") {
		t.Errorf("%v, %v, %q", messages(bursts), err, tester.Advice())
	}
}
