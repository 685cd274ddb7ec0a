package dialect

import "strings"

// A run is hex digits that may belong together: words of hex with no more
// between them than people put between bytes.
type run struct {
	digits string // in upper case
	at     []int  // the place of each digit in the line
}

// runs returns the runs of line that are long enough to matter.
func runs(line string) []run {
	var (
		all    []run
		digits []byte
		at     []int
	)
	finish := func() {
		if len(digits) >= syncDigits-2 {
			all = append(all, run{string(digits), at})
			at = nil
		}
		digits, at = digits[:0], at[:0]
	}
	for i := 0; i < len(line); {
		if !isHex(line[i]) || strings.EqualFold(line[i:min(i+2, len(line))], "0x") {
			i++
			continue
		}
		end := i
		for end < len(line) && isHex(line[end]) {
			end++
		}
		startsWord := end < len(line) && isLetter(line[end]) && end-i < shortBody // as "dec" does "decoded"
		if len(at) > 0 && (startsWord || !separates(line[at[len(at)-1]+1:i])) {
			finish()
		}
		for ; i < end; i++ {
			digits, at = append(digits, upper(line[i])), append(at, i)
		}
	}
	finish()
	return all
}

func separates(gap string) bool {
	gap = strings.TrimSuffix(strings.TrimSuffix(gap, "0x"), "0X")
	return len(gap) <= 2 && strings.Trim(gap, " \t:,-") == ""
}

func (r run) slice(i, j int) run { return run{r.digits[i:j], r.at[i:j]} }

// start and end give the place of the run in its line.
func (r run) start() int { return r.at[0] }
func (r run) end() int   { return r.at[len(r.at)-1] + 1 }

// breaksAt reports whether a word starts or ends just before digit i.
func (r run) breaksAt(i int) bool {
	return i == 0 || i == len(r.at) || i < len(r.at) && r.at[i] != r.at[i-1]+1
}

// nextSync returns the first digit, from i on, that starts a sync, or the run's length.
func (r run) nextSync(i int) int {
	for ; i+syncDigits <= len(r.digits); i++ {
		if s := r.digits[i : i+syncDigits]; s == normalSync || s == selfTestSync {
			return i
		}
	}
	return len(r.digits)
}

// groups splits r into what may each be one number: a long word, or short
// words with the same gap between them. That parts a time from the bytes after it.
func (r run) groups(line string) []run {
	const shortWord = 8
	var (
		all     []run
		from    int
		spacing string
	)
	for i, previous := 0, 0; i < len(r.at); {
		end := i + 1
		for !r.breaksAt(end) {
			end++
		}
		if i > 0 {
			gap := line[r.at[i-1]+1 : r.at[i]]
			if end-i > shortWord || i-previous > shortWord || spacing != "" && gap != spacing {
				all, from, gap = append(all, r.slice(from, i)), i, ""
			}
			spacing = gap
		}
		previous, i = i, end
	}
	if from < len(r.at) {
		all = append(all, r.slice(from, len(r.at)))
	}
	return all
}
