package meter

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"net"
	"regexp"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
)

// A meter is put into a known state, which is read back, before its reading is believed.

func (m *Meter) band(homer bool) Band {
	if homer {
		return m.Homer
	}
	return m.Burst
}

// Advice returns what the technician must do before the meter is armed, if anything.
func (m *Meter) Advice(homer bool) string { return m.band(homer).Advice }

// Arm has the meter watch for the burst, or for the homer, from now on. switchedOn says that the homer is already sending.
func (m *Meter) Arm(ctx context.Context, homer, switchedOn bool) error {
	m.homer, m.spoilt = homer, ""
	if err := m.set(ctx, m.band(homer).Tune); err != nil {
		return err
	}
	for _, command := range m.Undo {
		if _, err := m.send(ctx, command); err != nil {
			return err
		}
	}
	err := m.set(ctx, m.Hold)
	if err == nil {
		err = m.readBack(ctx)
	}
	if hearsHomer := homer || m.Trace == ""; err == nil && m.spoilt == "" && (!switchedOn || !hearsHomer) {
		err = m.awaitEmpty(ctx)
	}
	if err == nil && m.Trace == "" {
		m.poll(ctx)
	}
	return err
}

func (m *Meter) readBack(ctx context.Context) error {
	for _, query := range slices.Sorted(maps.Keys(m.ReadBack)) {
		if slices.Contains(m.unconfirmed, query) {
			continue
		}
		said, err := m.try(ctx, query)
		switch {
		case err != nil:
			return err
		case said == "":
			m.unconfirmed = append(m.unconfirmed, query)
		case !regexp.MustCompile(m.ReadBack[query]).MatchString(said):
			m.spoilt = fmt.Sprintf("The meter did not take its settings: it answered %s with %.40q. "+
				"Press its Preset key, and repeat the test.", query, said)
		}
	}
	// An analyser that says nothing of a setting has taken them all once it answers a query.
	if m.Prompt == "" && !m.Acknowledges {
		_, err := m.send(ctx, m.Identify)
		return err
	}
	return nil
}

// try asks what a meter on the network may pass over in silence. It then returns "".
func (m *Meter) try(ctx context.Context, query string) (string, error) {
	const soon = time.Second
	conn, timed := m.conn.(net.Conn)
	if !timed {
		return m.ask(ctx, query)
	}
	_ = conn.SetReadDeadline(time.Now().Add(soon)) // On a dead connection, the next query fails too.
	said, err := m.ask(ctx, query)
	_ = conn.SetReadDeadline(time.Time{})
	if err == nil {
		return said, nil
	}
	// A late reply must not be taken for that of the next query.
	late, err := m.ask(ctx, m.Identify)
	if err != nil || regexp.MustCompile(m.Identity).MatchString(late) {
		return "", err
	}
	_, err = m.reply(ctx, m.Identify)
	return late, err
}

// awaitEmpty has the meter show that it holds nothing. The end of an earlier self-test is given time to pass.
func (m *Meter) awaitEmpty(ctx context.Context) error {
	const tries, sweep = 12, 250 * time.Millisecond
	for range tries {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(sweep):
		}
		if empty, err := m.isEmpty(ctx); empty || err != nil {
			return err
		}
		if err := m.set(ctx, m.Hold); err != nil {
			return err
		}
	}
	m.spoilt = "The meter shows a signal before the test. Check that the beacon is off, and that the meter's trace " +
		"is not frozen or offset: restart the meter, and repeat the test."
	return nil
}

// Read returns the power at the meter's input since it was armed, or nothing if it saw no signal.
// doubt says why there is no reading of one that it saw, or why the reading may be wrong.
func (m *Meter) Read(ctx context.Context) (measured []device.Measurement, doubt string, err error) {
	read, quantity := m.readTrace, device.Power
	if m.Trace == "" {
		read = m.readPolled
	}
	level, seen, err := read(ctx)
	highest := *cmp.Or(m.band(m.homer).Highest, &m.Most)
	switch {
	case m.spoilt != "":
		return nil, m.spoilt + " No power was taken from it.", ctx.Err()
	case err != nil || !seen:
		return nil, "", err
	case level > highest:
		const step = 10
		return nil, fmt.Sprintf("The meter is overloaded, so the power was not measured: %+.0f dBm reached an input that reads "+
			"up to %+g dBm. Fit a pad of %g dB or more, and repeat the test.",
			level, highest, step*math.Ceil((nominal+margin-highest)/step)), nil
	case m.unconfirmed != nil:
		doubt = fmt.Sprintf("The meter did not answer %s, so its settings are not confirmed. "+
			"Check that it has no level offset, and that its preamplifier is off.", strings.Join(m.unconfirmed, " or "))
	}
	if m.homer {
		quantity = device.HomerPower
	} else {
		m.burst = level
	}
	return []device.Measurement{{Quantity: quantity, Value: level, Uncertainty: m.Uncertainty}}, doubt, nil
}
