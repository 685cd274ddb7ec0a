//go:build !linux && !windows

package sound

import (
	"cmp"
	"errors"
	"regexp"

	"beaconbench/internal/radio/child"
)

var errNoProgram = errors.New("recording needs sox or ffmpeg. Install one, for example with: brew install sox")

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

// record prefers sox, since ffmpeg keeps one buffer and overwrites it if it is not read in time.
func record(in Input, s *Stream) (stop func(), err error) {
	if sox := child.Find("sox"); sox != "" {
		input := []string{"-q", "-d"}
		if in.ID != "" && in.ID != "default" {
			input = []string{"-q", "-t", "coreaudio", in.ID}
		}
		return recordWith(s, sox, append(input, "-t", "raw", "-r", "48000", "-e", "signed-integer", "-b", "16", "-c", "1", "-L",
			"-")...)
	}
	if ffmpeg := child.Find("ffmpeg"); ffmpeg != "" {
		return recordWith(s, ffmpeg, "-nostdin", "-loglevel", "error", "-f", "avfoundation", "-i", ":"+cmp.Or(in.ID, "default"), "-ac", "1", "-ar", "48000", "-f", "s16le", "-")
	}
	return nil, errNoProgram
}
