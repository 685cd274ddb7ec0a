package radio

import (
	"bytes"
	"io"
	"testing"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/radio/samples"
	"beaconbench/internal/radio/synth"
)

// The benchmarks go from bytes to bursts, with a burst a minute. Run them with -cpu 1.
const benchmarkSeconds = 60

func BenchmarkAudio48k(b *testing.B) {
	values := receiver(48000).FM(benchmarkSeconds, burstAt(1, long))
	benchmark(b, OpenAudio, Options{Rate: 48000}, samples.S16.Append(nil, values))
}

func BenchmarkIQ1024k(b *testing.B) {
	r := receiver(1_024_000)
	r.Center = 405_950_000
	for name, burst := range generations() {
		var data []byte
		for r.Now = 0; r.Now < benchmarkSeconds-0.5; {
			data = samples.U8.Append(data, r.IQ(1, burst))
		}
		b.Run(name+", tuning known", func(b *testing.B) { benchmark(b, OpenIQ, Options{Rate: r.Rate, Center: r.Center}, data) })
		b.Run(name+", tuning unknown", func(b *testing.B) { benchmark(b, OpenIQ, Options{Rate: r.Rate}, data) })
	}
}

type ending interface {
	synth.Signal
	End() float64
}

// generations returns a burst of each, which starts after a second.
func generations() map[string]ending {
	second := must(synth.NewSpread(must(frame.Parse("8BB840055BE3F83E07FFC1F2AF5C6DB8AA47FFF003FFFFFFE508CA2B781BE79"))))
	second.Start = 1
	return map[string]ending{"first generation": burstAt(1, long), "second generation": second}
}

// BenchmarkDelay gives the time from the end of a burst to its report, when the samples come as they are taken.
func BenchmarkDelay(b *testing.B) {
	const piece = 0.02
	for name, burst := range generations() {
		b.Run(name, func(b *testing.B) {
			var now, slowest float64
			for b.Loop() {
				r := receiver(1_024_000)
				r.Center, now = 405_950_000, 0
				d := must(newIQDecoder(samples.Header{Rate: r.Rate, Center: r.Center}, 0))
				for heard := false; !heard && r.Now < 5; {
					values, began := r.IQ(piece, burst), time.Now()
					heard = len(d.write(values)) > 0
					now = max(now, r.Now) + time.Since(began).Seconds()
				}
				slowest = max(slowest, now-burst.End())
			}
			b.ReportMetric(slowest, "s-after-its-end")
		})
	}
}

func benchmark(b *testing.B, open func(string, Options) (*Tester, error), o Options, data []byte) {
	parts := make([]io.Reader, b.N)
	for i := range parts {
		parts[i] = bytes.NewReader(data)
	}
	o.Stdin = io.MultiReader(parts...)
	b.ReportAllocs()
	b.ResetTimer()
	if bursts, err := hearAll(b, must(open("-", o))); len(bursts) != b.N || err != nil {
		b.Fatalf("heard %d of %d bursts: %v", len(bursts), b.N, err)
	}
	b.ReportMetric(float64(b.N)*benchmarkSeconds/b.Elapsed().Seconds(), "×real-time")
}
