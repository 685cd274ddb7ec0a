//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// BenchmarkRescue salvages 50,000 records, and imports them on another bench.
func BenchmarkRescue(b *testing.B) {
	program, data := built(b), b.TempDir()
	fillYears(b, data, 5_000, 10, "--tester", "typed:FFFED096E3A05ED97FDFFEA4043783E0F66C")
	export := filepath.Join(b.TempDir(), "rescued.jsonl")
	timed := func(name string, args func() []string) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				cmd := exec.Command(program, append([]string{"records", name}, args()...)...)
				if out, err := cmd.CombinedOutput(); err != nil {
					b.Fatal(err, string(out))
				}
				reportPeak(b, cmd)
			}
		})
	}
	timed("salvage", func() []string { return []string{"-o", export, "--data", data} })
	timed("import", func() []string { return []string{export, "--data", b.TempDir()} })
}

// BenchmarkLongJob reports what each burst of a job adds to the second copy.
func BenchmarkLongJob(b *testing.B) {
	for _, bursts := range []int{100, 300, 900} {
		b.Run(fmt.Sprint(bursts), func(b *testing.B) {
			for b.Loop() {
				data := b.TempDir()
				got := beaconbench(b.Context(), data, "inspect", "--mark", "4X-OLD", "--tester", "sim", "--bursts", fmt.Sprint(bursts))
				info, err := os.Stat(filepath.Join(data, "logbook-copy.jsonl"))
				if err != nil || got.code != exitPass {
					b.Fatal(err, got)
				}
				b.ReportMetric(float64(info.Size())/float64(bursts), "B/burst")
			}
		})
	}
}
