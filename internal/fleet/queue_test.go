package fleet

import (
	"os"
	"path/filepath"
	"sync"
	"testing"
)

func TestTwoProgramsShareAQueue(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, queueFile), []byte(`{"format":1,"items":[
		{"row":2,"state":"waiting","message":"FFFE2F56E6804002202009655250"},{"row":3,"state":"waiting","message":"FFFE2F56E6804002202009655250"}]}`), 0o600); err != nil {
		t.Fatal(err)
	}
	open := func() *Queue {
		q, err := OpenQueue(dir)
		if err != nil {
			t.Fatal(err)
		}
		return q
	}
	var both sync.WaitGroup
	for i, q := range []*Queue{open(), open()} {
		both.Go(func() {
			if err := q.Skip(q.Items[i], "set aside"); err != nil {
				t.Error(err)
			}
		})
	}
	if both.Wait(); open().Count(Skipped) != 2 {
		t.Errorf("one program undid the other's work: %d rows are skipped", open().Count(Skipped))
	}
}
