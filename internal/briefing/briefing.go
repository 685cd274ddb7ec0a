// Package briefing says what a technician must know of test transmissions before a job.
package briefing

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/rig"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop"
)

// shielded takes the place of a country's rule when no signal can get out.
var shielded = national.Testing{Rule: "Shielded: keep the enclosure closed while the beacon transmits."}

// For returns the rule for a job's test transmission. ok is false if the burst
// was sent already, so that there is nothing to say.
func For(s *shop.Shop, job bench.Job, setup rig.Setup) (rule national.Testing, ok bool, err error) {
	rules, err := s.RulesFor(job)
	switch {
	case err != nil || replayed(cmp.Or(setup.Tester, setup.Programmer)):
		return rule, false, err
	case job.Shielded:
		return shielded, true, nil
	}
	return rules.Testing, true, nil
}

// replayed reports whether a tester is a file or typed hex. A pipe may be live.
func replayed(tester string) bool {
	driver, argument, _ := strings.Cut(strings.ToLower(strings.TrimSpace(tester)), ":")
	return slices.Contains([]string{"typed", "log", "audio", "iq"}, driver) && argument != "" && argument != "-"
}
