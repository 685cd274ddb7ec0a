package encoder

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
)

// An Item is one thing that may be known of a beacon, named as its field is on every face.
type Item string

// The items.
const (
	Rules          Item = "rules"   // the ISO letters of the country whose rules apply
	Country        Item = "country" // a country code; alone, it means plain C/S T.001
	Protocol       Item = "protocol"
	Kind           Item = "kind" // fixed, portable, survival, plb or epirb
	Unit           Item = "unit" // which one on board, from 1
	Mark           Item = "mark"
	Address        Item = "address"
	Operator       Item = "operator"
	Serial         Item = "serial"
	OperatorSerial Item = "operator-serial"
	TAC            Item = "tac"
	MMSI           Item = "mmsi"
	AIS            Item = "ais" // a second-generation EPIRB's own 974xxyyyy
	CallSign       Item = "call-sign"
	Homer          Item = "homer" // 121.5, none, sart or other

	// These are yes or no.
	GPS              Item = "gps"
	ExternalPosition Item = "external-position"
	Short            Item = "short"
	Test             Item = "test"
	RLS              Item = "rls"
	Tracking         Item = "distress-tracking"
)

// A Request is what is known of one beacon. The zero Request knows nothing.
type Request struct {
	// code holds the values as given, before any rule has touched them.
	code      frame.Code
	rules     string
	kind      beacon.Kind
	hasSerial bool
	hasHomer  bool

	gps, short, tracking bool
	// answered says which of the switches were given, as yes or as no.
	answered [len(switches)]bool
}

// switches are the items that are yes or no and may lie outside the ID.
var switches = [...]Item{GPS, Short, ExternalPosition, RLS, Tracking}

// ordered returns what was given of the items that may lie outside the ID.
func (r *Request) ordered() map[Item]string {
	var all map[Item]string
	add := func(item Item, given bool, value string) {
		if given {
			if all == nil {
				all = map[Item]string{}
			}
			all[item] = value
		}
	}
	add(Kind, r.kind != "", string(r.kind))
	add(Operator, r.has(Operator), r.code.Operator)
	add(Homer, r.hasHomer, cmp.Or(string(r.code.Homer), "none"))
	for i, on := range [len(switches)]bool{r.gps, r.short, r.code.External, r.code.ReturnLink, r.tracking} {
		answer := "no"
		if on {
			answer = "yes"
		}
		add(switches[i], r.answered[i], answer)
	}
	return all
}

// Set reads one item as a person would type it. Blank text changes nothing.
// The error is a [*frame.CodeError]. Like all of this package's advice, it
// mentions an item as ‹name› or ‹name value›.
func (r *Request) Set(item Item, text string) error {
	text = prose.Tidy(text)
	if text == "" {
		return nil
	}
	next := *r
	if err := next.set(item, text); err != nil {
		return refuse(item, "%s %q %v", prose.Term(item), text, err)
	}
	if i := slices.Index(switches[:], item); i >= 0 {
		next.answered[i] = true
	}
	*r = next
	return nil
}

func (r *Request) set(item Item, text string) (err error) {
	c := &r.code
	switch item {
	case Rules:
		r.rules = text
	case Country:
		c.Country, err = whole[frame.Country](text, 1)
	case Protocol:
		c.Protocol, err = oneOf(text, Protocols())
	case Kind:
		r.kind, err = beacon.ParseKind(text)
	case Unit:
		c.Number, err = whole[int](text, 1)
		c.Number--
	case Mark:
		c.Mark, err = callLetters(text)
	case Address:
		c.Address, err = aircraft.ParseAddress(text)
	case Operator:
		if c.Operator = strings.ToUpper(text); len(text) != 3 || strings.Trim(c.Operator, alphabet) != "" {
			err = reason("is not an ICAO designator of three letters, such as AFR")
		}
	case Serial:
		c.Serial, err = whole[int](text, 0)
		r.hasSerial = true
	case OperatorSerial:
		c.OperatorSerial, err = whole[int](text, 1)
	case TAC:
		c.TAC, err = whole[frame.TAC](text, 1)
	case MMSI:
		if c.MMSI, err = nineDigits(text); slices.Contains([]frame.MMSI{970, 972, 974}, c.MMSI/1_000_000) {
			err = prose.Errorf("is the identity of an AIS device, not of a ship. Enter the ship's MMSI, and use ‹ais› for the EPIRB's AIS identity")
		}
	case AIS:
		// Decoders hide the two digits that are not coded.
		if c.AIS, err = nineDigits(strings.Replace(strings.ToLower(text), "974xx", "97400", 1)); err != nil || c.AIS/1_000_000 != 974 {
			err = reason("is not nine digits that begin with 974, as on the EPIRB's label")
		}
	case CallSign:
		c.CallSign, err = callLetters(text)
	case Homer:
		c.Homer, err = parseHomer(text)
		r.hasHomer = true
	case GPS:
		r.gps, err = yesNo(text)
	case ExternalPosition:
		c.External, err = yesNo(text)
	case Short:
		r.short, err = yesNo(text)
	case Test:
		c.Test, err = yesNo(text)
	case RLS:
		c.ReturnLink, err = yesNo(text)
	case Tracking:
		r.tracking, err = yesNo(text)
	default:
		err = reason("is not part of a beacon code")
	}
	return err
}

// has reports whether an item that a protocol may need was given.
func (r *Request) has(item Item) bool {
	c := &r.code
	switch item { //nolint:exhaustive // no protocol needs the others
	case Mark:
		return c.Mark != ""
	case Address:
		return c.Address != 0
	case Operator:
		return c.Operator != ""
	case Serial:
		return r.hasSerial
	case OperatorSerial:
		return c.OperatorSerial != 0
	case TAC:
		return c.TAC != 0
	case MMSI:
		return c.MMSI != 0
	case AIS:
		return c.AIS != 0
	case CallSign:
		return c.CallSign != ""
	}
	return false
}

// A reason completes a sentence that begins with an item and its text.
type reason string

func (r reason) Error() string { return string(r) }

func refuse(item Item, format string, args ...any) error {
	return &frame.CodeError{Item: string(item), Reason: prose.Sprintf(format, args...).Markup()}
}

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

func whole[N ~int](text string, lowest N) (N, error) {
	n, err := strconv.ParseUint(text, 10, strconv.IntSize-1)
	if err != nil || N(n) < lowest {
		return 0, reason(fmt.Sprintf("is not a whole number of %d or more, in decimal digits", lowest))
	}
	return N(n), nil
}

func nineDigits(text string) (frame.MMSI, error) {
	text = strings.ReplaceAll(text, " ", "")
	n, err := whole[frame.MMSI](text, 1)
	if err != nil || len(text) != 9 {
		return 0, reason("is not nine digits")
	}
	return n, nil
}

func oneOf[S ~string](text string, choices []S) (S, error) {
	if choice := S(strings.ToLower(text)); slices.Contains(choices, choice) {
		return choice, nil
	}
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return "", reason("is not one of: " + strings.Join(names, ", "))
}

func yesNo(text string) (bool, error) {
	if prose.IsYes(text) {
		return true, nil
	}
	switch strings.ToLower(text) {
	case "no", "n", "false", "0", "-":
		return false, nil
	}
	return false, reason("is neither yes nor no")
}

func parseHomer(text string) (frame.Homer, error) {
	text = strings.TrimSpace(strings.TrimSuffix(strings.ToLower(strings.ReplaceAll(text, ",", ".")), "mhz"))
	homer, err := oneOf(text, []frame.Homer{frame.Homer121, "none", frame.HomerSART, frame.HomerOther})
	if homer == "none" {
		homer = frame.HomerNone
	}
	return homer, err
}

// callLetters reads a mark or a call sign, which have the same characters.
func callLetters(text string) (string, error) {
	mark, err := aircraft.ParseMark(text)
	return string(mark), err
}

// mark returns the mark that was given.
func (r *Request) mark() aircraft.Mark { return aircraft.Mark(r.code.Mark) }
