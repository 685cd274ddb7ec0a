package tomlfile

import (
	"fmt"
	"time"
)

// A Duration is a time that a file writes with its unit, as in "500ms".
type Duration struct{ time.Duration }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Duration) UnmarshalText(text []byte) (err error) {
	if d.Duration, err = time.ParseDuration(string(text)); err != nil || d.Duration < 0 {
		return fmt.Errorf(`%q is not a time with its unit, such as "500ms" or "2s"`, text)
	}
	return nil
}
