package order

import (
	"path/filepath"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/safefile"
)

// DemoMark is the aircraft for which the demo's beacon is coded at first.
const DemoMark = "N123AB"

// simulatorMemory returns the file in which the simulated beacon keeps its code.
func simulatorMemory(s *shop.Shop) string { return filepath.Join(s.Dir, "simulated-beacon.txt") }

// Rehearse makes a shop the demo's, with a simulated beacon that somebody else has coded.
func Rehearse(s *shop.Shop) error {
	s.Rehearsal = true
	address, _ := aircraft.AddressOf(DemoMark)
	code := frame.Code{Protocol: frame.SerialUserAddress, Country: 366, Address: address, Homer: frame.Homer121}
	m, err := frame.Encode(code)
	if err != nil {
		return err
	}
	return safefile.WriteIn(simulatorMemory(s), []byte(m.String()))
}
