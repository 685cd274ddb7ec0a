//go:build !linux && !windows

package sound

import (
	"cmp"
	"errors"
	"regexp"

	"beaconbench/internal/radio/child"
)

var errNoProgram = errors.New("recording needs ffmpeg or sox. Install one, for example with: brew install ffmpeg")

var ffmpegInput = regexp.MustCompile(`\] \[\d+\] ((.*))`)

// Inputs lists what ffmpeg can record from. sox lists nothing, and records from the usual input.
func Inputs() ([]Input, error) {
	if ffmpeg := child.Find("ffmpeg"); ffmpeg != "" {
		return listWith(ffmpegInput, "audio devices", ffmpeg, "-hide_banner", "-f", "avfoundation", "-list_devices", "true", "-i", ""), nil
	}
	if child.Find("sox") != "" {
		return []Input{{ID: "default", Name: "The default sound input"}}, nil
	}
	return nil, errNoProgram
}

func record(in Input, s *Stream) (stop func(), err error) {
	if ffmpeg := child.Find("ffmpeg"); ffmpeg != "" {
		return recordWith(s, ffmpeg, "-nostdin", "-loglevel", "error", "-f", "avfoundation", "-i", ":"+cmp.Or(in.ID, "default"), "-ac", "1", "-ar", "48000", "-f", "s16le", "-")
	}
	if sox := child.Find("sox"); sox != "" {
		return recordWith(s, sox, "-q", "-d", "-t", "raw", "-r", "48000", "-e", "signed-integer", "-b", "16", "-c", "1", "-L", "-")
	}
	return nil, errNoProgram
}
