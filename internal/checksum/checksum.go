// Package checksum holds the checksums that instruments put on their packets,
// under names that a description in TOML can use.
package checksum

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"
)

// A Func computes a checksum.
type Func func(data []byte) uint32

var named = map[string]Func{
	"xor-rotate-16": xorRotate16,
}

// UnmarshalText sets f to the checksum that has the given name.
func (f *Func) UnmarshalText(name []byte) error {
	sum, ok := named[string(name)]
	if !ok {
		return fmt.Errorf("no checksum is named %q; use one of: %s",
			name, strings.Join(slices.Sorted(maps.Keys(named)), ", "))
	}
	*f = sum
	return nil
}

// xorRotate16 is the checksum of the WTE MT-RX-3.
func xorRotate16(data []byte) uint32 {
	var sum uint16
	for _, b := range data {
		sum = bits.RotateLeft16(sum^uint16(b), 1)
	}
	return uint32(sum)
}
