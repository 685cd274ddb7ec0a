package report

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/wire/dialect"
)

// simulatorMark in a report says that no real beacon was tested.
const simulatorMark = "beaconbench simulator"

const leastHex = 14

var (
	// hexRun matches hex in one word, or in groups. Two long words are two numbers.
	hexRun = regexp.MustCompile(`\b(?:0[xX])?(?:[[:xdigit:]]{1,8}(?:(?:[ :-]|, ?0[xX]| 0[xX])[[:xdigit:]]{1,8}){2,}|` +
		`(?:(?i:FFFE(?:D0|2F))[ -])?[[:alnum:]]{14,})\b`)
	// inBits matches a whole message, with its sync, in ones and noughts.
	inBits     = regexp.MustCompile(`\b1{15}[01]{97}(?:[01]{32})?\b`)
	onlyHex    = regexp.MustCompile(`^[[:xdigit:] ]+$`)
	notHexPart = strings.NewReplacer(" ", "", ",", "", ":", "", "-", "", "0x", "", "0X", "")
)

func isHex(text string) bool { return onlyHex.MatchString(text) }

func hasHex(text string) bool {
	start, _ := hexIn(text)
	return start < len(text)
}

// hexIn returns where the first hex of an ID's length or more lies in a text, or its length twice.
// A word may have a few wrong characters, so that a spoilt message is not passed over.
func hexIn(text string) (start, end int) {
	const mostWrong = 2
	for _, at := range hexRun.FindAllStringIndex(text, -1) {
		digits := notHexPart.Replace(text[at[0]:at[1]])
		wrong := strings.Map(func(r rune) rune {
			if strings.ContainsRune("0123456789abcdefABCDEF", r) {
				return -1
			}
			return r
		}, digits)
		if len(digits) >= leastHex && len(wrong) <= mostWrong {
			return at[0], at[1]
		}
	}
	return len(text), len(text)
}

// completes reports whether hex on a line of its own is the rest of a message that was wrapped.
func completes(first, rest string) bool {
	first, rest = notHexPart.Replace(first), notHexPart.Replace(rest)
	if m, err := frame.Parse(first); !isHex(first) || len(first) < leastHex/2 || err == nil && m.Sound() && !m.Cut() &&
		!m.IDOnly() {
		return false
	}
	whole, err := frame.Parse(first + rest)
	return err == nil && !whole.IDOnly() && (whole.Sound() || whole.Sync() == frame.SyncSelfTest ||
		whole.Sync() == frame.SyncNormal)
}

func hasWord(words []string, wanted ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
}

func namesHex(words []string) bool {
	return hasWord(words, "hex", "hexid", "id", "uin", "message", "msg", "mesg", "identity", "identification", "digit", "digits")
}

// namesOtherHex reports whether a label says that its hex is not what the beacon sent.
func namesOtherHex(words []string) bool {
	return hasWord(words, "expected", "soll", "attendu", "esperado", "erwartet", "target", "programmed", "intended", "registered",
		"previous", "old", "label", "serial", "sn", "file", "filename",
		"order", "job", "report", "phone", "tel", "imei", "key", "licence", "license", "sha", "md", "hash", "digest", "checksum",
		"signature", "guid", "uuid", "firmware", "build", "tester", "session", "document")
}

func (r *reading) readBursts(entries []*entry) {
	var ids []namedID
	for _, e := range entries {
		if hasHex(e.value) {
			ids = append(ids, r.readHex(e)...)
		}
	}
	// A message outranks the ID beside it. Any other ID is another beacon's.
	slices.SortStableFunc(ids, func(a, b namedID) int { return cmp.Compare(len(a.oddLabel), len(b.oddLabel)) })
	for _, id := range ids {
		if slices.ContainsFunc(r.Bursts, func(b device.Burst) bool { return b.Message.ID().Matches(id.Message.ID()) }) {
			continue
		}
		r.Bursts = append(r.Bursts, id.Burst)
		if id.oddLabel != "" {
			r.warn("The ID is taken from the line %q. Make sure that it is what the tester received, "+
				"and use ‹assign› to say so.", excerpt(id.oddLabel))
		}
	}
	for i, e := range entries {
		label := e.label
		// A screen may have "Mesg#11 NORMAL".
		if i > 0 && e.value == "" && entries[i-1].row == e.row {
			label = entries[i-1].label + " " + label
		}
		r.readStatement(e, wordsOf(label))
	}
}

// A namedID is an ID with no message. oddLabel is its label, if that does not plainly say what it is.
type namedID struct {
	device.Burst
	oddLabel string
}

// readHex takes the messages of an entry, and returns its IDs.
func (r *reading) readHex(e *entry) (ids []namedID) {
	words := wordsOf(e.label)
	l, explained := r.labels.find(e.name)
	// A slip in assigning a label must never hide a message.
	explained = explained && (l.Means == theID || len(messagesIn(e.value)) == 0)
	other := explained && l.Means != theID || !explained && (namesOtherHex(words) || e.limits || e.section.limits)
	named := namesHex(words) || explained
	odd := ""
	if !explained && slices.ContainsFunc(telling(words), func(word string) bool {
		return !namesHex([]string{word}) && !isHex(word) && !hasWord([]string{word}, "code", "unique", "number", "hexadecimal",
			"full", "no")
	}) {
		odd = e.label
	}
	for _, b := range messagesIn(e.value) {
		// A live burst raises the alarm whatever its label.
		if !other || b.Message.BCH1() == frame.BCHOK && b.Damage == "" && bench.Live(b) {
			r.addBurst(b)
			e.took = "the message"
		}
	}
	if other && e.took == "" {
		e.passOver("not what the beacon sent")
	}
	whole := e.took != ""
	for rest := e.value; !other && hasHex(rest); {
		start, end := hexIn(rest)
		hex := rest[start:end]
		rest = rest[end:]
		switch m, err := frame.Parse(hex); {
		case err == nil && m.IDOnly() && (named || strings.ContainsAny(hex, "ABCDEFabcdef")):
			ids = append(ids, namedID{device.Burst{Message: m.ID().Message(), Raw: excerpt(e.value)}, odd})
			e.took = cmp.Or(e.took, "the hex ID")
		case whole || !named:
		case err == nil:
			r.addBurst(device.Burst{Message: m, Raw: excerpt(e.value)})
			e.took = "the message"
		case len(notHexPart.Replace(hex)) > len("9934039823D000000000000"):
			r.addBurst(device.Burst{Raw: excerpt(e.value), Damage: "the message has a wrong length or a wrong character"})
			e.took = "a damaged message"
		default:
			e.doubt("it is neither an ID nor a message")
		}
	}
	return ids
}

// messagesIn finds them as a receiver's text is searched, so that one which is spoilt is found too.
func messagesIn(text string) []device.Burst {
	text = inBits.ReplaceAllStringFunc(strings.ReplaceAll(text, ",", " "), func(bits string) string {
		n, _ := new(big.Int).SetString(bits, 2)
		return n.Text(16)
	})
	scanner := dialect.NewScanner(false)
	bursts := append(scanner.Feed([]byte(text+"\n"), time.Time{}), scanner.End()...)
	return slices.DeleteFunc(bursts, func(b device.Burst) bool { return b.Message.IDOnly() && b.Damage == "" })
}

// addBurst adds one, unless it is an earlier one again, with or without its sync.
func (r *reading) addBurst(b device.Burst) {
	i := slices.IndexFunc(r.Bursts, func(other device.Burst) bool {
		mine, theirs := b.Message.String(), other.Message.String()
		return b.Damage == other.Damage && (strings.HasSuffix(mine, theirs) || strings.HasSuffix(theirs, mine))
	})
	switch {
	case i < 0 && (len(r.Bursts) < bench.MaxBursts || bench.Live(b)):
		r.Bursts = append(r.Bursts, b)
	case i >= 0 && r.Bursts[i].FrameSync() == frame.SyncUnknown:
		r.Bursts[i] = b
	}
}

// readStatement takes what a report says in words of its bursts: their mode, or that their BCH is wrong.
func (r *reading) readStatement(e *entry, label []string) {
	value := wordsOf(e.value)
	if e.took != "" || len(r.Bursts) == 0 {
		return
	}
	if hasWord(label, "bch", "crc") && e.saysFail() {
		e.took = "a BCH error"
		r.Bursts[0].Damage = cmp.Or(r.Bursts[0].Damage, "the tester says that its BCH is wrong")
		return
	}
	sync := modeOf(label, value)
	hasOwn := !slices.ContainsFunc(r.Bursts, func(b device.Burst) bool { return b.Message.Sync() == frame.SyncUnknown })
	// A bare Mode may be the tester's own, and a line with no value a title, which the bits then outrank.
	if sync == frame.SyncUnknown || hasOwn && (len(value) == 0 || len(label) == 1 && hasWord(label, "mode", "type", "status")) {
		return
	}
	e.took = "a self-test"
	if sync == frame.SyncNormal {
		e.took = "a live burst"
	}
	for i := range r.Bursts {
		b := &r.Bursts[i]
		if b.Sync != frame.SyncNormal && (sync == frame.SyncNormal || b.FrameSync() == frame.SyncUnknown) {
			b.Sync = sync
		}
	}
}

func modeOf(label, value []string) frame.Sync {
	v := known()
	aboutMode := func(word string) bool {
		return hasWord([]string{word}, "mode", "type", "sync", "synch", "synchronization", "synchronisation", "frame", "message",
			"msg", "mesg", "transmission", "status", "pattern", "received", "detected", "self", "s", "long", "short", "warning")
	}
	left := func(words []string) []string {
		return slices.DeleteFunc(telling(words), func(word string) bool { return aboutMode(word) || word == "ok" })
	}
	own, said := left(label), left(value)
	ofMode := slices.ContainsFunc(label, aboutMode) || hasWord(label, "burst")
	allLive := len(own) > 0 && !slices.ContainsFunc(own, func(word string) bool { return !v.Live[word] })
	asksIfTest := len(own) == 1 && v.SelfTest[own[0]] && hasWord(label, "self", "selftest", "stest")
	// In "normal, not self-test" the second half only bears out the first.
	if i := slices.IndexFunc(said, isNegation); i >= 0 {
		said = said[:i]
	}
	bits := strings.Join(value, "")
	switch {
	case asksIfTest && hasWord(value, "no", "false"):
		return frame.SyncNormal
	case asksIfTest && v.Passed.hasAny(value):
		return frame.SyncSelfTest
	case allLive && len(value) == 0 && (ofMode && own[0] != "normal" || hasWord(label, "mesg", "alert")),
		allLive && own[0] != "normal" && hasWord(value, "yes", "true"):
		return frame.SyncNormal
	case len(own) > 0 || !ofMode:
	case v.SelfTest.hasAny(said) && !slices.ContainsFunc(said,
		func(word string) bool { return v.Live[word] && word != "normal" }) &&
		(hasWord(value, "self", "selftest", "stest") || !hasWord(said, "normal")):
		return frame.SyncSelfTest
	case v.Live.hasAny(said), bits == "000101111", bits == "fffe2f", bits == "2f" && hasWord(label, "sync"):
		return frame.SyncNormal
	}
	return frame.SyncUnknown
}
