package bench

import (
	"math/bits"
	"regexp"
	"testing"
)

func TestEachTaskIsDeclaredWhole(t *testing.T) {
	for _, d := range Definitions {
		if bits.OnesCount(uint(d.Traits&(Examines|Compares|Recodes|Erases|Removes))) != 1 {
			t.Errorf("%s must examine, compare, recode, erase or remove", d.Task)
		}
		if d.Title == "" || d.Key == "" || d.Purpose == "" || d.Brief == "" || d.Work == "" || d.Example.IsZero() {
			t.Errorf("%s lacks some of its words", d.Task)
		}
	}
}

func TestEachCheckHasAnIDOfItsOwn(t *testing.T) {
	snakeCase := regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)*$`)
	seen := map[CheckID]bool{}
	for _, c := range checks {
		if seen[c.id] || !snakeCase.MatchString(string(c.id)) {
			t.Errorf("%s has the ID %q", c.name, c.id)
		}
		seen[c.id] = true
	}
}
