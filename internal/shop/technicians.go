package shop

import (
	"slices"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// A Technician is one of those who sign the shop's records.
type Technician struct {
	Name            string `toml:"name"`
	CertificateKind string `toml:"certificate_kind,omitempty"`
	Certificate     string `toml:"certificate,omitempty"`
}

// Is reports whether the technician has a name, whatever its case and spacing.
func (t Technician) Is(name string) bool { return prose.Key(t.Name) == prose.Key(name) }

// Licence returns the certificate's kind and number, as in "A&P 1234567".
func (t Technician) Licence() string {
	return strings.TrimSpace(t.CertificateKind + " " + t.Certificate)
}

// Sign puts the technician's name and certificate on a record's details.
func (t Technician) Sign(d *bench.Details) {
	d.Technician, d.CertificateKind, d.Certificate = t.Name, t.CertificateKind, t.Certificate
}

// Staff returns the technicians. The one at the bench is among them, listed or not.
func (s Settings) Staff() []Technician {
	listed := slices.ContainsFunc(s.Technicians, func(t Technician) bool { return t.Is(s.Technician) })
	if listed || s.Technician == "" {
		return slices.Clone(s.Technicians)
	}
	return append([]Technician{{Name: s.Technician, Certificate: s.Certificate}}, s.Technicians...)
}

// Signer returns the technician of a name, with their own certificate and never with another's.
func (s Settings) Signer(name string) Technician {
	staff := s.Staff()
	if i := slices.IndexFunc(staff, func(t Technician) bool { return t.Is(name) }); i >= 0 {
		return staff[i]
	}
	if s.Technician == "" {
		// A certificate that is saved with no name is the station's.
		return Technician{Name: name, Certificate: s.Certificate}
	}
	return Technician{Name: name}
}

// AtBench returns the technician who signs unless another is named.
func (s Settings) AtBench() Technician { return s.Signer(s.Technician) }

// WithStaff returns the settings with other technicians, of whom the named one is at the bench.
func (s Settings) WithStaff(staff []Technician, atBench string) Settings {
	if s.Technician != "" || atBench != "" {
		// From here on it is in the list, where a change of the name alone cannot pass it on.
		s.Certificate = ""
	}
	s.Technicians, s.Technician = staff, atBench
	return s
}

// WithTechnician returns the settings with a technician in the place of the one
// of a former name, or else added. The first that a shop has is at its bench.
func (s Settings) WithTechnician(former string, t Technician) Settings {
	if t.Is("") {
		return s
	}
	staff, atBench := s.Staff(), s.Technician
	i := slices.IndexFunc(staff, func(other Technician) bool { return other.Is(former) })
	if len(staff) == 0 || i >= 0 && staff[i].Is(atBench) {
		atBench = t.Name
	}
	if i < 0 {
		return s.WithStaff(append(staff, t), atBench)
	}
	staff[i] = t
	return s.WithStaff(staff, atBench)
}

// WithoutTechnician leaves the bench to nobody if it was that technician's, so that no other signs unawares.
func (s Settings) WithoutTechnician(name string) Settings {
	isGone, atBench := func(t Technician) bool { return t.Is(name) }, s.Technician
	if isGone(s.AtBench()) {
		atBench = ""
	}
	return s.WithStaff(slices.DeleteFunc(s.Staff(), isGone), atBench)
}
