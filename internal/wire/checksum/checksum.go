// Package checksum holds the checksums that instruments put on their packets,
// under names that a description in TOML can use.
package checksum

import (
	"fmt"
	"hash/crc32"
	"maps"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/sigurn/crc16"
)

// A Func computes a checksum.
type Func func(data []byte) uint32

// A Sum is a checksum with its size in bytes. The zero Sum is none.
type Sum struct {
	Of   Func
	Size int
}

var named = map[string]Sum{
	"sum8":               {func(data []byte) uint32 { return add(data) & 0xFF }, 1},
	"sum8-negated":       {func(data []byte) uint32 { return -add(data) & 0xFF }, 1},
	"sum16":              {func(data []byte) uint32 { return add(data) & 0xFFFF }, 2},
	"xor8":               {xor8, 1},
	"xor-rotate-16":      {xorRotate16, 2},
	"crc-16/arc":         crc(crc16.CRC16_ARC),
	"crc-16/aug-ccitt":   crc(crc16.CRC16_AUG_CCITT),
	"crc-16/buypass":     crc(crc16.CRC16_BUYPASS),
	"crc-16/ccitt-false": crc(crc16.CRC16_CCITT_FALSE),
	"crc-16/dnp":         crc(crc16.CRC16_DNP),
	"crc-16/kermit":      crc(crc16.CRC16_KERMIT),
	"crc-16/maxim":       crc(crc16.CRC16_MAXIM),
	"crc-16/mcrf4xx":     crc(crc16.CRC16_MCRF4XX),
	"crc-16/modbus":      crc(crc16.CRC16_MODBUS),
	"crc-16/usb":         crc(crc16.CRC16_USB),
	"crc-16/x-25":        crc(crc16.CRC16_X_25),
	"crc-16/xmodem":      crc(crc16.CRC16_XMODEM),
	"crc-32":             {crc32.ChecksumIEEE, 4},
}

// UnmarshalText sets s to the checksum that has the given name, in any case.
func (s *Sum) UnmarshalText(name []byte) error {
	sum, ok := named[strings.ToLower(string(name))]
	if !ok {
		return fmt.Errorf("no checksum is named %q; use one of: %s",
			name, strings.Join(slices.Sorted(maps.Keys(named)), ", "))
	}
	*s = sum
	return nil
}

// UnmarshalText sets f to the checksum that has the given name, in any case.
func (f *Func) UnmarshalText(name []byte) error {
	var sum Sum
	err := sum.UnmarshalText(name)
	*f = sum.Of
	return err
}

func crc(params crc16.Params) Sum {
	table := sync.OnceValue(func() *crc16.Table { return crc16.MakeTable(params) })
	return Sum{func(data []byte) uint32 { return uint32(crc16.Checksum(data, table())) }, 2}
}

func add(data []byte) (sum uint32) {
	for _, b := range data {
		sum += uint32(b)
	}
	return sum
}

func xor8(data []byte) (sum uint32) {
	for _, b := range data {
		sum ^= uint32(b)
	}
	return sum
}

// xorRotate16 is the checksum of the WTE MT-RX-3.
func xorRotate16(data []byte) uint32 {
	var sum uint16
	for _, b := range data {
		sum = bits.RotateLeft16(sum^uint16(b), 1)
	}
	return uint32(sum)
}
