//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
)

// BenchmarkHistory runs whole commands on ten years of 5,000 aircraft, which is 50,000 records.
func BenchmarkHistory(b *testing.B) {
	program, data := built(b), b.TempDir()
	fillYears(b, data, 5_000, 10, "--tester", "typed:FFFED096E3A05ED97FDFFEA4043783E0F66C")
	timed := func(name string, before func() error, args ...string) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				cmd := exec.Command(program, append(args, "--data", data)...)
				if err := cmp.Or(before(), cmd.Run()); err != nil {
					b.Fatal(err)
				}
				reportPeak(b, cmd)
			}
		})
	}
	nothing := func() error { return nil }
	timed("afresh", func() error { return os.RemoveAll(filepath.Join(data, "cache")) }, "records", "due")
	timed("reread", func() error { return os.Remove(filepath.Join(data, "cache", "seal")) }, "records", "due")
	timed("due", nothing, "records", "due", "--json")
	timed("page command", nothing, "aircraft", "N1", "--json")
	b.Run("page", func(b *testing.B) {
		// The test's program is another build, which works the history out for itself.
		beaconbench(b.Context(), data, "aircraft", "N1")
		for b.Loop() {
			if got := beaconbench(b.Context(), data, "aircraft", "N1"); got.code != exitPass {
				b.Fatal(got)
			}
		}
	})
	b.Run("verdict", func(b *testing.B) { timeVerdicts(b, program, data) })
}

// fillYears gives each aircraft a copy of one real inspection's record for every year.
func fillYears(b *testing.B, data string, fleet, years int, flags ...string) {
	first := beaconbench(b.Context(), data, append([]string{"inspect", "--mark", "N123AB", "--json"}, flags...)...)
	s, err := shop.At(data)
	if err != nil || first.code != exitPass {
		b.Fatal(err, first)
	}
	defer s.Close()
	book, err := s.Logbook(b.Context())
	if err != nil {
		b.Fatal(err)
	}
	var job struct{ Record int }
	if err := json.Unmarshal([]byte(first.stdout), &job); err != nil {
		b.Fatal(err)
	}
	model, err := book.Get(b.Context(), job.Record)
	var records []*bench.Record
	for i := 0; err == nil && i < fleet*years; i++ {
		r, address := model, frame.Address(0xA00001+i%fleet)
		var m frame.Message
		m, err = frame.Encode(frame.Code{Protocol: frame.StandardAddress, Country: 366, Address: address, Homer: frame.Homer121})
		r.Number, r.IntendedID, r.Bursts = 0, m.ID(), []device.Burst{{Message: m.WithSync(frame.SyncSelfTest)}}
		r.Started = model.Started.AddDate(-years, 0, 0).Add(time.Duration(i) * 100 * time.Minute)
		r.Finished, r.Aircraft = r.Started, bench.Aircraft{Mark: aircraft.MarkOf(address), Address: address}
		r.Owner, r.Phone = fmt.Sprint("Owner ", i%fleet), fmt.Sprint("555-", i%fleet)
		r.BeaconModel, r.BeaconSerial, r.BatteryExpiry = "ME406", fmt.Sprint("170-", i%fleet), calendar.Of(r.Started).AddMonths(60)
		r.Due = append(slices.Clone(model.Due), history.Due{Kind: history.InspectionDue, What: "Annual", Date: calendar.Of(r.Started).AddMonths(12)})
		// A child's peak memory counts its parent's, so few are held at once.
		if records = append(records, &r); len(records) == 250 {
			err, records = book.SaveAll(b.Context(), records...), nil
		}
	}
	if err != nil {
		b.Fatal(err)
	}
}

// BenchmarkPack prints and checks an auditor's pack of 1,000 inspections, each with its readings and its checklist.
func BenchmarkPack(b *testing.B) {
	program, data := built(b), b.TempDir()
	answers, pack := filepath.Join(data, "answers.txt"), filepath.Join(data, "pack.pdf")
	blank := beaconbench(b.Context(), data, "checklists", "us-91.207").stdout
	if err := os.WriteFile(answers, []byte(unanswered.ReplaceAllString(blank, " = pass")), 0o600); err != nil {
		b.Fatal(err)
	}
	beaconbench(b.Context(), data, "program", "--mark", "N123AB", "--programmer", "sim", "--yes")
	fillYears(b, data, 1_000, 1, "--tester", "sim", "--checklist", "us-91.207", "--answers", answers, "--instrument", "Counter")
	for _, args := range [][]string{{"print", "--from", "2000-01", "-o", pack}, {"check", pack}} {
		b.Run(args[0], func(b *testing.B) {
			for b.Loop() {
				cmd := exec.Command(program, slices.Concat([]string{"records"}, args, []string{"--data", data})...)
				if out, err := cmd.CombinedOutput(); err != nil {
					b.Fatal(err, string(out[max(len(out)-500, 0):]))
				}
				reportPeak(b, cmd)
			}
		})
	}
}
