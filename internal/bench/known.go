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

// with returns a copy of the facts in which an item has a value.
func (f Facts) with(item encoder.Item, value string) Facts {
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
}

// Known reads the facts. After an error it still holds those that could be read.
func (f Facts) Known() (Known, error) {
	known := Known{Facts: f}
	// A fact that is absent or wrong leaves its zero value, and Request reports the wrong one.
	known.Mark, _ = aircraft.ParseMark(f[encoder.Mark])
	known.Address, _ = aircraft.ParseAddress(f[encoder.Address])
	known.Kind, _ = beacon.ParseKind(f[encoder.Kind])
	known.CallSign = Key(f[encoder.CallSign])
	mmsi, _ := strconv.Atoi(strings.ReplaceAll(prose.Tidy(f[encoder.MMSI]), " ", ""))
	known.MMSI = frame.MMSI(mmsi)
	_, err := f.Request()
	return known, err
}

// NamesAircraft reports whether a mark or an address is known.
func (k Known) NamesAircraft() bool { return k.Mark != "" || k.Address != 0 }

// NamesShip reports whether an MMSI or a call sign is known.
func (k Known) NamesShip() bool { return k.MMSI != 0 || k.CallSign != "" }

// Aircraft returns the craft as a record has it.
func (k Known) Aircraft() Aircraft { return Aircraft{Mark: k.Mark, Address: k.Address, Kind: k.Kind} }

func (k Known) withAddress(address frame.Address) Known {
	k.Address = address
	k.Facts = k.Facts.with(encoder.Address, address.String())
	return k
}

// Homes returns the ISO letters of the countries to which the craft may belong, by its mark or its MMSI.
func (k Known) Homes() []string {
	var homes []string
	for _, register := range aircraft.RegistersOf(k.Mark) {
		// A territory with no country code of its own has its state's.
		for _, iso := range append(slices.Clone(register.ISO), register.State) {
			if tables.CountriesOf(iso) != nil {
				homes = append(homes, iso)
				break
			}
		}
	}
	if homes == nil && k.MMSI != 0 {
		// The first three of an MMSI's nine digits are a country code.
		return tables.CountryOf(int(k.MMSI / 1_000_000)).ISO
	}
	return homes
}
