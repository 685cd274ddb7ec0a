package profile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"beaconbench/internal/text/prose"
)

// errNone is the outcome of a step whose reply matched its none pattern.
var errNone = errors.New("has nothing to report")

// An answer is what the steps of a command have gathered.
type answer struct {
	groups    groups
	replies   []string
	simulator bool
}

// A talk is the state of the conversation on a line.
type talk struct {
	*spec
	line   line
	unread []byte
	tag    string
	// echo is the last command, until an instrument that echoes has sent it back.
	echo string
}

// run does the steps of c, until enough, if given, says to stop. It begins no
// step after ctx has ended, but sees one through, so that no reply is left to be
// taken for the next. Only a step that sends is tried again, up to retries times.
func (t *talk) run(ctx context.Context, name string, c command, retries int, enough func(groups) bool) (answer, error) {
	a := answer{groups: groups{}}
	for i, s := range c {
		err := t.exchange(ctx, name, s, &a)
		for try := 0; try < retries && s.Send != "" && errors.Is(err, errSilent); try++ {
			err = t.exchange(ctx, name, s, &a)
		}
		if err == nil {
			err = t.line.pause(ctx, s.Pause.Duration)
		}
		if err != nil {
			return a, err
		}
		// Replies that are yet to come must still be taken.
		if enough != nil && enough(a.groups) && (i+1 == len(c) || c[i+1].Send != "") {
			break
		}
	}
	return a, nil
}

func (t *talk) exchange(ctx context.Context, name string, s step, a *answer) (err error) {
	timeout := cmp.Or(s.Timeout.Duration, t.Timeout.Duration)
	deadline := time.Now().Add(timeout)
	if s.Send != "" {
		if err := ctx.Err(); err != nil {
			return err
		}
		if t.tag, err = t.line.send(s.Send, deadline); err != nil {
			return err
		}
		if t.unread, t.echo = nil, ""; t.Framing.Echo {
			if t.echo = strings.TrimSpace(strings.ReplaceAll(s.Send, tagSlot, t.tag)); t.Framing.binary() {
				t.echo = squeeze(t.echo)
			}
		}
	}
	if !s.Reply.given() {
		return nil
	}
	var heard symptoms
	for {
		reply, err := t.next(deadline, &heard)
		if errors.Is(err, errSilent) {
			return prose.Errorf("%w to %s in %v; %s", errSilent, name, timeout, heard.advice())
		}
		if err != nil {
			return err
		}
		for _, refusal := range []pattern{s.Error, t.Error} {
			if g, ok := refusal.match(reply, t.tag); ok {
				return fmt.Errorf("refused %s: it says %q", name, cmp.Or(t.Framing.text(g[textGroup]), reply))
			}
		}
		if _, ok := s.None.match(reply, t.tag); ok {
			return errNone
		}
		if g, ok := s.Reply.match(reply, t.tag); ok {
			a.simulator = a.simulator || s.Simulator.matches(reply)
			return a.add(name, reply, g)
		}
		heard.unmatched = reply
	}
}

func (a *answer) add(name, reply string, found groups) error {
	a.replies = append(a.replies, reply)
	for group, text := range found {
		if before, ok := a.groups[group]; ok && before != text {
			return fmt.Errorf("changed its %s from %q to %q during %s; repeat the test", group, before, text, name)
		}
		a.groups[group] = text
	}
	return nil
}

// next returns the body of the next sound frame.
func (t *talk) next(deadline time.Time, heard *symptoms) (string, error) {
	for {
		p := t.Framing.cut(t.unread)
		t.unread = t.unread[p.size:]
		switch {
		case p.sound && t.echo != "" && p.body == t.echo:
			t.echo = ""
		case p.sound:
			return p.body, nil
		case p.spoilt:
			heard.spoilt = true
		case p.size == 0:
			data, err := t.line.receive(deadline)
			if err != nil {
				return "", err
			}
			t.unread, heard.bytes = append(t.unread, data...), true
		}
	}
}

// symptoms are what came in place of a reply.
type symptoms struct {
	bytes, spoilt bool
	unmatched     string
}

func (s symptoms) advice() prose.Text {
	switch {
	case s.spoilt:
		return prose.Plain("a reply had a wrong checksum. Check the cable, and the profile's [framing]")
	case s.unmatched != "":
		return prose.Sprintf("it said %.200q, which the profile does not expect. Compare the two with ‹trace›", s.unmatched)
	case s.bytes:
		return prose.Sprintf("bytes arrived, but no complete reply. Check the profile's [link] and [framing] with ‹trace›")
	}
	return prose.Plain("check the port, the cable, its power and the profile's [link]")
}
