package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/text/prose"
)

// level draws how near the radio's input is to overload.
func level(l bench.Level, width int) string {
	const length = 30
	if l == nil {
		return ""
	}
	dbfs, overloaded := l()
	full := l.Bar(length)
	text := accent.Render(strings.Repeat("█", full)) + faint.Render(strings.Repeat("░", length-full)) + fmt.Sprintf(" %3.0f dBFS", max(dbfs, -99))
	if overloaded {
		text += bad.Render("  OVERLOAD: attenuate")
	}
	return fact("Level", text, width)
}

func (b heardBurst) line() string {
	text := fmt.Sprintf("%3d  ", b.number)
	if !b.At.IsZero() {
		text += b.At.Format(time.TimeOnly) + "  "
	}
	switch {
	case bench.Live(b.Burst):
		text += bad.Render("LIVE   ")
	case b.Damage != "" || !b.Message.Sound() || slices.ContainsFunc(judged(b.Burst, ""), outOfLimits):
		text += bad.Render("FAULTY ")
	case b.Message.IDOnly():
		text += "ID     "
	default:
		text += good.Render("valid  ")
	}
	return text + identity(b.Message)
}

func judged(b device.Burst, origin device.Origin) []bench.Reading {
	return bench.JudgeReadings(b.Measurements, b.Message, limits.Channel{}, origin)
}

func outOfLimits(r bench.Reading) bool { return r.Result == bench.Failed || r.Result == bench.Warned }

// burstView draws all that is known of a burst but its bits.
func burstView(b device.Burst, origin device.Origin, width int) string {
	doubts := prose.PlainAll(b.Message.Warnings())
	for _, text := range []prose.Text{prose.Plain(b.Damage), prose.Parse(b.Caution)} {
		if !text.IsZero() {
			doubts = append(doubts, text)
		}
	}
	var place string
	if p, ok := b.Message.Position(); ok {
		place = p.String()
	}
	// What is wrong comes before the graphs, where it is seen without scrolling.
	readings := judged(b, origin)
	wrong := slices.DeleteFunc(slices.Clone(readings), func(r bench.Reading) bool { return !outOfLimits(r) })
	return stack(
		fact("Message", cmp.Or(b.Message.String(), clean(b.Raw)), width),
		fact("Channel", bench.ChannelOf(b), width),
		fact("Position", place, width),
		warnings(doubts, width),
		stack(readingRows(wrong, width)...),
		graphs(b, width, 8),
		stack(readingRows(slices.DeleteFunc(readings, outOfLimits), width)...))
}
