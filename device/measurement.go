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
	// FrequencyOffset is the carrier's distance from the centre of samples whose tuning is not known.
	FrequencyOffset Quantity = "frequency_offset_hz"
	// PowerRise is from 10 % of the power to 90 %.
	PowerRise Quantity = "power_rise_ms"
	// Overrun is the least time for which a carrier, whose end was not seen, outlasted the last bit.
	Overrun Quantity = "overrun_ms"
	// MaskMargin is how far the worst emission stays below the mask.
	MaskMargin Quantity = "mask_margin_db"
	// Drift is that of the carrier within the burst.
	Drift Quantity = "drift_hz_per_s"
)

// The further quantities of a second-generation burst, as C/S T.018 2.3 defines them.
const (
	ChipRate Quantity = "chip_rate_cps"
	// IQOffset is how long Q comes after I, and IQBalance how much weaker it is.
	IQOffset  Quantity = "iq_offset_chips"
	IQBalance Quantity = "iq_balance_percent"
	EVM       Quantity = "evm_percent"
)

// The quantities of a homer. Its swept tone runs between SweepLow and
// SweepHigh, and SweepDirection is -1 for downward or +1 for upward.
const (
	HomerFrequency    Quantity = "homer_frequency_hz"
	HomerPower        Quantity = "homer_power_dbm"
	SweepLow          Quantity = "sweep_low_hz"
	SweepHigh         Quantity = "sweep_high_hz"
	SweepRate         Quantity = "sweep_rate_hz"
	SweepDirection    Quantity = "sweep_direction"
	Homer243Frequency Quantity = "homer243_frequency_hz"
	Homer243Power     Quantity = "homer243_power_dbm"
	Sweep243Low       Quantity = "sweep243_low_hz"
	Sweep243High      Quantity = "sweep243_high_hz"
	Sweep243Rate      Quantity = "sweep243_rate_hz"
	Sweep243Direction Quantity = "sweep243_direction"
)

// A Plot is a curve through evenly spaced points, the first of which is at Start.
type Plot struct {
	Start  float64   `json:"start"`
	Step   float64   `json:"step"`
	Values []float32 `json:"values"`
}
