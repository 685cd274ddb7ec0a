package frame

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconbench/internal/tables/fieldid"
)

// The codecs of the fields that say whose beacon this is.

var country = codec{
	id:      fieldid.Country,
	explain: func(r raw) string { return Country(r.n).String() },
	check: func(r raw) oddity {
		switch c := Country(r.n); {
		case !c.possible():
			return fault("country codes run from 201 to 775")
		case c.Name() == "":
			return warning("the ITU has not allocated this code")
		}
		return oddity{}
	},
	load: func(c *Code, r raw) { c.Country = Country(r.n) },
	store: func(c Code, _ int) (uint64, error) {
		if !c.Country.possible() {
			return 0, refuse("country", "country %d is out of range: country codes run from 201 to 775", int(c.Country))
		}
		return uint64(c.Country), nil
	},
}

const broadcastAddress = 0xFFFFFF

var address = codec{
	id:      fieldid.Address,
	explain: func(r raw) string { return fmt.Sprintf("%s (octal %s)", Address(r.n), Address(r.n).Octal()) },
	load:    func(c *Code, r raw) { c.Address = Address(r.n) },
	store: func(c Code, _ int) (uint64, error) {
		if c.Address == 0 {
			return 0, missing(c, "address")
		}
		if c.Address >= broadcastAddress {
			return 0, refuse("address", "address %s is not a valid aircraft address: the range is 000001 to FFFFFE", c.Address)
		}
		return uint64(c.Address), nil
	},
}.odd(warning("no aircraft has this address"), 0, broadcastAddress)

var (
	tac            = count("tac", 1, func(c *Code) *TAC { return &c.TAC }).as(fieldid.TAC)
	serialFromZero = count("serial", 0, func(c *Code) *int { return &c.Serial }).as(fieldid.Serial)
	serialFromOne  = count("serial", 1, func(c *Code) *int { return &c.Serial }).as(fieldid.Serial)
)

// number counts the beacons on board from zero. People count them from one.
var number = codec{
	id:      fieldid.Unit,
	explain: func(r raw) string { return fmt.Sprintf("%d (unit %d)", r.n, r.n+1) },
	load:    func(c *Code, r raw) { c.Number = int(r.n) },
	store: func(c Code, width int) (uint64, error) {
		unit, err := within(c, "unit", int64(c.Number)+1, 1, 1<<width)
		return unit - 1, err
	},
}

// nationalUse is for bits that each country assigns. They are written from Serial.
var nationalUse = codec{
	id:      fieldid.Data,
	explain: func(r raw) string { return fmt.Sprintf("%d (hex %X)", r.n, r.n) },
	load:    serialFromZero.load,
	store:   serialFromZero.store,
}

// nationalBits is for such bits beside an identity. A Code does not hold them, so they are written as zeros.
var nationalBits = bitString.as(fieldid.NationalUse)

var homers = []Homer{HomerNone, Homer121, HomerSART, HomerOther}

// homer is two bits in a user protocol and one in the others.
var homer = codec{
	id:      fieldid.Homer,
	explain: func(r raw) string { return [...]string{"none", "121.5 MHz", "9 GHz SART", "other"}[r.n] },
	load:    func(c *Code, r raw) { c.Homer = homers[r.n] },
	store: func(c Code, width int) (uint64, error) {
		n := slices.Index(homers, c.Homer)
		if n < 0 {
			return 0, refuse("homer", "homer %q is not one of 121.5, none, sart and other", c.Homer)
		}
		if width == 1 {
			return bitOf(c.Homer == Homer121), nil
		}
		return uint64(n), nil
	},
}

// C/S T.001 A1.2.3 codes only the last six digits of an MMSI.
const mmsiTails = 1_000_000

func tailOfMMSI(c Code) (uint64, error) {
	if c.MMSI == 0 {
		return 0, missing(c, "mmsi")
	}
	if Country(c.MMSI/mmsiTails) != c.Country {
		return 0, refuse("mmsi", "mmsi %09d must be nine digits that begin with the country code, %d", c.MMSI, int(c.Country))
	}
	return uint64(c.MMSI % mmsiTails), nil
}

var mmsiTail = codec{
	id:      fieldid.MMSI,
	explain: func(r raw) string { return fmt.Sprintf("%06d", r.n) },
	check: func(r raw) oddity {
		if r.n >= mmsiTails {
			return fault("has more than six digits")
		}
		return oddity{}
	},
	load:  func(c *Code, r raw) { c.MMSI = MMSI(c.Country)*mmsiTails + MMSI(r.n) },
	store: func(c Code, _ int) (uint64, error) { return tailOfMMSI(c) },
}

func isMMSITail(text string) bool { return len(text) == 6 && all(text, '0', '9') }

// mmsiOrCallSign is six characters: all digits are an MMSI (A2.2).
var mmsiOrCallSign = codec{
	id:      fieldid.MMSI,
	explain: mark.explain,
	check:   mark.check,
	load: func(c *Code, r raw) {
		text := baudotText(r, 6)
		if tail, err := strconv.Atoi(text); err == nil && isMMSITail(text) {
			mmsiTail.load(c, raw{n: uint64(tail)})
		} else {
			c.CallSign = text
		}
	},
	store: func(c Code, _ int) (uint64, error) {
		if c.MMSI == 0 && c.CallSign != "" {
			if isMMSITail(c.CallSign) {
				return 0, refuse("call-sign", "call-sign %q would be read as the end of an MMSI. Enter it as an MMSI", c.CallSign)
			}
			return baudot(c, "call-sign", c.CallSign, 6, right)
		}
		tail, err := tailOfMMSI(c)
		if err != nil {
			return 0, err
		}
		return baudot(c, "mmsi", fmt.Sprintf("%06d", tail), 6, right)
	},
}

const bcdDigits = "0123456789 ?????"

func callSignText(r raw) string {
	text := characters(nil, raw{r.n >> 12, 24}, 6)
	return strings.TrimSpace(string(append(text, bcdDigits[r.n>>8&15], bcdDigits[r.n>>4&15], bcdDigits[r.n&15])))
}

// callSignBCD is four Baudot characters and three BCD digits (A2.3).
var callSignBCD = codec{
	id:      fieldid.CallSign,
	explain: callSignText,
	check: func(r raw) oddity {
		if max(r.n>>8&15, r.n>>4&15, r.n&15) > 10 {
			return fault("contains a code that is not a BCD digit, shown as ?")
		}
		return baudotCheck(raw{r.n >> 12, 24}, 6)
	},
	load: func(c *Code, r raw) { c.CallSign = callSignText(r) },
	store: func(c Code, _ int) (uint64, error) {
		n, err := baudot(c, "call-sign", c.CallSign, 7, left)
		if err != nil {
			return 0, err
		}
		n >>= 18
		for _, character := range fmt.Sprintf("%-7s", c.CallSign)[4:] {
			digit := strings.IndexRune(bcdDigits, character)
			if digit < 0 {
				return 0, refuse("call-sign", "call-sign %q has %q after its fourth place, where the %s protocol holds only digits. Up to six characters fit %s", c.CallSign, character, c.Protocol, MaritimeUser)
			}
			n = n<<4 | uint64(digit)
		}
		return n, nil
	},
}

const shipNumbers = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// shipNumber counts a ship's beacons with one Baudot character.
var shipNumber = codec{
	id:      fieldid.Unit,
	explain: mark.explain,
	check:   mark.check,
	load:    func(c *Code, r raw) { c.Number = max(0, strings.IndexByte(shipNumbers, baudotCharacters[r.n])) },
	store: func(c Code, _ int) (uint64, error) {
		if _, err := within(c, "unit", int64(c.Number)+1, 1, int64(len(shipNumbers))); err != nil {
			return 0, err
		}
		return baudotCodes[rune(shipNumbers[c.Number])], nil
	},
}

// rlsTAC is the last three digits of a TAC of the given series (A3.3.7.1).
func rlsTAC(series TAC) codec {
	const highest = 949
	return codec{
		id:      fieldid.TAC,
		explain: func(r raw) string { return strconv.Itoa(int(series) + int(r.n)) },
		check: func(r raw) oddity {
			if r.n == 0 || r.n > highest {
				return warning("this number is not allocated")
			}
			return oddity{}
		},
		load: func(c *Code, r raw) { c.TAC = series + TAC(r.n) },
		store: func(c Code, _ int) (uint64, error) {
			// A bare number stands for itself in the series; a test code keeps no series.
			n, given := c.TAC%1000, c.TAC-c.TAC%1000
			if n < 1 || n > highest || given != 0 && given != series && (series != 0 || given > 3000) {
				return 0, refuse("tac", "tac %d is out of range: this kind of RLS beacon has %d to %d", c.TAC, series+1, series+highest)
			}
			return uint64(n), nil
		},
	}
}

// means is for bits that a pattern has fixed and that say something of the Code.
func means(meaning string, load func(*Code)) codec {
	c := says(meaning)
	c.load = func(code *Code, _ raw) { load(code) }
	return c
}

func testCoding(c *Code) { c.Test = true }
