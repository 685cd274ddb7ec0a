package radio

import (
	"bytes"
	"io"
	"testing"

	"beaconbench/internal/radio/samples"
)

// The benchmarks go from bytes to bursts, with one burst in ten seconds: five
// times as many as a beacon sends. Run them with -cpu 1.
const benchmarkSeconds = 10

func BenchmarkAudio48k(b *testing.B) {
	values := receiver(48000).FM(benchmarkSeconds, burstAt(1, long))
	benchmark(b, OpenAudio, Options{Rate: 48000}, samples.S16.Append(nil, values))
}

func BenchmarkIQ1024k(b *testing.B) {
	r := receiver(1_024_000)
	r.Center = 405_950_000
	data := samples.U8.Append(nil, r.IQ(benchmarkSeconds, burstAt(1, long)))
	b.Run("tuning known", func(b *testing.B) { benchmark(b, OpenIQ, Options{Rate: r.Rate, Center: r.Center}, data) })
	b.Run("tuning unknown", func(b *testing.B) { benchmark(b, OpenIQ, Options{Rate: r.Rate}, data) })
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
