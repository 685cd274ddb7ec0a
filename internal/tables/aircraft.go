package tables

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
)

// A Block is a range of aircraft addresses and its holder.
type Block struct {
	First, Last int
	ISO, Name   string // ISO is "-" for ICAO's own blocks
}

// A Register is the holder of a nationality mark.
type Register struct {
	Prefix string // as usually written, with its hyphen
	ISO    []string
	Name   string
	State  string // in whose block its addresses lie, or "-"
}

var (
	//go:embed blocks.tsv
	blocksTable string
	//go:embed registers.tsv
	registersTable string
)

var blocks = sync.OnceValue(func() (all []Block) {
	for row := range rows(blocksTable) {
		all = append(all, Block{number(row[0], 16), number(row[1], 16), row[2], row[3]})
	}
	return all
})

var registers = sync.OnceValue(func() map[string][]Register {
	all := map[string][]Register{}
	for row := range rows(registersTable) {
		bare := strings.ReplaceAll(row[0], "-", "")
		all[bare] = append(all[bare], Register{row[0], strings.Split(row[1], ","), row[2], row[3]})
	}
	return all
})

// BlockOf returns the block that holds an address.
func BlockOf(address int) (Block, bool) {
	all := blocks()
	i, _ := slices.BinarySearchFunc(all, address, func(b Block, address int) int { return b.Last - address })
	if i == len(all) || all[i].First > address {
		return Block{}, false
	}
	return all[i], true
}

// RegistersOf returns the registers to which a mark could belong, longest prefix
// first. A mark without its hyphen may fit several: CFABC begins as C- and CF- do.
func RegistersOf(mark string) []Register {
	const longestPrefix = 4
	bare := strings.ReplaceAll(mark, "-", "")
	hyphenated := bare != mark
	var found []Register
	for n := min(len(bare)-1, longestPrefix); n > 0; n-- {
		for _, r := range registers()[bare[:n]] {
			if !hyphenated || strings.HasPrefix(mark, r.Prefix) {
				found = append(found, r)
			}
		}
	}
	return found
}
