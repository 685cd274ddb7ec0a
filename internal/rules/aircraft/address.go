package aircraft

import (
	"errors"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/text/prose"
)

var separators = strings.NewReplacer(" ", "", "-", "", "_", "", ":", "")

// basePrefixes are the ways of stating a base. Of two that begin alike, the longer comes first.
var basePrefixes = []struct {
	prefix string
	base   int
}{{"0x", 16}, {"hex", 16}, {"0o", 8}, {"octal", 8}, {"oct", 8}, {"binary", 2}, {"bin", 2}, {"0b", 2}}

// ParseAddress reads a 24-bit address. It takes the base from a prefix, or else from
// a length that only one base has. The error completes a sentence that begins with the text.
func ParseAddress(text string) (frame.Address, error) {
	text = separators.Replace(strings.ToLower(prose.Tidy(text)))
	base := map[int]int{6: 16, 8: 8, 24: 2}[len(text)]
	for _, stated := range basePrefixes {
		// 0B04D8 is six hex digits, not a binary number.
		isHex := stated.prefix == "0b" && len(text) <= 8
		if rest, ok := strings.CutPrefix(text, stated.prefix); ok && !isHex {
			text, base = rest, stated.base
			break
		}
	}
	n, err := strconv.ParseUint(text, base, 24)
	if base == 0 || err != nil {
		return 0, errors.New("is not 6 hex digits, 8 octal digits or 24 bits. Keep leading zeros, or state the base with 0x, 0o or 0b")
	}
	if n == 0 || n == 0xFFFFFF {
		return 0, errors.New("is not a valid aircraft address: the range is 000001 to FFFFFE")
	}
	return frame.Address(n), nil
}
