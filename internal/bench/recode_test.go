package bench

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"beaconbench/encoder"
	"beaconbench/frame"
)

// randomIDs yields IDs of random bits that a working beacon could send, so that every field has odd values.
func randomIDs(yield func(frame.Message) bool) {
	r := rand.New(rand.NewPCG(21, 3))
	countries := []uint64{366, 265, 428, 273, 232, 316}
	for range 40_000 {
		country := countries[r.IntN(len(countries))]
		text := fmt.Sprintf("%015X", r.Uint64N(2)<<59|country<<49|r.Uint64N(1<<49))
		if r.IntN(8) == 0 {
			// C/S T.018 Table 3.11: 1, the country, 101, the TAC, the serial, the test flag and the vessel ID.
			head := 1<<43 | country<<33 | 0b101<<30 | (14000+r.Uint64N(999))<<14 | r.Uint64N(1<<14)
			text = fmt.Sprintf("%011X%012X", head, r.Uint64N(1<<48))
		}
		m, err := frame.Parse(text)
		if err != nil {
			continue
		}
		// Whatever stood where the position does, the ID has the default there.
		if m = m.ID().Message(); m.Sound() && !yield(m) {
			return
		}
	}
}

func TestRecodingWithNothingNewKeepsTheID(t *testing.T) {
	auditor := Auditor{}.orBuiltIn()
	kept := map[frame.Protocol]int{}
	for old := range randomIDs {
		if kept[old.Protocol()] >= 60 {
			continue
		}
		plan, err := auditor.Recode(old, Known{})
		if err != nil {
			continue // Random bits make many an operator or a mark that nobody may code.
		}
		again, err := auditor.Recode(plan.Message, Known{})
		if err != nil || !plan.Message.ID().Matches(old.ID()) || !plan.Message.Sound() || again.Message != plan.Message {
			t.Errorf("%s (%s) became %s and then %s, %v", old, old.Protocol(), plan.Message.ID(), again.Message.ID(), err)
		}
		kept[old.Protocol()]++
	}
	for _, protocol := range encoder.Protocols() {
		if kept[protocol] < 5 {
			t.Errorf("only %d IDs of the %s protocol were kept", kept[protocol], protocol)
		}
	}
}
