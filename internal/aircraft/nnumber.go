package aircraft

import "strings"

// plainLetters leaves out I and O, which read as digits.
const plainLetters = "ABCDEFGHJKLMNPQRSTUVWXYZ"

// unitedStates numbers every N-number in order: up to five characters, of which
// the first is a digit from 1 and only the last two may be letters.
type unitedStates struct{}

const firstNNumber, lastNNumber = 0xA00001, 0xADF7C7

// digitSteps is how many marks begin with each digit, by the digit's place.
var digitSteps = [...]int{101711, 10111, 951, 35, 1}

func (unitedStates) address(mark string) (int, bool) {
	number, ok := strings.CutPrefix(mark, "N")
	suffix := strings.TrimLeft(number, digits)
	count := len(number) - len(suffix)
	if !ok || count == 0 || number[0] == '0' || len(number) > 5 || len(suffix) > 2 || strings.Trim(suffix, plainLetters) != "" {
		return 0, false
	}
	n := firstNNumber + int(number[0]-'1')*digitSteps[0]
	for i := 1; i < count; i++ {
		lettered := 601 // the mark so far, and those that add only letters to it
		if i == 4 {
			lettered = 25
		}
		n += lettered + int(number[i]-'0')*digitSteps[i]
	}
	for i := range suffix {
		step := 1
		if i == 0 && count < 4 {
			step = 25
		}
		n += 1 + strings.IndexByte(plainLetters, suffix[i])*step
	}
	return n, true
}

// mark relies on the order: each character is the last that does not overshoot.
func (u unitedStates) mark(address int) (string, bool) {
	if address < firstNNumber || address > lastNNumber {
		return "", false
	}
	for mark := "N"; ; {
		best := mark
		for _, next := range plainLetters + digits {
			n, ok := u.address(mark + string(next))
			if ok && n == address {
				return mark + string(next), true
			}
			if ok && n < address {
				best = mark + string(next)
			}
		}
		if best == mark {
			return "", false
		}
		mark = best
	}
}
