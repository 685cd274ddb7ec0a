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

// lettered is how many marks have the given count of digits, alone or with letters after them.
func lettered(count int) int {
	if count == 4 {
		return 25
	}
	return 601
}

// letterStep is how many marks begin with each letter, by its place after count digits.
func letterStep(count, place int) int {
	if place == 0 && count < 4 {
		return 25
	}
	return 1
}

func (unitedStates) address(mark string) (int, bool) {
	number, ok := strings.CutPrefix(mark, "N")
	suffix := strings.TrimLeft(number, digits)
	count := len(number) - len(suffix)
	if !ok || count == 0 || number[0] == '0' || len(number) > 5 || len(suffix) > 2 || strings.Trim(suffix, plainLetters) != "" {
		return 0, false
	}
	n := firstNNumber + int(number[0]-'1')*digitSteps[0]
	for i := 1; i < count; i++ {
		n += lettered(i) + int(number[i]-'0')*digitSteps[i]
	}
	for i := range suffix {
		n += 1 + strings.IndexByte(plainLetters, suffix[i])*letterStep(count, i)
	}
	return n, true
}

func (unitedStates) mark(address int) (string, bool) {
	if address < firstNNumber || address > lastNNumber {
		return "", false
	}
	n := address - firstNNumber
	mark := []byte{'N', byte('1' + n/digitSteps[0])}
	n %= digitSteps[0]
	count := 1
	for ; n >= lettered(count); count++ {
		n -= lettered(count)
		mark, n = append(mark, digits[n/digitSteps[count]]), n%digitSteps[count]
	}
	for i := 0; n > 0; i++ {
		step := letterStep(count, i)
		mark, n = append(mark, plainLetters[(n-1)/step]), (n-1)%step
	}
	return string(mark), true
}
