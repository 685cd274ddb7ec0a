// Package aircraft knows the shapes of each register's marks, and relates marks to
// 24-bit addresses in the countries where one follows from the other.
//
// The state assigns an address, so all but Sweden's formula are only observed,
// and what most of them give is a suggestion.
package aircraft

import (
	"slices"
	"strings"

	"beaconbench/frame"
)

// A scheme converts between marks and addresses. It takes a mark without its hyphen.
type scheme interface {
	address(mark string) (int, bool)
	mark(address int) (string, bool)
}

// AddressOf returns the address that a mark has under its country's scheme, or
// zero if there is none. official is set if an authority has stated the scheme.
func AddressOf(mark Mark) (address frame.Address, official bool) {
	bare := string(mark.Bare())
	for _, s := range schemes {
		n, ok := s.address(bare)
		if !ok {
			continue
		}
		// A hyphen in another place makes it another country's mark.
		usual, _ := s.mark(n)
		if !mark.Hyphenated() || strings.Index(usual, "-") == strings.Index(string(mark), "-") {
			return frame.Address(n), s == scheme(&sweden)
		}
	}
	return 0, false
}

// BindingAddress is [AddressOf] for the schemes that are sure enough to fail a beacon:
// Sweden's is official, and those of the United States and Canada hold for 99.9 % of aircraft.
func BindingAddress(mark Mark) frame.Address {
	address, _ := AddressOf(mark)
	if !slices.Contains([]string{"SE", "US", "CA"}, StateOf(address)) {
		return 0
	}
	return address
}

// MarkOf returns the mark that an address has under its country's scheme, or "".
func MarkOf(address frame.Address) Mark {
	for _, s := range schemes {
		if mark, ok := s.mark(int(address)); ok {
			return Mark(mark)
		}
	}
	return ""
}

// A positional scheme adds up the characters after a prefix, as a number adds up its digits.
type positional struct {
	prefix string
	base   int
	places []place
}

type place struct {
	characters string
	weight     int
}

func (p positional) address(mark string) (int, bool) {
	before, after, _ := strings.Cut(p.prefix, "-")
	if len(mark) != len(before)+len(after)+len(p.places) || !strings.HasPrefix(mark, before) || !strings.HasPrefix(mark[len(before):], after) {
		return 0, false
	}
	n := p.base
	for i, place := range p.places {
		value := strings.IndexByte(place.characters, mark[len(before)+len(after)+i])
		if value < 0 {
			return 0, false
		}
		n += value * place.weight
	}
	return n, true
}

func (p positional) mark(address int) (string, bool) {
	n, mark := address-p.base, p.prefix
	for _, place := range p.places {
		if n < 0 || n/place.weight >= len(place.characters) {
			return "", false
		}
		mark += string(place.characters[n/place.weight])
		n %= place.weight
	}
	return mark, true
}
