package profile

import (
	"encoding/hex"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"beaconbench/internal/text/tomlfile"
)

// A checker gathers the mistakes in a profile, each with its line.
type checker struct {
	*spec
	file     tomlfile.File
	mistakes []error
}

// A table is one table of the file, being checked.
type table struct {
	*checker
	name  string
	index int
}

func (t table) need(ok bool, key, format string, args ...any) {
	if !ok {
		t.mistakes = append(t.mistakes, t.file.Errorf(tomlfile.Place{Table: t.name, Index: t.index, Key: key}, format, args...))
	}
}

func (t table) oneOf(key, value string, choices ...string) {
	t.need(slices.Contains(choices, value), key, "%s is %q. Use one of: %s", key, value, strings.Join(choices, ", "))
}

// only refuses a group that nothing would read, since it is likely misspelt.
func (t table) only(key string, p pattern, known ...string) {
	if !p.given() {
		return
	}
	known = append([]string{tagGroup}, known...)
	for _, name := range p.re.SubexpNames() {
		t.need(name == "" || slices.Contains(known, name), key, "the group %q is not valid here. Use one of: %s", name, strings.Join(known, ", "))
	}
}

// check finds all that is wrong with s, and fills in what follows from it.
func check(file tomlfile.File, s *spec) error {
	c := &checker{spec: s, file: file}
	top := table{c, "", 0}
	top.need(strings.TrimSpace(s.Name) != "", "name", "the profile needs a name, for the record")
	top.need(s.Timeout.Duration > 0, "timeout", "timeout must be more than zero")
	top.need(s.Retries >= 0 && s.Retries <= 10, "retries", "retries must be from 0 to 10")
	top.need(len(s.Write)+len(s.Fetch) > 0, "", "the profile has neither [[write]] nor [[fetch]], so it can neither program nor test")
	top.only("error", s.Error, textGroup)
	c.link()
	c.framing()
	c.command("handshake", s.Handshake)
	c.command("identify", s.Identify, nameGroup, serialGroup, firmwareGroup)
	c.command("read", s.Read, messageGroup)
	c.command("write", s.Write)
	c.command("self_test", s.SelfTest)
	c.command("arm", s.Arm)
	c.command("fetch", s.Fetch, append(c.readings(), messageGroup, numberGroup, syncGroup, damageGroup)...)
	c.messages()
	c.bursts()
	return errors.Join(c.mistakes...)
}

func (c *checker) link() {
	t, l := table{c, "link", 0}, c.Link
	t.need(l.Baud > 0, "baud", "%d is not a baud rate. Use one such as 9600", l.Baud)
	t.need(l.DataBits >= 5 && l.DataBits <= 8, "data_bits", "data_bits must be from 5 to 8")
	t.oneOf("parity", l.Parity, "none", "odd", "even", "mark", "space")
	t.need(slices.Contains([]float64{1, 1.5, 2}, l.StopBits), "stop_bits", "stop_bits must be 1, 1.5 or 2")
}

func (c *checker) framing() {
	t, f := table{c, "framing", 0}, &c.Framing
	t.oneOf("kind", f.Kind, "text", "binary")
	t.oneOf("byte_order", f.ByteOrder, "big", "little")
	if !f.binary() {
		t.oneOf("checksum_from", f.ChecksumFrom, "body", "start")
		t.need(f.ChecksumMark == "" || f.Checksum.Size > 0, "checksum_mark", "checksum_mark needs a checksum")
		if f.End == "" {
			f.End = "\r\n"
		}
		return
	}
	t.oneOf("checksum_from", f.ChecksumFrom, "body", "length", "start")
	t.need(f.LengthBytes == 1 || f.LengthBytes == 2, "length_bytes", "length_bytes must be 1 or 2")
	t.need(f.LengthExtra >= 0 && f.LengthExtra <= 16, "length_extra", "length_extra must be from 0 to 16")
	t.need(f.ChecksumMark+f.ReplyEnd == "", "kind", "checksum_mark and reply_end are for text framing")
	t.need(c.Link.DataBits == 8, "kind", "binary framing needs 8 data bits")
	raw := func(key, text string) string {
		b, err := hex.DecodeString(squeeze(text))
		t.need(err == nil, key, `in binary framing %s is bytes in hex, such as "AA 55"`, key)
		return string(b)
	}
	f.Start, f.End = raw("start", f.Start), raw("end", f.End)
}

var slot = regexp.MustCompile(`\{\w+\}`)

// selfTestSync is bits 1-24 of a self-test burst: C/S T.001 2.2.4.
const selfTestSync = "FFFED0"

func (c *checker) command(name string, steps command, known ...string) {
	slots := []string{tagSlot}
	if name == "write" {
		slots = append(slots, messageSlot, noSyncSlot, idSlot)
	}
	tagged := false
	for i, s := range steps {
		t := table{c, name, i}
		if s.Send != "" {
			tagged = strings.Contains(s.Send, tagSlot)
		}
		t.need(s.Send != "" || i > 0 && s.Reply.given(), "send", "this exchange needs a send")
		for _, used := range slot.FindAllString(s.Send, -1) {
			t.need(slices.Contains(slots, used), "send", "%s cannot be sent here. Use one of: %s", used, strings.Join(slots, ", "))
		}
		t.need(!strings.Contains(squeeze(s.Send), selfTestSync), "send",
			"%s is self-test sync, with which satellites would ignore the beacon in distress. Send %s", selfTestSync, messageSlot)
		_, err := c.Framing.seal(slot.ReplaceAllString(s.Send, "00"))
		t.need(err == nil, "send", "this cannot be sent: %v", err)

		t.only("reply", s.Reply, known...)
		t.only("none", s.None)
		t.only("error", s.Error, textGroup)
		t.need(tagged || !s.Reply.captures(tagGroup) && !s.None.captures(tagGroup), "reply", "the reply has a tag, but %s is not sent", tagSlot)
		t.need(!s.None.given() || name == "read" || name == "fetch", "none", "none is for [[read]] and [[fetch]]")
		t.need(!s.Simulator.given() || name == "identify", "simulator", "simulator is for [[identify]]")
		t.need(s.Reply.given() || !s.None.given() && !s.Error.given() && !s.Simulator.given(), "reply", "this exchange needs a reply")
	}
}

func (c *checker) messages() {
	needed := func(name string, steps command) {
		table{c, name, 0}.need(len(steps) == 0 || steps.captures(messageGroup), "reply",
			"no reply of [[%s]] has a group (?P<message>...). The bits are needed, because an instrument's own result is not trusted", name)
	}
	needed("read", c.Read)
	needed("fetch", c.Fetch)
	sends := slices.ContainsFunc(c.Write, func(s step) bool {
		return strings.Contains(s.Send, messageSlot) || strings.Contains(s.Send, noSyncSlot)
	})
	table{c, "write", 0}.need(len(c.Write) == 0 || sends, "send", "[[write]] sends neither %s nor %s", messageSlot, noSyncSlot)
}

func (c *checker) bursts() {
	t, b := table{c, "bursts", 0}, &c.Bursts
	t.need(b.Poll.Duration >= time.Millisecond, "poll", "poll must be at least 1ms")
	t.need(b.NumberMax == 0 || b.NumberMax >= 3 && b.NumberMax < 1<<32, "number_max", "number_max must be from 3 to 4294967295")
	t.encoding("number_encoding", &b.NumberEncoding, decimal, unsigned)
	worded := c.Fetch.captures(syncGroup)
	t.need(worded == b.SelfTest.given() && worded == b.Normal.given(), "self_test_sync",
		"a sync group in [[fetch]], and self_test_sync and normal_sync in [bursts], go together. Set all three or none")
	table{c, "arm", 0}.need(len(c.Arm) == 0 || len(c.Fetch) > 0, "", "[[arm]] needs [[fetch]]")
	empties := slices.ContainsFunc(c.Fetch, func(s step) bool { return s.None.given() })
	table{c, "fetch", 0}.need(len(c.Fetch) == 0 || empties || c.Fetch.captures(numberGroup), "",
		"an old burst could be mistaken for a new one. Give [[fetch]] a group (?P<number>...), or a none pattern")
}

// readings returns the groups that the readings use.
func (c *checker) readings() (used []string) {
	for i := range c.Readings {
		t, r := table{c, "reading", i}, &c.Readings[i]
		used = append(used, r.Group)
		t.need(c.Fetch.captures(r.Group), "group", "no reply of [[fetch]] has a group named %q", r.Group)
		t.oneOf("quantity", string(r.Quantity), quantityNames()...)
		if units, ok := quantities[r.Quantity]; ok {
			t.oneOf("unit", r.Unit, units.names()...)
		}
		t.encoding("encoding", &r.Encoding, decimal, unsigned, signed, float)
		t.need(finite(r.Uncertainty) && r.Uncertainty >= 0, "uncertainty", "uncertainty must be a number, and not negative")
		t.need(finite(r.Scale+r.Offset), "scale", "scale and offset must be numbers")
	}
	return used
}

// encoding checks e, and gives it the framing's usual one if it has none.
func (t table) encoding(key string, e *encoding, choices ...string) {
	if *e == "" {
		if *e = decimal; t.Framing.binary() {
			*e = unsigned
		}
	}
	t.oneOf(key, string(*e), choices...)
}
