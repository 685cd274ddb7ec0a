package encoder

import (
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/national"
	"beaconbench/internal/tables"
)

// markRoom is how many characters of a mark either generation holds.
const markRoom = 7

func bare(mark string) string { return strings.ReplaceAll(mark, "-", "") }

// hyphenated restores the hyphen of a mark on the given country's register.
// The shortest prefix wins, so that CFABC becomes C-FABC.
func hyphenated(mark, iso string) string {
	if strings.Contains(mark, "-") {
		return mark
	}
	for _, r := range slices.Backward(tables.RegistersOf(mark)) {
		if slices.Contains(r.ISO, iso) {
			return r.Prefix + mark[len(bare(r.Prefix)):]
		}
	}
	return mark
}

// codeMark turns the mark as written into the characters to code. Whether the
// hyphen is among them changes the ID.
func (p *planner) codeMark(c *frame.Code, o option) error {
	written, suffixes := c.Mark, o.coding.Suffixes
	if p.rules.Hyphen == national.Drop || p.rules.Hyphen == "" && len(written) > markRoom {
		c.Mark = bare(written)
	}
	if len(suffixes) > 0 {
		if alone, _, ok := strings.Cut(written, "/"); ok {
			return refuse(Mark, "the mark has a suffix. Give --mark %s alone, with --unit and --kind: for any %s, the units in turn get %q", alone, p.kind, suffixes)
		}
		if c.Number >= len(suffixes) {
			return refuse(Unit, "unit %d is out of range: %s numbers at most %d of this kind under one mark. %s", c.Number+1, p.rules.Name, len(suffixes), p.allowed())
		}
		c.Mark, c.Number = c.Mark+suffixes[c.Number], 0
	}
	if len(c.Mark) > markRoom {
		how := " without its hyphen"
		if c.Mark != bare(written) || c.Mark == written {
			how = " as coded"
		}
		return refuse(Mark, "mark %q has %d characters%s; the %s protocol holds %d. Code it by --address", written, len(c.Mark), how, o.protocol.Title(), markRoom)
	}
	return nil
}
