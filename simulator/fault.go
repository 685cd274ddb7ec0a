package simulator

import (
	"fmt"
	"strings"
)

// A Fault is something wrong with the simulated bench. The zero Fault is none.
type Fault string

// The faults. [Fault.Describe] says what each does.
const (
	WrongID       Fault = "wrong-id"
	BadBCH1       Fault = "bad-bch1"
	BadBCH2       Fault = "bad-bch2"
	LiveBurst     Fault = "live-burst"
	TwoIDs        Fault = "two-ids"
	Dongle        Fault = "dongle"
	WriteIgnored  Fault = "write-ignored"
	Silent        Fault = "silent"
	Unplug        Fault = "unplug"
	NoisyLine     Fault = "noisy-line"
	OffFrequency  Fault = "off-frequency"
	LowPower      Fault = "low-power"
	SlowBitRate   Fault = "slow-bit-rate"
	LowDeviation  Fault = "low-deviation"
	SlowEdges     Fault = "slow-edges"
	ShortPreamble Fault = "short-preamble"
	FastSweep     Fault = "fast-sweep"
	StuckCarrier  Fault = "stuck-carrier"
	SlowPower     Fault = "slow-power"
	Spur          Fault = "spur"
	Drift         Fault = "drift"
	OffChipRate   Fault = "off-chip-rate"
	OffIQOffset   Fault = "off-iq-offset"
	WeakQ         Fault = "weak-q"
	HighEVM       Fault = "high-evm"
	BadAntenna    Fault = "bad-antenna"
	OpenLoop      Fault = "open-loop"
	SpentBattery  Fault = "spent-battery"
	Fading        Fault = "fading"
	HighCurrent   Fault = "high-current"
	WrongInterval Fault = "wrong-interval"
	NoStop        Fault = "no-stop"
	LeftOver      Fault = "left-over"
)

var faults = []struct {
	fault       Fault
	description string
}{
	{WrongID, "the burst's ID is wrong by one character or one count"},
	{BadBCH1, "the burst's BCH-1 is wrong"},
	{BadBCH2, "the burst is long, and its BCH-2 is wrong"},
	{LiveBurst, "the self-test sends a burst with normal sync, as in distress"},
	{TwoIDs, "self-tests alternate between a wrong ID and the right one"},
	{Dongle, "the beacon reads back correctly, but sends another aircraft's ID"},
	{WriteIgnored, "the write is acknowledged, but the old code stays"},
	{Silent, "the self-test sends no burst"},
	{Unplug, "the cable is pulled out during the write, or during the self-test if there is no write"},
	{NoisyLine, "bytes on the serial line are lost, flipped and split"},
	{OffFrequency, "the carrier is at 406.0553 MHz, outside every channel"},
	{LowPower, "the power is 31.4 dBm, below the first-generation minimum of 35"},
	{SlowBitRate, "the bit rate is 392 bit/s, below the minimum of 396"},
	{LowDeviation, "the phase deviation is 0.8 rad, below the minimum of 1.0"},
	{SlowEdges, "the modulation rises and falls in 400 µs, above the maximum of 250"},
	{ShortPreamble, "the unmodulated carrier lasts 150 ms, below the minimum of 158.4"},
	{FastSweep, "the homer sweeps 5 times a second, above the maximum of 4"},
	{StuckCarrier, "the carrier stays on for 0.6 s after the end of the message"},
	{SlowPower, "first generation: the power rises in 12 ms, above the maximum of 5"},
	{Spur, "first generation: a spur of -15 dBc, 15 kHz from the carrier"},
	{Drift, "first generation: the carrier drifts 100 Hz a second"},
	{OffChipRate, "second generation: 38,403 chips a second, not 38,400"},
	{OffIQOffset, "second generation: Q comes 0.4 chips after I, not 0.5"},
	{WeakQ, "second generation: Q is 30 % weaker than I, above the maximum of 15"},
	{HighEVM, "second generation: an error vector of 7 %, above the present maximum of 2.5, which only warns"},
	{BadAntenna, "the burst is sound, but the light flashes 4 times, for low power"},
	{OpenLoop, "the burst is sound, but the light flashes 6 times, for an open g-switch loop"},
	{SpentBattery, "the burst is sound, but the light flashes 7 times, for a battery that has run an hour"},
	{Fading, "performance test: the power falls below 35 dBm during the warm-up"},
	{HighCurrent, "performance test: it draws 250 µA while armed"},
	{WrongInterval, "performance test: the bursts are 40 to 43 s apart"},
	{NoStop, "performance test: it goes on transmitting after the reset"},
	{LeftOver, "the beacon is good, but the meter or dongle has its last user's frozen trace, offset or correction"},
}

// Faults lists the faults.
func Faults() []Fault {
	list := make([]Fault, len(faults))
	for i, f := range faults {
		list[i] = f.fault
	}
	return list
}

// ParseFault returns the fault with the given name. "" and "none" name no fault.
func ParseFault(name string) (Fault, error) {
	wanted := strings.ToLower(strings.TrimSpace(name))
	if wanted == "" || wanted == "none" {
		return "", nil
	}
	var names []string
	for _, f := range Faults() {
		if string(f) == wanted {
			return f, nil
		}
		names = append(names, string(f))
	}
	return "", fmt.Errorf("the simulator has no fault %q; choose from %s", name, strings.Join(names, ", "))
}

// Describe says in a line what the fault does.
func (f Fault) Describe() string {
	if f == "" {
		return "nothing is wrong"
	}
	for _, known := range faults {
		if known.fault == f {
			return known.description
		}
	}
	return "unknown fault"
}
