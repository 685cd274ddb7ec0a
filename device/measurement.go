package device

// A Measurement is one figure of a transmitter, in the unit that its Quantity names.
type Measurement struct {
	Quantity Quantity `json:"quantity"`
	Value    float64  `json:"value"`
	// Uncertainty is the half-width of the interval that holds the true value,
	// or zero if the instrument states none.
	Uncertainty float64 `json:"uncertainty,omitempty"`
	// Uncalibrated is set for a figure that is shown but cannot be judged.
	Uncalibrated bool `json:"uncalibrated,omitempty"`
}

// A Quantity is something measured, named with its unit.
type Quantity string

// The quantities of a 406 MHz burst, as C/S T.001 2.2 and 2.3 define them.
const (
	Frequency     Quantity = "frequency_hz"
	Power         Quantity = "power_dbm"
	CN0           Quantity = "cn0_dbhz"
	Preamble      Quantity = "preamble_ms"
	BurstLength   Quantity = "burst_ms"
	BitRate       Quantity = "bit_rate_bps"
	PhasePositive Quantity = "phase_pos_rad"
	PhaseNegative Quantity = "phase_neg_rad"
	Rise          Quantity = "rise_us"
	Fall          Quantity = "fall_us"
	Symmetry      Quantity = "symmetry"
)
