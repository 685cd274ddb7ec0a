package benchlink

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"beaconbench/device"
	"beaconbench/frame"
)

// quantities are in the order of their codes on the wire, which start at 1.
var quantities = []device.Quantity{
	device.Frequency, device.Power, device.CN0, device.Preamble, device.BurstLength, device.BitRate,
	device.PhasePositive, device.PhaseNegative, device.Rise, device.Fall, device.Symmetry,
}

const (
	measurementSize = 18
	uncalibrated    = 0x01
	// Figures travel as whole millionths, so that firmware needs no floating point.
	millionths = 1e6
)

// BurstFields returns the fields that report b, apart from its number.
func BurstFields(b device.Burst) Fields {
	fields := Fields{Text(TagMessage, b.Message.String())}
	if b.Damage != "" {
		fields = append(fields, Text(TagDamage, b.Damage))
	}
	for _, m := range b.Measurements {
		value := []byte{byte(slices.Index(quantities, m.Quantity) + 1), 0}
		if m.Uncalibrated {
			value[1] = uncalibrated
		}
		for _, figure := range []float64{m.Value, m.Uncertainty} {
			value = binary.BigEndian.AppendUint64(value, uint64(int64(math.Round(figure*millionths))))
		}
		fields = append(fields, Field{TagMeasurement, value})
	}
	return fields
}

// Burst reads the report of a burst. A report that cannot be read gives a
// damaged burst and not an error, as something was heard and must be recorded.
func (fs Fields) Burst() device.Burst {
	b := device.Burst{Raw: fs.Text(TagMessage)}
	if m, err := frame.Parse(b.Raw); err != nil {
		b.Damage = fmt.Sprintf("the device reported an unreadable message: %v", err)
	} else {
		b.Message = m
	}
	for _, f := range fs {
		switch {
		case f.Tag == TagDamage:
			b.Damage = fmt.Sprintf("the device reported a damaged burst: %q", f.Value)
		case f.Tag != TagMeasurement:
		case len(f.Value) < measurementSize:
			b.Damage = "the device reported a measurement that is cut short"
		case f.Value[0] >= 1 && int(f.Value[0]) <= len(quantities):
			b.Measurements = append(b.Measurements, device.Measurement{
				Quantity:     quantities[f.Value[0]-1],
				Uncalibrated: f.Value[1]&uncalibrated != 0,
				Value:        figure(f.Value[2:]),
				Uncertainty:  math.Abs(figure(f.Value[10:])),
			})
		}
	}
	return b
}

func figure(b []byte) float64 {
	return float64(int64(binary.BigEndian.Uint64(b))) / millionths
}
