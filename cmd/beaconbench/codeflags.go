package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
)

// codeItems are the flags that make up a CODE. A usage with no `NAME` in it is a switch.
var codeItems = []struct {
	item  encoder.Item
	usage string
}{
	{encoder.Rules, "follow the rules of the country with the ISO letters `CC`"},
	{encoder.Country, "use the country code `N`; alone, it means plain C/S T.001"},
	{encoder.Mark, "the aircraft's registration `MARK`"},
	{encoder.Address, "its 24-bit `ADDRESS`: 6 hex digits, 8 octal digits or 24 bits"},
	{encoder.Operator, "the operator's three `LETTERS`"},
	{encoder.Serial, "the serial `NUMBER` to code"},
	{encoder.TAC, "the `NUMBER` of the type approval certificate"},
	{encoder.MMSI, "the ship's nine `DIGITS`"},
	{encoder.AIS, "a second-generation EPIRB's own AIS `IDENTITY`, 974xxyyyy"},
	{encoder.CallSign, "the ship's radio call `SIGN`"},
	{encoder.GPS, "the beacon sends a position"},
	{encoder.Homer, "the `HOMER`: 121.5 (unless told), none, sart or other"},
	{encoder.Kind, "the `KIND`: fixed (unless told), portable, survival, plb or epirb"},
	{encoder.Unit, "which one on board; the first is `N`=1"},
	{encoder.Protocol, "name the `PROTOCOL` outright (encode --help lists them)"},
	{encoder.ExternalPosition, "the position comes from outside the beacon"},
	{encoder.Short, "use the withdrawn short location format, for an old beacon"},
	{encoder.RLS, "the beacon has the return link service"},
	{encoder.Tracking, "the beacon is a distress-tracking ELT"},
	{encoder.OperatorSerial, "the operator's `NUMBER` for a second-generation beacon"},
	{encoder.Test, "give a test code, not one for service"},
}

// codeFlags reads the CODE of a command.
type codeFlags struct{ flags *pflag.FlagSet }

func addCodeFlags(cmd *cobra.Command) codeFlags {
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, c := range codeItems {
		if strings.Contains(c.usage, "`") {
			flags.String(string(c.item), "", c.usage)
		} else {
			flags.Bool(string(c.item), false, c.usage)
		}
	}
	complete(cmd, string(encoder.Protocol), encoder.Protocols()...)
	complete(cmd, string(encoder.Kind), "fixed", "portable", "survival", "plb", "epirb")
	complete(cmd, string(encoder.Homer), "121.5", "none", "sart", "other")
	return codeFlags{flags}
}

// given returns the flags of a CODE that were given.
func (c codeFlags) given() bench.Facts {
	facts := bench.Facts{}
	for _, flag := range codeItems {
		if f := c.flags.Lookup(string(flag.item)); f.Changed {
			facts[flag.item] = f.Value.String()
		}
	}
	return facts
}

func (c codeFlags) request() (encoder.Request, error) {
	var r encoder.Request
	for _, flag := range codeItems {
		name := string(flag.item)
		if !c.flags.Changed(name) {
			continue
		}
		// An empty value is most often a script's unset variable.
		text := c.flags.Lookup(name).Value.String()
		if strings.TrimSpace(text) == "" {
			return r, fmt.Errorf("--%s is empty. Give it a value, or leave it out", name)
		}
		if err := r.Set(flag.item, text); err != nil {
			return r, err
		}
	}
	return r, nil
}

func (c codeFlags) plan(book *encoder.Rulebook) (encoder.Plan, error) {
	r, err := c.request()
	if err != nil {
		return encoder.Plan{}, err
	}
	return book.Plan(r)
}
