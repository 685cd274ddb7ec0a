package frame

import "testing"

// free gives the reason why no order sets a field that lies outside the ID.
// The bench compares the fields that are not here, through the Code that they load.
var free = map[string][]string{
	"it frames the message, and is judged as such":      {"Bit sync", "Frame sync", "Format"},
	"the standard fixes it, and judges any other value": {"Fixed bits", "Spare"},
	"it is the beacon's fix, judged against a known position": {
		"Latitude", "Longitude", "Latitude offset", "Longitude offset", "Position age", "Altitude", "Additional data",
		"Time of position", "Minutes since position", "GNSS", "HDOP", "VDOP",
	},
	"it is the beacon's state as it sends, which the bench heeds": {
		"Emergency code present", "Fire", "Medical help needed", "Disabled", "Nature of distress", "Activation", "Trigger",
		"Deactivation", "Hours since activation", "Battery left", "Rotating field",
		"Type-1 received", "Type-2 received", "Type-3 received", "Return message",
		"Question A", "Answer A", "Question B", "Answer B", "Question C", "Answer C",
	},
	"the maker sets it for the model":  {"Return messages accepted", "RLS provider", "Database version"},
	"the standard gives it no meaning": {"National use", "Data"},
}

func TestEveryFieldOutsideTheIDIsOrderedOrFree(t *testing.T) {
	used := map[string]bool{}
	for _, names := range free {
		for _, name := range names {
			used[name] = false
		}
	}
	for _, id := range identities {
		parts := [][]field{id.family.head}
		for _, l := range id.family.rest {
			parts = append(parts, l.fields)
		}
		for _, part := range parts {
			for _, f := range part {
				if f.codec.load != nil || id.family != &secondFamily && f.from == idBits.from {
					continue
				}
				if _, listed := used[f.name]; !listed {
					t.Errorf("%s: %s (bits %d-%d) is neither part of a Code nor said to be free", id.title, f.name, f.from, f.to)
				}
				used[f.name] = true
			}
		}
	}
	for name, seen := range used {
		if !seen {
			t.Errorf("no layout has the free field %s", name)
		}
	}
}
