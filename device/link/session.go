package link

import (
	"context"
	"fmt"

	"beaconbench/device"
	"beaconbench/internal/wire/benchlink"
)

// needs gives the capability behind each request, and what to say without it.
var needs = map[benchlink.Type]struct {
	capability benchlink.Capabilities
	lacking    unable
}{
	benchlink.Read:     {benchlink.CanProgram, "cannot read a beacon; name another programmer"},
	benchlink.Write:    {benchlink.CanProgram, "cannot write a beacon; name another programmer"},
	benchlink.SelfTest: {benchlink.CanSelfTest, "cannot start a self-test; press the beacon's test switch"},
	benchlink.Fetch:    {benchlink.CanListen, "cannot receive bursts; name another tester"},
}

// acquire takes the turn, with a session open. After an error it is not held.
func (d *Device) acquire(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case d.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	if err := d.greet(ctx); err != nil {
		d.release()
		return err
	}
	return nil
}

func (d *Device) release() { <-d.turn }

// greet opens the session, unless that is done.
func (d *Device) greet(ctx context.Context) error {
	if d.greeted {
		return nil
	}
	d.session, d.sequence = d.newSession(), 0
	reply, err := d.request(ctx, benchlink.Hello)
	if err != nil {
		return err
	}
	d.greeted = true
	d.can = benchlink.Capabilities(reply.Byte(benchlink.TagCapabilities))
	d.info = device.Info{
		Name:     reply.Text(benchlink.TagName),
		Serial:   reply.Text(benchlink.TagSerial),
		Firmware: reply.Text(benchlink.TagFirmware),
		Place:    d.place,
		Origin:   device.Instrument,
	}
	if d.can.Has(benchlink.IsSimulator) {
		d.info.Origin = device.Simulated
	}
	return nil
}

// call is request, for a caller that does not hold the turn.
func (d *Device) call(ctx context.Context, t benchlink.Type, fields ...benchlink.Field) (benchlink.Fields, error) {
	if err := d.acquire(ctx); err != nil {
		return nil, err
	}
	defer d.release()
	return d.request(ctx, t, fields...)
}

// request makes the session's next request, and returns the fields of its OK.
func (d *Device) request(ctx context.Context, t benchlink.Type, fields ...benchlink.Field) (benchlink.Fields, error) {
	if d.forgotten != nil {
		return nil, d.forgotten
	}
	if need := needs[t]; !d.can.Has(need.capability) {
		return nil, d.errorf("%w", need.lacking)
	}
	request := benchlink.Packet{Version: benchlink.Version, Session: d.session, Sequence: d.sequence, Type: t, Fields: fields}
	d.sequence++
	reply, err := d.line.exchange(ctx, request)
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, d.errorf("%w", err)
	case reply.Version != benchlink.Version:
		return nil, d.errorf("refused %v: %v", t, benchlink.BadVersion)
	case reply.Type == benchlink.Refused:
		return nil, d.refusal(t, reply.Fields)
	case reply.Type != benchlink.OK:
		return nil, d.errorf("answered %v with the unknown %v; update beaconbench", t, reply.Type)
	}
	return reply.Fields, nil
}

// refusal turns the fields of a REFUSED into an error.
func (d *Device) refusal(t benchlink.Type, fields benchlink.Fields) error {
	reason := benchlink.Reason(fields.Byte(benchlink.TagReason))
	why := reason.String()
	if detail := fields.Text(benchlink.TagDetail); detail != "" {
		why += fmt.Sprintf(" (it says %q)", detail)
	}
	err := d.errorf("refused %v: %s", t, why)
	switch {
	case reason == benchlink.Blank && t == benchlink.Read:
		return device.ErrBlank
	case reason == benchlink.Unsupported:
		return unable(err.Error())
	case reason == benchlink.UnknownSession:
		// Its memory of what it has done is gone, so a new session could repeat a write.
		d.forgotten = err
	}
	return err
}
