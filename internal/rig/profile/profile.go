// Package profile drives any command-and-reply instrument from a description of
// it in TOML. docs/shop/profiles.md is the reference.
package profile

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"time"

	"beaconbench/internal/text/tomlfile"
)

// ExampleName is what [Load] calls the profile of the fictional instrument.
const ExampleName = "example"

// Example is the text of that profile.
//
//go:embed example.toml
var Example string

// A Profile describes an instrument. It may serve several devices at once.
type Profile struct {
	Name string
	Link
	spec spec
}

// Link holds the settings of the serial port.
type Link struct {
	Baud     int `toml:"baud"`
	DataBits int `toml:"data_bits"`
	// Parity is none, odd, even, mark or space.
	Parity string `toml:"parity"`
	// StopBits is 1, 1.5 or 2.
	StopBits float64 `toml:"stop_bits"`
	DTR      bool    `toml:"dtr"`
	RTS      bool    `toml:"rts"`
}

// Programs reports whether the instrument can write a beacon.
func (p *Profile) Programs() bool { return len(p.spec.Write) > 0 }

// Tests reports whether the instrument can hear a burst.
func (p *Profile) Tests() bool { return len(p.spec.Fetch) > 0 }

// A spec is the file. Its commands are a closed set, with none for a live burst.
type spec struct {
	Name    string            `toml:"name"`
	Settle  tomlfile.Duration `toml:"settle"`
	Timeout tomlfile.Duration `toml:"timeout"`
	Retries int               `toml:"retries"`
	Error   pattern           `toml:"error"`

	Link     Link      `toml:"link"`
	Framing  framing   `toml:"framing"`
	Bursts   bursts    `toml:"bursts"`
	Readings []reading `toml:"reading"`

	Handshake command `toml:"handshake"`
	Identify  command `toml:"identify"`
	Read      command `toml:"read"`
	Write     command `toml:"write"`
	SelfTest  command `toml:"self_test"`
	Arm       command `toml:"arm"`
	Fetch     command `toml:"fetch"`
}

// bursts says how to take what fetch gives.
type bursts struct {
	Poll           tomlfile.Duration `toml:"poll"`
	Repaired       bool              `toml:"repaired"`
	NumberMax      int64             `toml:"number_max"`
	NumberEncoding encoding          `toml:"number_encoding"`
	SelfTest       pattern           `toml:"self_test_sync"`
	Normal         pattern           `toml:"normal_sync"`
}

// A command is a sequence of exchanges.
type command []step

// A step is one exchange. With no Send it takes a further reply to the step before.
type step struct {
	Send      string            `toml:"send"`
	Reply     pattern           `toml:"reply"`
	None      pattern           `toml:"none"`
	Error     pattern           `toml:"error"`
	Simulator pattern           `toml:"simulator"`
	Timeout   tomlfile.Duration `toml:"timeout"`
	Pause     tomlfile.Duration `toml:"pause"`
}

func (c command) captures(group string) bool {
	for _, s := range c {
		if s.Reply.captures(group) {
			return true
		}
	}
	return false
}

// A pattern matches the whole of a reply. The zero pattern matches nothing.
type pattern struct{ re *regexp.Regexp }

// UnmarshalText implements encoding.TextUnmarshaler.
func (p *pattern) UnmarshalText(text []byte) (err error) {
	// It is compiled bare first, so that a stray bracket cannot undo the anchors.
	if _, err = regexp.Compile(string(text)); err == nil {
		p.re, err = regexp.Compile(`^(?:` + string(text) + `)$`)
	}
	if err != nil {
		return fmt.Errorf("this is not a pattern: %q", strings.TrimPrefix(err.Error(), "error parsing regexp: "))
	}
	return nil
}

func (p pattern) given() bool { return p.re != nil }

func (p pattern) matches(text string) bool { return p.given() && p.re.MatchString(text) }

func (p pattern) captures(group string) bool { return p.given() && p.re.SubexpIndex(group) >= 0 }

// groups holds what the named groups of patterns have matched.
type groups map[string]string

// match returns the groups of a reply, unless it bears another command's tag.
func (p pattern) match(reply, tag string) (groups, bool) {
	if !p.matches(reply) {
		return nil, false
	}
	found := groups{}
	for i, text := range p.re.FindStringSubmatch(reply) {
		if name := p.re.SubexpNames()[i]; name != "" && found[name] == "" {
			found[name] = text
		}
	}
	if echoed, ok := found[tagGroup]; ok && !strings.EqualFold(echoed, tag) {
		return nil, false
	}
	delete(found, tagGroup)
	return found, true
}

// The groups that the driver knows.
const (
	tagGroup      = "tag"
	textGroup     = "text"
	nameGroup     = "name"
	serialGroup   = "serial"
	firmwareGroup = "firmware"
	messageGroup  = "message"
	numberGroup   = "number"
	syncGroup     = "sync"
	damageGroup   = "damage"
)

// The placeholders of a step's Send.
const (
	tagSlot     = "{tag}"
	messageSlot = "{message}"
	noSyncSlot  = "{message_no_sync}"
	idSlot      = "{id}"
)

// Load reads and checks the profile at path, or the one called [ExampleName].
func Load(path string) (*Profile, error) {
	if path == ExampleName {
		return parse(path, strings.NewReader(Example))
	}
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no profile %q. Name a TOML file, or %q for the fictional instrument", path, ExampleName)
	}
	if err != nil {
		return nil, fmt.Errorf("the profile cannot be read: %w", err)
	}
	defer f.Close()
	return parse(path, f)
}

func parse(name string, r io.Reader) (*Profile, error) {
	s := spec{
		Timeout: tomlfile.Duration{Duration: 2 * time.Second},
		Link:    Link{Baud: 9600, DataBits: 8, Parity: "none", StopBits: 1, DTR: true, RTS: true},
		Framing: framing{Kind: "text", ChecksumFrom: "body", LengthBytes: 1, ByteOrder: "big"},
		Bursts:  bursts{Poll: tomlfile.Duration{Duration: 250 * time.Millisecond}},
	}
	file, err := tomlfile.Read(name, r, &s)
	if err != nil {
		return nil, err
	}
	if err := check(file, &s); err != nil {
		return nil, err
	}
	return &Profile{Name: s.Name, Link: s.Link, spec: s}, nil
}
