package fm_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const recordings = "../../../../shared/samples/recordings"

// variants are sox effects, each of which must leave a recording readable.
var variants = []string{
	"rate 8000", "vol -1", "lowpass -1 300", "sinc 300-3000", "vol 10", "speed 1.02",
}

var moreVariants = []string{
	"rate 11025", "rate 44100", "rate 192000", "vol 0.002", "vol 0.5 dcshift 0.4", "vol 4", "dcshift 0.8",
	"lowpass -1 2122", "lowpass -1 212 highpass 300 lowpass 3000", "highpass 300", "highpass 300 highpass 300 highpass 300",
	"highpass 600", "highpass -1 1000", "lowpass 1000", "lowpass -1 300 gain -n vol 8", "sinc 300-3000 gain -n vol 8",
	"speed 0.98", "speed 0.96", "speed 1.04", "speed 0.98 highpass 300 lowpass 3000 rate 8000",
	"gain -n -6 synth sine mix 50", "gain -n -6 synth sine mix 120",
	"allpass 500 1q", "pad 0.3 0.3",
}

// TestRecordings reads other people's recordings, as they are and as other
// receivers and sound cards would have left them.
func TestRecordings(t *testing.T) {
	manifest, err := os.ReadFile(filepath.Join(recordings, "manifest.tsv"))
	if err != nil {
		t.Skip("the third-party recordings are absent:", err)
	}
	if _, err := exec.LookPath("sox"); err != nil {
		t.Skip("sox is needed to read and vary the recordings:", err)
	}
	effects := append([]string{"vol 1"}, variants...)
	if *full {
		effects = append(effects, moreVariants...)
	}
	for line := range strings.Lines(string(manifest)) {
		row := strings.Split(line, "\t")
		if !strings.HasSuffix(row[0], ".wav") {
			continue
		}
		t.Run(row[0]+"/trimmed, joined and noisy", func(t *testing.T) {
			testSplices(t, sox(t, row[0], "24000", ""), 24000, strings.Fields(row[4]))
		})
		for _, effect := range effects {
			t.Run(row[0]+"/"+effect, func(t *testing.T) {
				rate := row[2]
				if _, after, ok := strings.Cut(effect, "rate "); ok {
					rate = after
				}
				hz, err := strconv.ParseFloat(rate, 64)
				if err != nil {
					t.Fatal(err)
				}
				expect(t, hear(t, hz, sox(t, row[0], rate, effect)), strings.Fields(row[4])...)
			})
		}
	}
}

// testSplices cuts each burst down to its bits, and reads it alone, in noise, and
// three times in a row.
func testSplices(t *testing.T, audio []float32, rate float64, want []string) {
	t.Helper()
	r := receiver(t, rate)
	r.Write(append(slices.Clone(audio), make([]float32, int(rate))...))
	if len(r.Starts()) != len(want) {
		t.Fatalf("bursts start at %v, want %d of them", r.Starts(), len(want))
	}
	for i, start := range r.Starts() {
		seconds := 1.005 * float64(4*len(want[i])) / 400
		burst := audio[int(start.Seconds()*rate):min(len(audio), int((start.Seconds()+seconds)*rate))]
		expect(t, hear(t, rate, burst), want[i])
		spaced := append(make([]float32, int(rate/20)), burst...)
		expect(t, hear(t, rate, slices.Repeat(spaced, 3)), want[i], want[i], want[i])

		var power float64
		for _, v := range burst {
			power += float64(v*v) / float64(len(burst))
		}
		rng := seeded(1)
		noisy := apply(spaced, func(_ int, v float64) float64 { return v + math.Sqrt(power/2)*rng.NormFloat64() })
		expect(t, hear(t, rate, noisy), want[i])
	}
}

func sox(t *testing.T, name, rate, effect string) []float32 {
	t.Helper()
	args := []string{"-R", filepath.Join(recordings, name), "-L", "-t", "f32", "-r", rate, "-", "remix", "1"}
	raw, err := exec.Command("sox", append(args, strings.Fields(effect)...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	audio := make([]float32, len(raw)/4)
	if err := binary.Read(bytes.NewReader(raw), binary.LittleEndian, audio); err != nil {
		t.Fatal(err)
	}
	return audio
}
