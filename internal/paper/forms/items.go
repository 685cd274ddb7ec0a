package forms

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
)

// A Key names an item, the same on every form, and is also its flag.
type Key string

// An Item is one thing that a form asks for.
type Item struct {
	Key   Key
	Label string
	// Section is the heading that it comes under, if the form has any.
	Section string
	// Optional is set if the form is complete without it.
	Optional bool
	// ReadOnly is set if it follows from the code, and cannot be typed.
	ReadOnly bool
	// Choices are the values that it may have, if they are few.
	Choices []string

	// known gives its value, unless another is typed.
	known func(*Beacon) string
	// coded gives it as the code holds it. Any other value would be a lie.
	coded func(*Beacon) string
	// read checks typed text, and returns it as it is to be printed.
	read func(string) (string, error)
	// shared is set if it is of the aircraft or its owner, and so is common to all the beacons.
	shared bool
	// hex is set if it is read character by character.
	hex bool
}

// Name returns the label with its section, as in "ELT 2: Model".
func (i Item) Name() string { return strings.TrimPrefix(i.Section+": "+i.Label, ": ") }

func typed(key Key, label string, choices ...string) Item {
	return Item{Key: key, Label: label, Choices: choices}
}

// derived returns an item that only the code can give.
func derived(key Key, label string, from func(*Beacon) string) Item {
	return Item{Key: key, Label: label, ReadOnly: true, coded: from}
}

func (i Item) as(label string) Item { i.Label = label; return i }
func (i Item) optional() Item       { i.Optional = true; return i }
func (i Item) common() Item         { i.shared = true; return i }
func (i Item) inHex() Item          { i.hex = true; return i }

// numbered returns the item for the nth of its kind. The first keeps its key.
func (i Item) numbered(n int) Item {
	if n > 1 {
		i.Key += Key("-" + strconv.Itoa(n))
	}
	return i
}

// The items that more than one form has.
var (
	hexID    = derived("hex-id", "Hex ID", func(b *Beacon) string { return b.id.String() }).inHex()
	protocol = derived("protocol", "Protocol", func(b *Beacon) string { return b.message.Protocol().Title() })
	country  = derived("country", "Country code", func(b *Beacon) string { return b.message.Country().String() })

	mark = Item{
		Key: "mark", Label: "Aircraft registration", shared: true, hex: true, read: readMark,
		known: func(b *Beacon) string { return string(b.aircraft.Mark) }, coded: (*Beacon).codedMark,
	}
	address = Item{
		Key: "address", Label: "24-bit address, hex", Optional: true, shared: true, hex: true, read: readAddress,
		known: func(b *Beacon) string { return addressText(b.aircraft.Address) },
		coded: func(b *Beacon) string { return addressText(b.message.Code().Address) },
	}
	kind = Item{
		Key: "kind", Label: "Beacon type", Choices: beacon.Names(beacon.Kinds),
		known: func(b *Beacon) string { return string(b.aircraft.Kind) },
	}
	beaconMaker  = Item{Key: "beacon-maker", Label: "Manufacturer", known: func(b *Beacon) string { return b.details.BeaconMaker }}
	beaconModel  = Item{Key: "beacon-model", Label: "Model", known: func(b *Beacon) string { return b.details.BeaconModel }}
	beaconSerial = Item{Key: "beacon-serial", Label: "Serial number", known: func(b *Beacon) string { return b.details.BeaconSerial }}

	owner        = Item{Key: "owner", Label: "Name", shared: true, known: func(b *Beacon) string { return b.details.Owner }}
	ownerAddress = typed("owner-address", "Address")
	postalCode   = typed("postal-code", "Postal code")
	phone        = Item{Key: "phone", Label: "Telephone", known: func(b *Beacon) string { return b.details.Phone }}
	mobile       = typed("mobile", "Mobile")
	email        = Item{Key: "email", Label: "E-mail", known: func(b *Beacon) string { return b.details.Email }}

	vesselName    = Item{Key: "vessel", Label: "Vessel name", shared: true, known: func(b *Beacon) string { return b.details.VesselName }}
	releaseExpiry = Item{
		Key: "release-expiry", Label: "Hydrostatic release expiry", read: readDate,
		known: func(b *Beacon) string { return string(b.details.ReleaseExpiry) },
	}

	aircraftMaker  = typed("aircraft-maker", "Manufacturer")
	aircraftType   = Item{Key: "aircraft-type", Label: "Type or model", known: func(b *Beacon) string { return b.details.AircraftType }}
	aircraftColour = typed("aircraft-colour", "Colour")
	persons        = Item{Key: "persons", Label: "Persons on board, with crew", read: readCount}
)

// contact returns the section for the nth person to call in an emergency.
func contact(n int, addressNeeded bool) section {
	where := typed("contact-address", "Address").numbered(n)
	where.Optional = !addressNeeded
	return section{heading: fmt.Sprintf("Emergency contact %d", n), across: 3, items: []Item{
		typed("contact", "Name").numbered(n), where, typed("contact-phone", "Telephone, 24 hours").numbered(n),
	}}
}

func addressText(a frame.Address) string {
	if a == 0 {
		return ""
	}
	return a.String()
}

// longest keeps a value within its box, and a box within a page.
const longest = 300

// accept checks what was typed for the item, and returns it as it is printed.
func (i Item) accept(text string) (string, error) {
	switch {
	case i.ReadOnly:
		return "", errors.New("it comes from the code, and cannot be typed")
	case len([]rune(text)) > longest:
		return "", fmt.Errorf("it is longer than the limit of %d characters", longest)
	case i.read != nil:
		return i.read(text)
	case i.Choices == nil:
		return text, nil
	}
	if at := slices.IndexFunc(i.Choices, func(c string) bool { return folded(c) == folded(text) }); at >= 0 {
		return i.Choices[at], nil
	}
	return "", fmt.Errorf("%q is not one of %s", text, strings.Join(i.Choices, ", "))
}

var markPattern = regexp.MustCompile(`^[A-Z0-9][A-Z0-9-]{1,11}$`)

func readMark(text string) (string, error) {
	if upper := strings.ToUpper(text); markPattern.MatchString(upper) {
		return upper, nil
	}
	return "", fmt.Errorf("%q is not a tail number, which has only Latin letters, digits and a hyphen", text)
}

func readAddress(text string) (string, error) {
	a, err := aircraft.ParseAddress(text)
	if err != nil {
		return "", fmt.Errorf("%q %w", text, err)
	}
	return a.String(), nil
}

func readCount(text string) (string, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return "", fmt.Errorf("%q is not a whole number of 1 or more", text)
	}
	return strconv.Itoa(n), nil
}

func readDate(text string) (string, error) {
	date, err := calendar.Parse(text)
	return string(date), err
}

func readID(text string) (string, error) {
	id, err := frame.ParseID(text)
	return id.String(), err
}
