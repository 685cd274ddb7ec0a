package logbook

import (
	"fmt"
	"path/filepath"
	"testing"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/prose"
)

// BenchmarkSearch searches 100,000 records, for up to the 200 that the screens list.
func BenchmarkSearch(b *testing.B) {
	dir := b.TempDir()
	l := open(b, dir)
	key, _, _ := proof.LoadKey(filepath.Join(dir, keyName))
	mark := func(i int) string { return fmt.Sprintf("4X-%c%c%c", 'A'+i%26, 'A'+i/26%26, 'A'+i/676%26) }
	_, err := l.change(b.Context(), func(c *change) error {
		for i := 1; i <= 100_000; i++ {
			r := pass(mark(i), fmt.Sprint("SN", i), fmt.Sprintf("%d-%02d-15", 2026+i/5000, 1+i%12))
			r.Owner = fmt.Sprint("Owner ", i%3000)
			for range 12 {
				r.Checks = append(r.Checks, bench.Check{ID: "message_form", Name: "Message form", Result: bench.Passed, Detail: prose.Plain("Fixed bits and fields are as the standard lays down.")})
			}
			e := must(key.Sign(proof.Content{Number: i, Job: fmt.Sprint(i), Record: *r}))
			if err := c.store(b.Context(), i, &e, false); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		b.Fatal(err)
	}
	for name, q := range map[string]Query{
		"newest": {}, "mark": {Mark: "4X-NIV"}, "ID": {ID: "B58642B7626B2F1"}, "owner": {Owner: "owner 2999"},
		"any field": {Text: "SN77777"}, "date": {From: "2026-01-01", To: "2026-01-31"},
	} {
		q.Limit = 200
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if found, err := l.Search(b.Context(), q); err != nil || len(found) == 0 {
					b.Fatal(len(found), err)
				}
			}
		})
	}
}
