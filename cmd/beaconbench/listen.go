package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/text/prose"
)

func (a *app) listenCommand() *cobra.Command {
	l := listener{app: a}
	cmd := &cobra.Command{
		Use:   "listen --tester DEVICE",
		Short: "Print each burst received",
		Long: `Prints each burst until the source ends or it is stopped. It gives no verdict
and saves no record. It exits 3 if it receives no burst, or fewer than --count.`,
		Example: "  beaconbench listen --tester sim --count 1",
	}
	o := a.addOrder(cmd, order.Listen)
	cmd.Flags().IntVar(&l.count, "count", 0, "Stop after `N` bursts")
	cmd.Flags().BoolVar(&l.selfTest, "self-test", false, "Ask the beacon for one self-test, if the device can")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var err error
		l.Work, err = a.prepare(o)
		if err != nil {
			return err
		}
		l.Setup.Ask = a.Ask
		if l.count < 0 {
			return errors.New("--count cannot be negative")
		}
		tester, err := l.Setup.Listen(cmd.Context(), a.say)
		if err != nil {
			return failed(err)
		}
		return failed(errors.Join(l.run(cmd.Context(), tester), tester.Close()))
	}
	return cmd
}

type listener struct {
	*app
	count    int
	selfTest bool
	*order.Work
}

func (l *listener) run(ctx context.Context, tester *rig.Listener) error {
	info, err := tester.Identify(ctx)
	if err != nil {
		return err
	}
	l.say("Listening to " + bench.DescribeDevice(info))
	if _, total := tester.Progress(); total > 0 {
		defer l.follow("Reading", tester.Progress)()
	} else if level := tester.Level(); level != nil && isTerminal(l.stderr) {
		defer l.redraw(time.Second/5, func() string { return meterLine(level) })()
	}
	heard := 0
	for ; l.count == 0 || heard < l.count; heard++ {
		// Nobody can press the switch of a simulated beacon.
		simulated := info.Origin == device.Simulated && heard < max(l.count, 1)
		if simulated || l.selfTest && heard == 0 {
			if err := tester.SelfTest(ctx); err != nil && !errors.Is(err, errors.ErrUnsupported) {
				return err
			}
		}
		burst, err := bench.Next(ctx, tester, l.Timeout)
		if errors.Is(err, io.EOF) || errors.Is(err, context.DeadlineExceeded) || ctx.Err() != nil {
			break
		}
		if err != nil {
			return err
		}
		l.writeErr("")
		if err := errors.Join(l.print(heard+1, burst, info), l.out.Flush()); err != nil {
			return err
		}
		if bench.Live(burst) && !l.Shielded {
			l.alarm()
		}
	}
	if homer, origin := tester.Homer(info.Origin); homer != nil {
		info.Origin = origin
		if err := l.printHomer(homer, info); err != nil || heard == 0 {
			return err
		}
	}
	switch {
	case heard == 0:
		return prose.Errorf("no burst was received%s", bench.Hint(tester))
	case heard < l.count:
		return prose.Errorf("only %d of %d bursts were received%s", heard, l.count, bench.Hint(tester))
	}
	return nil
}

// meterLine draws how near a radio's input is to overload.
func meterLine(level bench.Level) string {
	const length = 30
	dbfs, overloaded := level()
	line := fmt.Sprintf("Level [%-*s] %3.0f dBFS", length, strings.Repeat("#", level.Bar(length)), max(dbfs, -99))
	if overloaded {
		line += " OVERLOAD"
	}
	return fmt.Sprintf("%-56s", line)
}

// measured is the JSON of what a tester measured.
type measured struct {
	Measurements  map[device.Quantity]float64 `json:"measurements"`
	Uncertainties map[device.Quantity]float64 `json:"uncertainties,omitempty"`
	Readings      []bench.Reading             `json:"readings,omitempty"`
	Origin        device.Origin               `json:"origin"`
}

func (l *listener) measuredOf(all []device.Measurement, sender frame.Message, origin device.Origin) measured {
	out := measured{map[device.Quantity]float64{}, map[device.Quantity]float64{}, bench.JudgeReadings(all, sender, l.Channel, origin), origin}
	for _, m := range all {
		if out.Measurements[m.Quantity] = m.Value; m.Uncertainty != 0 {
			out.Uncertainties[m.Quantity] = m.Uncertainty
		}
	}
	return out
}

func (l *listener) printReadings(readings []bench.Reading) {
	for _, r := range readings {
		l.printf("  %-26s %-26s %s\n", r.Label(), r.Figure(), r.ResultWords())
	}
}

func (l *listener) printHomer(homer []device.Measurement, info device.Info) error {
	out := l.measuredOf(homer, frame.Message{}, info.Origin)
	if l.json {
		return printJSON(l.app, struct {
			Homer bool `json:"homer"`
			measured
		}{true, out})
	}
	l.printf("\nHomer, %s (%s)\n", info.Name, info.Origin)
	l.printReadings(out.Readings)
	return nil
}

func (l *listener) print(n int, b device.Burst, info device.Info) error {
	if b.Simulated {
		info.Origin = device.Simulated
	}
	out := struct {
		explanation
		measured
		Channel string    `json:"channel,omitempty"`
		Damage  string    `json:"error,omitempty"`
		Source  string    `json:"source,omitempty"`
		Time    time.Time `json:"time,omitzero"`
	}{explain(b.Message, b.FrameSync()), l.measuredOf(b.Measurements, b.Message, info.Origin), bench.ChannelOf(b), b.Damage, b.Source, b.At}
	if b.Damage != "" {
		out.Warnings = append(out.Warnings, withFlags(bench.DamageOf(b)))
	}
	if b.Caution != "" {
		out.Warnings = append(out.Warnings, withFlags(prose.Parse(b.Caution)))
	}
	if bench.System(b) {
		out.Warnings = append(out.Warnings, "This is a system beacon, which calibrates the satellites. It is not a distress alert")
	}
	if b.Repaired {
		out.Warnings = append(out.Warnings, "This receiver corrects bit errors before it reports a burst")
	}
	if l.json {
		return printJSON(l.app, out)
	}
	l.printf("\nBurst %d, %s (%s)", n, cmp.Or(b.Source, info.Name), out.Origin)
	if !b.At.IsZero() {
		l.printf(", at %s", b.At.Format(time.TimeOnly))
	}
	l.printf("\n")
	if b.Message.IsZero() {
		l.row("Text", b.Raw)
	} else {
		l.printHead(&out.explanation)
		l.printState(&out.explanation)
	}
	l.row("Channel", out.Channel)
	l.printRemarks(&out.explanation)
	l.printReadings(out.Readings)
	return nil
}
