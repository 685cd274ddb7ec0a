package main

import (
	"strings"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// The command line words each field that a text mentions as its flag. That goes
// for JSON too, whose readers are scripts that give flags.

func asFlag(m prose.Mention) string { return strings.TrimSpace("--" + m.Field + " " + m.Value) }

func withFlags(text prose.Text) string { return text.Worded(asFlag) }

func allWithFlags(texts []prose.Text) []string {
	worded := make([]string, len(texts))
	for i, text := range texts {
		worded[i] = withFlags(text)
	}
	return worded
}

// errorText returns an error's message, with flags.
func errorText(err error) string { return withFlags(prose.Of(err)) }

// complain reports an error that does not end the command, or that ends it with a code of its own.
func (a *app) complain(err error) { a.progress("beaconbench: %s", errorText(err)) }

type checkJSON struct {
	ID     bench.CheckID `json:"id"`
	Name   string        `json:"name"`
	Result bench.Result  `json:"result"`
	Detail string        `json:"detail"`
}

func checksJSON(checks []bench.Check) []checkJSON {
	all := make([]checkJSON, len(checks))
	for i, c := range checks {
		all[i] = checkJSON{ID: c.ID, Name: c.Name, Result: c.Result, Detail: withFlags(c.Detail)}
	}
	return all
}

func burstsJSON(bursts []device.Burst) []device.Burst {
	var all []device.Burst
	for _, b := range bursts {
		b.Caution = withFlags(prose.Parse(b.Caution))
		all = append(all, b)
	}
	return all
}

// A recordJSON is a whole record. Its own fields take the place of the record's that have mentions.
type recordJSON struct {
	*bench.Record
	Stopped  string         `json:"stopped,omitempty"`
	Coding   *codingJSON    `json:"coding,omitempty"`
	Bursts   []device.Burst `json:"bursts,omitempty"`
	Unjudged []device.Burst `json:"unjudged_bursts,omitempty"`
	Checks   []checkJSON    `json:"checks"`
}

type codingJSON struct {
	bench.Coding
	Warnings []string `json:"warnings,omitempty"`
}

func wholeRecordJSON(r *bench.Record) recordJSON {
	out := recordJSON{
		Record:   r,
		Stopped:  withFlags(r.Stopped),
		Bursts:   burstsJSON(r.Bursts),
		Unjudged: burstsJSON(r.Unjudged),
		Checks:   checksJSON(r.Checks),
	}
	if !r.Coding.IsZero() {
		out.Coding = &codingJSON{Coding: r.Coding, Warnings: allWithFlags(r.Coding.Warnings)}
	}
	return out
}
