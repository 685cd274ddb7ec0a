package order

import (
	"slices"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// What can be put right between the self-test and the signature.

// Revisable reports whether a field can be put right then. Those that say how the
// self-test was done cannot, and nor can a code that has been written.
func (k Kind) Revisable(f *Field) bool {
	written := k.is(writing) && (f.Is(Coded) || f.Name == From)
	return k.Takes(f) && !written && !f.Is(PerBench) && !slices.Contains(selfTestFields, f)
}

// Suspect returns the field that is likeliest to be why a job does not pass, or "" if none could be.
func Suspect(r *bench.Record) Name {
	for _, c := range r.Checks {
		if name := fieldsOfChecks[c.ID]; c.Result == bench.Failed && name != "" {
			return name
		}
	}
	return firstMentioned(r.Summary())
}

var fieldsOfChecks = map[bench.CheckID]Name{
	bench.RegisteredCheck: Registered,
	bench.LabelCheck:      LabelID,
	bench.BatteryCheck:    BatteryExpiry,
	bench.FlashesCheck:    Flashes,
}

func firstMentioned(text prose.Text) Name {
	// Where either would do, the registered ID is the easier to look up.
	if text.Mentions(string(Registered)) {
		return Registered
	}
	if mentioned := Where(func(f *Field) bool { return text.Mentions(string(f.Name)) }); len(mentioned) > 0 {
		return mentioned[0].Name
	}
	return ""
}

// Retyped says which of the values that a job checks were first typed otherwise than now, and what they were.
func Retyped(first, now Answers) []string {
	var changes []string
	for _, f := range Fields {
		was, is := strings.Join(first[f.Name], ", "), strings.Join(now[f.Name], ", ")
		if was != "" && !strings.EqualFold(was, is) && !f.Is(FreeText|Path|PerBench) {
			changes = append(changes, f.Label+" was "+was)
		}
	}
	return changes
}
