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
	// Shapes are what follows the prefix, commonest first, with A for a letter and
	// 9 for a digit. A small register has none listed.
	Shapes []string
}

var (
	//go:embed blocks.tsv
	blocksTable string
	//go:embed registers.tsv
	registersTable string
	//go:embed shapes.tsv
	shapesTable string
)

var blocks = sync.OnceValue(func() (all []Block) {
	for row := range rows(blocksTable) {
		all = append(all, Block{number(row[0], 16), number(row[1], 16), row[2], row[3]})
	}
	return all
})

var registers = sync.OnceValue(func() map[string][]Register {
	shapes := map[[2]string][]string{}
	for row := range rows(shapesTable) {
		shapes[[2]string{row[0], row[1]}] = strings.Fields(row[2])
	}
	all := map[string][]Register{}
	for row := range rows(registersTable) {
		bare := strings.ReplaceAll(row[0], "-", "")
		iso := strings.Split(row[1], ",")
		all[bare] = append(all[bare], Register{row[0], iso, row[2], row[3], shapes[[2]string{row[0], iso[0]}]})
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

// Serves reports whether an aircraft on the register may have the country's code.
// A state and its territories serve each other.
func (r Register) Serves(c Country) bool { return r.State == c.State || r.keptBy(c) }

func (r Register) keptBy(c Country) bool {
	return slices.ContainsFunc(c.ISO, func(iso string) bool { return slices.Contains(r.ISO, iso) })
}

// RegistersIn returns the registers that a country keeps, or else those of its state.
func RegistersIn(c Country) []Register {
	var kept, serving []Register
	for _, same := range registers() {
		for _, r := range same {
			if r.keptBy(c) {
				kept = append(kept, r)
			} else if slices.Contains(r.ISO, c.State) {
				serving = append(serving, r)
			}
		}
	}
	if kept == nil {
		kept = serving
	}
	slices.SortFunc(kept, func(a, b Register) int { return strings.Compare(a.Prefix, b.Prefix) })
	return kept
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
