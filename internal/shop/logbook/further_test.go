package logbook

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/picture"
)

// A site is a bench with a further copy. Each job opens the logbook afresh, as a command does.
type site struct {
	*testing.T
	dir, disk string
	// speed is the other disk's in bytes a second, if it is slow.
	speed int
}

func newSite(t *testing.T) *site {
	return &site{T: t, dir: filepath.Join(t.TempDir(), "data"), disk: t.TempDir()}
}

type slowFile struct {
	diskFile
	speed int
}

func (f slowFile) wait(size int) {
	time.Sleep(time.Duration(size) * time.Second / time.Duration(f.speed))
}

func (f slowFile) ReadAt(p []byte, at int64) (int, error) {
	n, err := f.diskFile.ReadAt(p, at)
	f.wait(n)
	return n, err
}

func (f slowFile) Write(p []byte) (int, error) {
	f.wait(len(p))
	return f.diskFile.Write(p)
}

func (s *site) with(use func(*Logbook)) {
	l := must(Open(s.Context(), s.dir, s.disk))
	defer l.Close()
	if s.speed > 0 {
		l.openFile = func(path string, flags int) (diskFile, error) {
			f, err := openOnDisk(path, flags)
			return slowFile{f, s.speed}, err
		}
	}
	use(l)
}

// jobsDone is the clock of all sites.
var jobsDone atomic.Int64

// job saves a record with a picture of some size, and returns it with all that was said.
func (s *site) job(pictureSize int) (r *bench.Record, said string) {
	r = pass("4X-NIV", "", "2026-03-15")
	r.Started = r.Started.Add(time.Duration(jobsDone.Add(1)) * time.Second)
	r.Finished = r.Started.Add(time.Second)
	if pictureSize > 0 {
		pixels := bytes.Repeat(fmt.Appendf(nil, "%019d", rand.Int64()), pictureSize/19+1)
		r.Photos = []bench.Attachment{{Name: "screen.png", SHA256: picture.Digest(pixels), Data: pixels}}
	}
	s.with(func(l *Logbook) {
		notices := l.Cautions(s.Context(), r.Finished)
		save(s, l, r)
		said = strings.Join(append(notices, l.Spread(s.Context())...), "\n")
	})
	return r, said
}

func (s *site) jobs(count int) {
	s.Helper()
	for range count {
		if _, said := s.job(0); said != "" {
			s.Fatal("an ordinary job says: ", said)
		}
	}
}

func (s *site) path() string { return namesOf(s.dir, []string{s.disk}).ownPaths()[0] }

func (s *site) text() []byte { return must(os.ReadFile(s.path())) }

func (s *site) rewrite(text []byte) { s.do(os.WriteFile(s.path(), text, 0o600)) }

func (s *site) do(steps ...error) {
	s.Helper()
	if err := errors.Join(steps...); err != nil {
		s.Fatal(err)
	}
}

// image returns a copy of the data folder, and swap puts one in its place and returns that.
func (s *site) image() string {
	image := filepath.Join(s.TempDir(), "image")
	s.do(os.CopyFS(image, os.DirFS(s.dir)))
	return image
}

func (s *site) swap(image string) {
	s.do(os.Rename(s.dir, image+"-"), os.Rename(image, s.dir), os.Rename(image+"-", image))
}

func (s *site) restore(others ...string) {
	s.with(func(l *Logbook) { others = append(others, l.Kin(s.Context())...) })
	found := must(Gather(s.Context(), s.dir, []string{s.disk}, others, func(int, int) {}))
	defer found.Close()
	s.with(func(l *Logbook) { must(l.Restore(s.Context(), found, func(int, int) {})) })
}

func (s *site) check() (found string) {
	s.with(func(l *Logbook) { found = problems(s.T, l) })
	return found
}

// rescuedFrom returns the export that a new computer makes of one file.
func rescuedFrom(t *testing.T, path string) string {
	var out strings.Builder
	found := must(Gather(t.Context(), t.TempDir(), nil, []string{path}, func(int, int) {}))
	defer found.Close()
	if losses := must(found.Export(&out)); losses != nil {
		t.Errorf("%s has lost %q", path, losses)
	}
	return out.String()
}

func (s *site) wantWholeCopy() {
	s.Helper()
	s.with(func(l *Logbook) {
		if got, want := rescuedFrom(s.T, s.path()), export(s, l); got != want {
			s.Errorf("the copy has %d records, not these %d", strings.Count(got, "\n"), strings.Count(want, "\n"))
		}
	})
}

func TestDamageInTheMiddleIsFoundAndMended(t *testing.T) {
	s := newSite(t)
	s.jobs(12)
	text := s.text()
	clear(text[len(text)/2:][:4096])
	s.rewrite(text)
	s.with(func(l *Logbook) {
		if c := l.Copies(t.Context())[0]; !c.Damaged || c.Lacks == 0 {
			t.Errorf("it is found as %+v", c)
		}
	})
	if found := s.check(); found != "" {
		t.Error(found)
	}
	s.wantWholeCopy()
}

func TestACopyGoesOnFromItsLastWholeEntry(t *testing.T) {
	for _, cached := range []bool{true, false} {
		s := newSite(t)
		s.jobs(20)
		before := s.text()
		if s.rewrite(before[:len(before)-300]); !cached {
			s.do(os.RemoveAll(filepath.Join(s.dir, cacheFolder)))
		}
		if s.jobs(1); len(s.text()) > len(before)*22/20 {
			t.Errorf("it grew from %d to %d bytes", len(before), len(s.text()))
		}
		s.wantWholeCopy()
	}
}

func TestASlowCopyCatchesUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const pictures, size = 8, 450_000
		s := newSite(t)
		s.do(os.Remove(s.disk))
		for range pictures {
			s.job(size)
		}
		s.do(os.Mkdir(s.disk, 0o700))
		// Each picture takes longer than a job is meant to.
		s.speed = 150_000
		for jobs, said := 0, "slow"; said != ""; jobs++ {
			if !strings.Contains(said, "slow") || jobs > pictures {
				t.Fatalf("job %d says %q", jobs, said)
			}
			_, said = s.job(0)
		}
		if len(s.text()) > pictures*size*14/10 {
			t.Errorf("it has %d bytes", len(s.text()))
		}
		s.wantWholeCopy()
	})
}

func TestARestoredFolderGivesNoNumberTwice(t *testing.T) {
	for _, elsewhere := range []bool{false, true} {
		s := newSite(t)
		s.jobs(2)
		old := s.image()
		s.jobs(3)
		if s.swap(old); elsewhere {
			s.do(os.Rename(s.dir, s.dir+"2"))
			s.dir += "2"
		}
		if r, said := s.job(0); r.Number != 6 || !strings.Contains(said, "has records 3-5") {
			t.Errorf("the next record is %d, and says %q", r.Number, said)
		}
		s.restore()
		s.jobs(1)
		s.with(func(l *Logbook) {
			for _, r := range must(l.Search(t.Context(), Query{})) {
				if r.Number != r.Proof.Printed {
					t.Errorf("record %d is kept as %d", r.Proof.Printed, r.Number)
				}
			}
			if got := must(l.Search(t.Context(), Query{})); len(got) != 7 || problems(t, l) != "" {
				t.Errorf("it has %v, with %q", numbers(got), problems(t, l))
			}
		})
		s.wantWholeCopy()
	}
}

func TestClonesPartAndBothAreKept(t *testing.T) {
	s := newSite(t)
	s.jobs(10)
	other, size := s.image(), len(s.text())
	for round := range 6 {
		if _, said := s.job(0); round > 2 && said != "" {
			t.Errorf("job %d says %q", round, said)
		}
		s.swap(other)
	}
	paths := map[string]bool{}
	for range 2 {
		if found := s.check(); found != "" || len(s.text()) > 2*size {
			t.Errorf("%s has %d bytes, with %q", s.path(), len(s.text()), found)
		}
		s.with(func(l *Logbook) {
			for _, r := range must(l.Search(t.Context(), Query{})) {
				if !bytes.Contains(s.text(), r.Proof.Entry) {
					t.Errorf("%s lacks record %d", s.path(), r.Number)
				}
			}
		})
		paths[s.path()] = true
		s.swap(other)
	}
	if len(paths) != 2 {
		t.Error("they share ", paths)
	}
}

func TestAReleasedCopyOpensAndGoesOn(t *testing.T) {
	s, released := newSite(t), must(os.ReadFile("testdata/copy-1.jsonl"))
	if rescuedFrom(t, "testdata/copy-1.jsonl") != string(must(os.ReadFile("testdata/copy-1-export.jsonl"))) {
		t.Error("it does not give the release's own export")
	}
	s.rewrite(released)
	s.restore()
	if s.job(0); bytes.Count(s.text()[len(released):], []byte(`"signed"`)) != 1 {
		t.Errorf("it has gained %s", s.text()[len(released):])
	}
	s.wantWholeCopy()
}

// Between jobs, any of the three places is harmed. A check, or a restore, comes before all three have lost a record.
func TestEveryAcknowledgedRecordComesBack(t *testing.T) {
	for seed := range uint64(8) {
		synctest.Test(t, func(t *testing.T) {
			s, random := newSite(t), rand.New(rand.NewPCG(seed, 27))
			acknowledged := map[int]string{}
			var earlier [][]byte
			var images []string
			harm := func(path string) {
				text := must(os.ReadFile(path))
				switch at := random.IntN(len(text) + 1); random.IntN(4) {
				case 0:
					text = text[:at]
				case 1:
					clear(text[at:min(at+4096, len(text))])
				case 2:
					text = slices.Insert(text, at, '7')
				default:
					text = earlier[random.IntN(len(earlier))]
				}
				s.do(os.WriteFile(path, text, 0o600))
			}
			for range 14 {
				s.speed = []int{0, 100_000}[random.IntN(2)]
				r, _ := s.job([]int{0, 0, 300_000}[random.IntN(3)])
				if acknowledged[r.Number] != "" {
					t.Fatalf("seed %d: record %d is given twice", seed, r.Number)
				}
				acknowledged[r.Number] = r.Proof.Digest
				earlier, images = append(earlier, s.text()), append(images, s.image())
				switch random.IntN(6) {
				case 0, 1, 2:
					harm(s.path())
				case 3:
					harm(filepath.Join(s.dir, copyName))
				case 4:
					s.check()
					s.swap(images[random.IntN(len(images))])
					r, _ = s.job(0)
					if acknowledged[r.Number] != "" {
						t.Fatalf("seed %d: after a rollback, record %d is given twice", seed, r.Number)
					}
					acknowledged[r.Number], images = r.Proof.Digest, nil
					s.restore()
				}
			}
			if found := s.check(); found != "" {
				t.Errorf("seed %d: %s", seed, found)
			}
			s.do(os.RemoveAll(s.dir))
			s.restore()
			s.with(func(l *Logbook) {
				for number, digest := range acknowledged {
					if r, err := l.Get(t.Context(), number); err != nil || r.Proof.Digest != digest {
						t.Errorf("seed %d: record %d is lost (%v)", seed, number, err)
					}
				}
			})
			if found := s.check(); found != "" {
				t.Errorf("seed %d, on the new computer: %s", seed, found)
			}
		})
	}
}
