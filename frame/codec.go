package frame

import (
	"fmt"
	"strconv"

	"beaconbench/internal/tables/fieldid"
)

// raw is the bits of one field.
type raw struct {
	n     uint64
	width int
}

func (r raw) String() string { return fmt.Sprintf("%0*b", r.width, r.n) }

// A codec says what a field's bits mean. Only explain is required.
type codec struct {
	id      fieldid.ID // zero unless code refers to the field
	explain func(raw) string
	check   func(raw) oddity
	load    func(*Code, raw)
	store   func(c Code, width int) (uint64, error) // nil: zeros, or the layout's pattern
}

// An oddity is a remark on a field. The zero oddity is none.
type oddity struct {
	text  string
	fault bool // no working beacon sends this
}

func warning(text string) oddity { return oddity{text, false} }
func fault(text string) oddity   { return oddity{text, true} }

// as returns c for the field that code knows by id.
func (c codec) as(id fieldid.ID) codec {
	c.id = id
	return c
}

// starting returns c with the value that a newly coded beacon has.
func (c codec) starting(n uint64) codec {
	c.store = func(Code, int) (uint64, error) { return n, nil }
	return c
}

// odd returns c with a remark on each of the values.
func (c codec) odd(o oddity, values ...uint64) codec {
	earlier := c.check
	c.check = func(r raw) oddity {
		for _, n := range values {
			if r.n == n {
				return o
			}
		}
		if earlier != nil {
			return earlier(r)
		}
		return oddity{}
	}
	return c
}

// flag returns c, a single bit, tied to a member of a Code.
func (c codec) flag(member func(*Code) *bool, setWhen bool) codec {
	c.load = func(code *Code, r raw) { *member(code) = (r.n == 1) == setWhen }
	c.store = func(code Code, _ int) (uint64, error) { return bitOf(*member(&code) == setWhen), nil }
	return c
}

func bitOf(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

var (
	bitString = codec{explain: raw.String}
	unsigned  = codec{explain: func(r raw) string { return strconv.FormatUint(r.n, 10) }}
	noYes     = named("no", "yes")
)

// says is for bits that a layout's pattern has fixed.
func says(meaning string) codec { return codec{explain: func(raw) string { return meaning }} }

// unassigned is for bits that select nothing the standard defines.
var unassigned = codec{
	explain: func(r raw) string { return "spare (" + r.String() + ")" },
	check:   func(raw) oddity { return fault("the standard does not assign this code") },
}

// named gives each value a name. A value without one is spare.
func named(names ...string) codec {
	known := func(r raw) bool { return r.n < uint64(len(names)) && names[r.n] != "" }
	return codec{
		explain: func(r raw) string {
			if known(r) {
				return names[r.n]
			}
			return "spare (" + r.String() + ")"
		},
		check: func(r raw) oddity {
			if known(r) {
				return oddity{}
			}
			return warning("this value is spare")
		},
	}
}

// fixed is for bits that the standard prescribes.
func fixed(bits string) codec { return constant(bits, fault("must be "+bits)) }

// expected is for bits whose value is only usual, or rests on a weak source.
func expected(bits string) codec { return constant(bits, warning("should be "+bits)) }

func constant(bits string, otherwise oddity) codec {
	want, err := strconv.ParseUint(bits, 2, 64)
	if err != nil {
		panic("frame: " + err.Error())
	}
	c := bitString.starting(want)
	c.check = func(r raw) oddity {
		if r.n != want {
			return otherwise
		}
		return oddity{}
	}
	return c
}

// zeros is for unused bits of any width.
var zeros = codec{explain: raw.String, check: func(r raw) oddity {
	if r.n != 0 {
		return warning("should be zeros")
	}
	return oddity{}
}}

// count is for a whole number that runs from lowest to what its field can hold.
func count[N ~int](item string, lowest N, member func(*Code) *N) codec {
	c := codec{
		explain: unsigned.explain,
		load:    func(c *Code, r raw) { *member(c) = N(r.n) },
		store: func(c Code, width int) (uint64, error) {
			return within(c, item, int64(*member(&c)), int64(lowest), int64(ones(width)))
		},
	}
	if lowest > 0 {
		return c.odd(warning("zero is not assigned"), 0)
	}
	return c
}

func within(c Code, item string, n, lowest, highest int64) (uint64, error) {
	if n < lowest || n > highest {
		return 0, refuse(item, "%s %d is out of range: the %s protocol holds %d to %d", item, n, c.Protocol, lowest, highest)
	}
	return uint64(n), nil
}
