package main

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"testing"
)

// BenchmarkFleetPlan runs the whole command, from CSV to JSON.
func BenchmarkFleetPlan(b *testing.B) {
	for _, rows := range []int{10_000, 100_000} {
		b.Run(strconv.Itoa(rows), func(b *testing.B) {
			list := []byte("Mode S,Rules,GPS,Owner,Model,S/N,Base\n")
			for i := range rows {
				list = fmt.Appendf(list, "%06X,CA,yes,Example Air,ME406,170-%d,CYOW\n", 0xC00001+i, i)
			}
			args := []string{"fleet", "plan", "-", "--json", "--data", b.TempDir()}
			b.ReportAllocs()
			for b.Loop() {
				if code := run(b.Context(), newApp(bytes.NewReader(list), io.Discard, io.Discard), args); code != exitPass {
					b.Fatalf("exit code %d", code)
				}
			}
		})
	}
}
