package sound

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/jfreymuth/pulse"
	"github.com/jfreymuth/pulse/proto"

	"beaconbench/internal/radio/child"
)

var errNoServer = errors.New("no sound server answers, and arecord is not installed. Start PulseAudio or PipeWire, or install alsa-utils")

var alsaInput = regexp.MustCompile(`(?m)^(plughw:\S+)\n\s+(.*)`)

// Inputs lists the sound server's inputs, or with no server ALSA's.
func Inputs() (inputs []Input, err error) {
	c, err := pulse.NewClient(pulse.ClientApplicationName("beaconbench"))
	if err != nil {
		if arecord := child.Find("arecord"); arecord != "" {
			return listWith(alsaInput, "", arecord, "-L"), nil
		}
		return nil, errNoServer
	}
	defer c.Close()
	sources, err := c.ListSources()
	for _, s := range sources {
		inputs = append(inputs, Input{s.ID(), s.Name(), strings.HasSuffix(s.ID(), ".monitor")})
	}
	return inputs, err
}

func record(in Input, s *Stream) (stop func(), err error) {
	c, err := pulse.NewClient(pulse.ClientApplicationName("beaconbench"))
	if err != nil {
		if arecord := child.Find("arecord"); arecord != "" {
			return recordWith(s, arecord, "-q", "-N", "-D", cmp.Or(in.ID, "default"), "-t", "raw", "-f", "S16_LE", "-r", "48000", "-c", "1")
		}
		return nil, errNoServer
	}
	stream, err := c.NewRecord(pulse.NewWriter(s, proto.FormatInt16LE), pulse.RecordSampleRate(Rate), pulse.RecordMono, pulse.RecordLatency(0.05),
		pulse.RecordRawOption(func(r *proto.CreateRecordStream) {
			// When an input is unplugged, the server must not put a microphone in its place.
			r.SourceName, r.NoMove = in.ID, true
			r.ChannelVolumes = proto.ChannelVolumes{uint32(proto.VolumeNorm)}
		}))
	if err != nil {
		c.Close()
		return nil, err
	}
	stream.Start()
	return c.Close, nil
}
