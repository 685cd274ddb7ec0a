package logbook

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"hash/crc32"
)

// The shop's settings travel in copies and exports as a picture that no record names, which every
// release passes over. Nobody signs them, so a checksum shows damage.

const (
	settingsStart = `{"beaconbench_settings":`
	settingsEnd   = `,"crc32":"%08x"}`
)

// settingsLineStart begins their line in a copy. settingsStart fills whole groups of base64.
var settingsLineStart = []byte(`{"picture":"` + base64.StdEncoding.EncodeToString([]byte(settingsStart)))

func isSettings(data []byte) bool { return bytes.HasPrefix(data, []byte(settingsStart)) }

// wrapSettings returns nil for none.
func wrapSettings(settings []byte) []byte {
	if settings == nil {
		return nil
	}
	return fmt.Appendf(nil, settingsStart+"%s"+settingsEnd, settings, crc32.ChecksumIEEE(settings))
}

// unwrapSettings returns nil if they are damaged.
func unwrapSettings(data []byte) []byte {
	end := len(data) - len(fmt.Sprintf(settingsEnd, 0))
	if end < len(settingsStart) || !bytes.Equal(wrapSettings(data[len(settingsStart):end]), data) {
		return nil
	}
	return data[len(settingsStart):end]
}
