package dialect

import (
	"regexp"
	"slices"
	"strings"

	"beaconbench/frame"
)

var (
	link = regexp.MustCompile(`://[!-~]*`)
	// otherLabel matches the end of a label that says its number is no message.
	otherLabel = regexp.MustCompile(`(?i)\b(?:sha-?\d*|md5|hash|digest|commit|build|firmware|key|token|` +
		`[ug]?uid|id|mac|serial|s/n|count(?:er)?|uptime)\W{0,4}(?:0x)?$`)
	// garbledWord matches hex with one or two other characters in its midst.
	garbledWord = regexp.MustCompile(`^[[:xdigit:]]+[^[:xdigit:]\s:,.-]{1,2}[[:xdigit:]]+$`)
)

// findHex is the general rule: it returns the messages in text of no known dialect.
func findHex(line string) []sighting {
	// A link to a web decoder repeats a burst, or shows a stored one.
	line = link.ReplaceAllStringFunc(line, func(url string) string { return strings.Repeat("/", len(url)) })

	var found []sighting
	keep := func(s sighting, r run) {
		s.start, s.end = r.start(), r.end()
		if s.Message.Cut() && r.mayGoOn(line) {
			s.damage("the long message is cut off at bit 112, and what follows may be the rest of it")
		}
		found = append(found, s)
	}
	for _, r := range runs(line) {
		for len(r.digits) > 0 {
			s, from, to := nextSynced(line, r)
			for _, group := range r.slice(0, from).groups(line) {
				// What follows a broken message closely is the rest of it.
				if n := len(found); n > 0 && found[n-1].Damage != "" && group.start()-found[n-1].end < syncDigits {
					continue
				}
				if s, ok := unsynced(line, group); ok {
					keep(s, group)
				}
			}
			if from < to {
				keep(s, r.slice(from, to))
			}
			r = r.slice(to, len(r.digits))
		}
	}
	if len(found) == 0 {
		return wreck(line)
	}
	return found
}

// nextSynced reads the first message of r that starts with a sync, and returns
// the digits that it takes up. If there is none, both are the run's length.
func nextSynced(line string, r run) (s sighting, from, to int) {
	for from = r.nextSync(0); from < len(r.digits); from = r.nextSync(from + 1) {
		// A sound identity may hold the digits of a sync.
		proven := validBody(r.digits[from+syncDigits:])
		if to = r.nextSync(from + 1); proven {
			to = r.nextSync(from + shortDigits)
		}
		hex := r.slice(from, to)
		s = sight(hex.digits, shortDigits, longDigits)
		for _, n := range []int{longDigits, shortDigits} {
			if len(hex.digits) > n && s.Message.IsZero() && hex.breaksAt(n) {
				// Another number follows, unless a long message has lost digits.
				if whole := sight(hex.digits[:n], n); !whole.Message.Cut() {
					s, to = whole, from+n
				}
			}
		}
		if len(hex.digits) > shortDigits && hex.breaksAt(shortDigits) && !hex.slice(0, shortDigits).mayGoOn(line) {
			if cut := sight(hex.digits[:shortDigits], shortDigits); cut.Message.Cut() {
				s, to = cut, from+shortDigits
			}
		}
		switch {
		case proven:
		case labelledOther(line, r.slice(from, to)):
			continue
		case !r.breaksAt(from) && (from >= syncDigits || to-from > longDigits) && s.Message.BCH1() != frame.BCHCorrected:
			continue // chance digits inside a hash
		case to-from < syncDigits+4 && !mostlyHex(line[hex.end():]):
			continue // a mention of the sync
		}
		return s, from, to
	}
	return sighting{}, from, from
}

// unsynced reads a number that has no intact sync, if it is a message.
func unsynced(line string, r run) (sighting, bool) {
	const fromBit17, secondBody = 32, 51
	if len(r.digits) < shortBody {
		return sighting{}, false
	}
	s := sight(r.digits, shortBody, shortDigits, longBody, fromBit17, longDigits, secondBody, secondWhole)
	if s.Message.IsZero() {
		return misfit(r, s)
	}
	// Without this, a live burst could pass as one of unknown sync.
	if sync, ok := endsLikeSync(line[:r.start()]); ok && s.Message.Sync() == frame.SyncUnknown {
		s.Sync = sync
		s.damage("the sync bits before the message are garbled")
		return s, true
	}
	_, nearSync := resemblesSync(r.digits)
	switch {
	case s.Message.BCH1() == frame.BCHOK, nearSync:
		return s, true
	case labelledOther(line, r), strings.Trim(r.digits, "0123456789") == "":
		return s, false
	}
	// Bytes with bad BCH amid other text are as likely any other dump.
	oneWord := r.end()-r.start() == len(r.digits)
	alone := strings.TrimSpace(line) == line[r.start():r.end()]
	return s, oneWord || alone || s.Message.BCH1() == frame.BCHCorrected
}

// endsLikeSync reports whether text ends in a sync that may have had characters
// lost, changed or added.
func endsLikeSync(text string) (frame.Sync, bool) {
	text = withoutSpaces(text[max(0, len(text)-4*syncDigits):])
	for n := min(len(text), syncDigits+2); n >= syncDigits-2; n-- {
		if sync, ok := resemblesSync(text[len(text)-n:]); ok {
			return sync, true
		}
	}
	return frame.SyncUnknown, false
}

// misfit reports whether a number of the wrong length is a message even so:
// it starts like a sync, or PDF-1 and BCH-1 agree somewhere near its start.
func misfit(r run, s sighting) (sighting, bool) {
	if len(r.digits) > longDigits+2*syncDigits {
		return s, false
	}
	for i := range len(r.digits) - shortBody + 1 {
		if validBody(r.digits[i:]) {
			if strings.HasSuffix(r.digits[:i], normalSync[4:]) || strings.HasPrefix(r.digits[:i], normalSync[:5]) {
				s.Sync = frame.SyncNormal
			}
			return s, true
		}
	}
	_, nearSync := resemblesSync(r.digits)
	return s, nearSync && strings.Trim(r.digits, "F") != ""
}

// wreck reports a line that is nothing but the remains of a message.
func wreck(line string) []sighting {
	text := withoutSpaces(line)
	stump := len(text) > 4 && strings.EqualFold(text[:4], normalSync[:4]) && len(text) < syncDigits+4 &&
		strings.Trim(text, "0123456789ABCDEFabcdef") == ""
	garbled := slices.Contains([]int{shortBody, shortDigits, longBody, longDigits}, len(text)) &&
		garbledWord.MatchString(text) && !strings.HasPrefix(text, "0x")
	if !stump && !garbled {
		return nil
	}
	s := sight(text)
	s.end = len(line)
	return []sighting{s}
}

// validBody reports whether hex starts with bits 25-112 whose BCH-1 is right.
// Chance gives that once in two million, but zeros give it always.
func validBody(hex string) bool {
	if len(hex) < shortBody || strings.Trim(hex[:shortBody-2], "0") == "" {
		return false
	}
	m, err := frame.Parse(hex[:shortBody])
	return err == nil && m.BCH1() == frame.BCHOK
}

func labelledOther(line string, r run) bool {
	start := r.start()
	for start > 0 && r.start()-start < 64 && isHex(line[start-1]) {
		start--
	}
	return otherLabel.MatchString(line[max(0, start-24):start])
}

// mostlyHex reports whether text starts as the body of a message would.
func mostlyHex(text string) bool {
	text = withoutSpaces(text[:min(len(text), 2*longBody)])
	return countHex(text[:min(len(text), shortBody)]) >= shortBody-6
}
