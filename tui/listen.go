package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
)

// mostHeard is how many bursts the Listen screen keeps.
const mostHeard = 200

// A listenScreen shows each burst as it comes. It gives no verdict and keeps no record.
type listenScreen struct {
	app    *app
	cancel context.CancelFunc
	// turn tells this visit's news from that of an earlier one.
	turn   int
	tester *rig.Listener
	info   device.Info
	news   string
	alarm  bool
	// heard is newest first.
	heard  list[heardBurst]
	detail scroll
}

type heardBurst struct {
	number int
	device.Burst
}

func (*listenScreen) title() string { return "Listen" }

func (*listenScreen) help() string {
	return "Shows each burst that the tester of Settings hears, newest first, and the signal level if the tester is a radio. " +
		"It gives no verdict and keeps no record: use Verify for that. If a cable is pulled, it listens on when the cable returns."
}

func (s *listenScreen) bindings() []binding {
	return []binding{{"t", "self-test", s.selfTest}, listHint, pageHint, {"esc", "stop", func() tea.Cmd {
		s.cancel()
		s.turn++
		return s.app.pop()
	}}}
}

func (s *listenScreen) input(key tea.KeyMsg) tea.Cmd {
	if isPaging(key) {
		return s.detail.input(key)
	}
	return s.heard.input(key)
}

func (s *listenScreen) open() tea.Cmd {
	ctx, cancel := context.WithCancel(s.app.ctx)
	*s = listenScreen{app: s.app, cancel: cancel, turn: s.turn, news: "Connecting"}
	turn := s.turn + 1
	post := func(update func() tea.Cmd) {
		s.app.send(continuation(func() tea.Cmd {
			if s.turn != turn {
				return nil
			}
			return update()
		}))
	}
	listening := latest(s.app, &s.turn, func() (string, error) { return s.listen(ctx, post) }, func(advice string, err error) tea.Cmd {
		if s.news = "The source has ended" + advice; !errors.Is(err, io.EOF) {
			s.news = err.Error()
		}
		return nil
	})
	return tea.Batch(listening, s.tick(turn))
}

// listen runs away from the screens, and reaches them only through post.
func (s *listenScreen) listen(ctx context.Context, post func(func() tea.Cmd)) (advice string, err error) {
	work, err := whole(s.app.prepare(order.Order{Kind: order.Listen, Answers: order.Answers{order.SimFault: {string(s.app.Fault)}}}))
	if work.Setup.Tester == "" || work.Setup.Tester == "typed" {
		return "", errors.New("this bench has no tester with a link. Name one in Settings, on the Home screen")
	} else if err != nil {
		return "", err
	}
	tester, err := work.Setup.Listen(ctx, func(news string) { post(func() tea.Cmd { s.news = news; return nil }) })
	if err != nil {
		return "", err
	}
	defer tester.Close()
	info, err := tester.Identify(ctx)
	if err != nil {
		return "", err
	}
	post(func() tea.Cmd {
		s.tester, s.info, s.news = tester, info, ""
		return nil
	})
	for n := 1; ; n++ {
		burst, err := bench.Next(ctx, tester, 0)
		if err != nil {
			return bench.Hint(tester), err
		}
		post(func() tea.Cmd { return s.hear(heardBurst{n, burst}) })
	}
}

// tick has the level redrawn.
func (s *listenScreen) tick(turn int) tea.Cmd {
	if turn != s.turn {
		return nil
	}
	return tea.Tick(time.Second/5, func(time.Time) tea.Msg { return continuation(func() tea.Cmd { return s.tick(turn) }) })
}

func (s *listenScreen) hear(b heardBurst) tea.Cmd {
	// An older burst that is being looked at stays chosen.
	if s.heard.cursor > 0 {
		s.heard.cursor++
	}
	s.heard.set(append([]heardBurst{b}, s.heard.items[:min(len(s.heard.items), mostHeard-1)]...))
	if !bench.Live(b.Burst) {
		return nil
	}
	s.alarm = true
	return s.app.alert()
}

func (s *listenScreen) selfTest() tea.Cmd {
	tester, ctx := s.tester, s.app.ctx
	if tester == nil {
		return nil
	}
	return background(s.app, func() (struct{}, error) { return struct{}{}, tester.SelfTest(ctx) }, func(_ struct{}, err error) tea.Cmd {
		if errors.Is(err, errors.ErrUnsupported) {
			s.app.caution("This tester cannot start a self-test. Use the beacon's TEST switch, never ON.")
		} else if err != nil {
			s.app.complain(err)
		}
		return nil
	})
}

func (s *listenScreen) view(width, height int) string {
	head := wrap(strong.Render(unflagged(s.news)), width)
	if s.tester != nil {
		head = stack(fit(fact("Tester", clean(bench.Describe(s.info)), width), width, 1), s.level(width), head)
	}
	if s.alarm {
		head = stack(banner(bad, bench.AlarmText, width), head)
	}
	var homer string
	if s.tester != nil {
		measured, origin := s.tester.Homer(s.info.Origin)
		homer = section("Homer", readingRows(bench.JudgeReadings(measured, s.chosen().Message, limits.Channel{}, origin), width)...)
	}
	if len(s.heard.items) == 0 {
		return stack(head, gap, s.detail.view(cmp.Or(homer, "No burst yet. Run the beacon's self-test."), below(head, height-1)))
	}
	head = stack(head, gap, s.heard.view(min(len(s.heard.items), max(below(head, height)/4, 2)), func(b heardBurst) string { return cell(b.line(), width-2) }))
	return stack(head, s.detail.view(stack(s.particulars(s.chosen(), width), homer), below(head, height)))
}

func (s *listenScreen) chosen() device.Burst {
	b, _ := s.heard.chosen()
	return b.Burst
}

// level draws how near the radio's input is to overload.
func (s *listenScreen) level(width int) string {
	const floor, length = -60.0, 30
	dbfs, overloaded, ok := s.tester.Level()
	if !ok {
		return ""
	}
	dbfs = min(max(dbfs, floor), 0)
	full := int(length * (1 - dbfs/floor))
	text := accent.Render(strings.Repeat("█", full)) + faint.Render(strings.Repeat("░", length-full)) + fmt.Sprintf(" %3.0f dBFS", dbfs)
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
	case b.Damage != "" || !b.Message.Sound():
		text += bad.Render("FAULTY ")
	case b.Message.IDOnly():
		text += "ID     "
	default:
		text += good.Render("sound  ")
	}
	return text + identity(b.Message)
}

func (s *listenScreen) particulars(b device.Burst, width int) string {
	doubts := b.Message.Warnings()
	for _, text := range []string{b.Damage, b.Caution} {
		if text != "" {
			doubts = append(doubts, text)
		}
	}
	var place string
	if p, ok := b.Message.Position(); ok {
		place = p.String()
	}
	return stack(gap,
		fact("Message", cmp.Or(b.Message.String(), clean(b.Raw)), width),
		fact("Channel", bench.ChannelOf(b), width),
		fact("Position", place, width),
		warnings(doubts, width),
		graphs(b, width, 8),
		stack(readingRows(bench.JudgeReadings(b.Measurements, b.Message, limits.Channel{}, s.info.Origin), width)...),
		bitFields(b.Message.Fields(), width))
}
