// Package tables holds the published lists against which a code is explained
// and cross-checked. Each file names its sources, and is read on first use.
package tables

import (
	"iter"
	"strconv"
	"strings"
)

// rows yields the cells of each line of an embedded table.
func rows(table string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for line := range strings.Lines(table) {
			line = strings.TrimRight(line, "\r\n")
			if line != "" && line[0] != '#' && !yield(strings.Split(line, "\t")) {
				return
			}
		}
	}
}

// number reads a cell of an embedded table, where a mistake is a bug.
func number(cell string, base int) int {
	n, err := strconv.ParseInt(cell, base, 32)
	if err != nil {
		panic("tables: " + err.Error())
	}
	return int(n)
}
