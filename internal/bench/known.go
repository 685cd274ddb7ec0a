package bench

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
)

// Facts are the items of a code as they were typed, which is how the encoder takes them.
type Facts map[encoder.Item]string

// Request reads the facts for the encoder. The error is that of the first which cannot be read.
func (f Facts) Request() (encoder.Request, error) {
	var request encoder.Request
	for _, item := range slices.Sorted(maps.Keys(f)) {
		if err := request.Set(item, f[item]); err != nil {
			return request, err
		}
	}
	return request, nil
}

// gives reports whether any of the items is among the facts.
func (f Facts) gives(items ...encoder.Item) bool {
	return slices.ContainsFunc(items, func(item encoder.Item) bool { return f[item] != "" })
}

// With returns a copy of the facts in which an item has a value.
func (f Facts) With(item encoder.Item, value string) Facts {
	changed := Facts{}
	maps.Copy(changed, f)
	changed[item] = value
	return changed
}

// Known is what is said of a beacon and its craft, for an ID to be held against.
type Known struct {
	Mark     aircraft.Mark
	Address  frame.Address
	MMSI     frame.MMSI
	CallSign string
	Kind     beacon.Kind
	// Facts are all that was said, these included.
	Facts Facts
	// SomeSerial is a serial number that may be the coded one, or only the maker's.
	SomeSerial string
}

// Known reads the facts. After an error it still holds those that could be read.
func (f Facts) Known() (Known, error) {
	known := Known{Facts: f}
	// A fact that is absent or wrong leaves its zero value, and Request reports the wrong one.
	known.Mark, _ = aircraft.ParseMark(f[encoder.Mark])
	known.Address, _ = aircraft.ParseAddress(f[encoder.Address])
	known.Kind, _ = beacon.ParseKind(f[encoder.Kind])
	known.CallSign = prose.Key(f[encoder.CallSign])
	mmsi, _ := strconv.Atoi(strings.ReplaceAll(prose.Tidy(f[encoder.MMSI]), " ", ""))
	known.MMSI = frame.MMSI(mmsi)
	known.registerMark()
	_, err := f.Request()
	return known, err
}

// NamesAircraft reports whether a mark or an address is known.
func (k Known) NamesAircraft() bool { return k.Mark != "" || k.Address != 0 }

// NamesShip reports whether an MMSI or a call sign is known.
func (k Known) NamesShip() bool { return k.MMSI != 0 || k.CallSign != "" }

// Aircraft returns the craft as a record has it.
func (k Known) Aircraft() Aircraft {
	unit, _ := strconv.Atoi(prose.Tidy(k.Facts[encoder.Unit]))
	return Aircraft{Mark: k.Mark, Address: k.Address, Kind: k.Kind, Unit: unit, Vessel: vesselName(k.MMSI, k.CallSign)}
}

// with returns what is known once one more fact is. The error is for a fact that cannot be read.
func (k Known) with(item encoder.Item, text string) (Known, error) {
	return k.Facts.With(item, text).Known()
}

// Homes returns the ISO letters of the countries to which the craft may belong, by its mark or its MMSI.
func (k Known) Homes() []string {
	homes := aircraft.Homes(k.Mark)
	if homes == nil && k.MMSI != 0 {
		// The first three of an MMSI's nine digits are a country code.
		return tables.CountryOf(int(k.MMSI / 1_000_000)).ISO
	}
	return homes
}

// country returns the one that the facts name, by its rules or its code, or the zero Country.
func (f Facts) country() tables.Country {
	if f[encoder.Rules] == "" {
		code, _ := strconv.Atoi(prose.Tidy(f[encoder.Country]))
		return tables.CountryOf(code)
	}
	if countries := tables.CountriesOf(tables.ISOOf(f[encoder.Rules])); countries != nil {
		return countries[0]
	}
	return tables.Country{}
}

// registerMark puts the mark as its register has it, if it was given as it is painted.
func (k *Known) registerMark() {
	// Only a mark with no hyphen can lack its prefix, or have a letter after its N.
	if k.Mark == "" || k.Mark.Hyphenated() || aircraft.IsNNumber(k.Mark) {
		return
	}
	registered := aircraft.Registered(k.Mark, k.Facts.country())
	// A state's serial may look like a civil mark without its prefix.
	usual, _ := aircraft.AddressOf(registered)
	isSerial := usual != 0 && aircraft.IsStateSerial(k.Mark, k.Address)
	if registered != k.Mark && !isSerial {
		k.Mark = registered
		k.Facts = k.Facts.With(encoder.Mark, string(registered))
	}
}
