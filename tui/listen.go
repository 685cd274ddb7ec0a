package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/text/prose"
)

// mostHeard is how many bursts the Listen screen keeps.
const mostHeard = 200

// A listenScreen shows each burst as it comes. It gives no verdict and keeps no record.
type listenScreen struct {
	app *app
	// trying is a device that has been picked, in place of the saved one, and adopt saves it.
	trying rig.Device
	adopt  func(tester rig.Device, baud int) tea.Cmd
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

func (s *listenScreen) title() string {
	if !s.trying.IsZero() {
		return "Devices: press the beacon's TEST button"
	}
	return "Listen"
}

func (*listenScreen) help() string {
	return "Shows each burst that the tester receives, newest first, and the signal level if the tester is a radio. " +
		"It gives no result and keeps no record: use Inspect or Verify for that. If the cable is pulled out, " +
		"it continues when the cable is back."
}

func (s *listenScreen) bindings() []binding {
	keys := []binding{{"t", "self-test", s.selfTest}, listHint, pageHint, {"esc", "stop", func() tea.Cmd { s.stop(); return s.app.pop() }}}
	if !s.trying.IsZero() && slices.ContainsFunc(s.heard.items, func(b heardBurst) bool { return !b.Message.IsZero() }) {
		keys = slices.Insert(keys, 0, binding{"enter", "save it", func() tea.Cmd {
			s.stop()
			return s.adopt(s.trying, s.tester.Baud())
		}})
	}
	return keys
}

func (s *listenScreen) stop() {
	s.cancel()
	s.turn++
}

func (s *listenScreen) input(key tea.KeyMsg) tea.Cmd {
	if isPaging(key) {
		return s.detail.input(key)
	}
	return s.heard.input(key)
}

func (s *listenScreen) open() tea.Cmd {
	ctx, cancel := context.WithCancel(s.app.ctx)
	*s = listenScreen{app: s.app, trying: s.trying, adopt: s.adopt, cancel: cancel, turn: s.turn, news: "Connecting"}
	turn, trying, o := s.turn+1, s.trying, s.app.order(order.Listen, order.Answers{})
	if s.app.Demo {
		o.Answers.Set(order.SimFault, string(s.app.Fault))
	}
	post := func(update func() tea.Cmd) {
		s.app.send(continuation(func() tea.Cmd {
			if s.turn != turn {
				return nil
			}
			return update()
		}))
	}
	listening := latest(s.app, &s.turn, func() (string, error) { return s.listen(ctx, trying, o, post) }, func(advice string, err error) tea.Cmd {
		s.news = "The source has ended" + advice
		if !errors.Is(err, io.EOF) {
			s.news = worded(prose.Of(err))
		}
		return nil
	})
	return tea.Batch(listening, s.tick(turn))
}

// listen runs away from the screens, and reaches them only through post.
func (s *listenScreen) listen(ctx context.Context, trying rig.Device, o order.Order, post func(func() tea.Cmd)) (advice string, err error) {
	name, tester, err := s.connect(ctx, trying, o, func(news string) { post(func() tea.Cmd { s.news = news; return nil }) })
	if err != nil {
		return "", err
	}
	defer tester.Close()
	info, err := tester.Identify(ctx)
	if err != nil {
		return "", err
	}
	post(func() tea.Cmd {
		s.tester, s.info, s.news, s.trying = tester, info, "", name
		return nil
	})
	for n := 1; ; n++ {
		burst, err := bench.Next(ctx, tester, 0)
		if err != nil {
			return worded(bench.Hint(tester)), err
		}
		post(func() tea.Cmd { return s.hear(heardBurst{n, burst}) })
	}
}

func (s *listenScreen) connect(ctx context.Context, trying rig.Device, o order.Order, tell func(string)) (rig.Device, *rig.Listener, error) {
	if !trying.IsZero() {
		return rig.Try(ctx, trying, tell)
	}
	work, err := whole(o.Prepare(s.app.Shop))
	if tester := work.Setup.Hearer(); tester.IsZero() || tester.ByHand() {
		err = errors.New("no tester is connected to this computer. Pick one under Devices, on the Home screen")
	}
	if err != nil {
		return rig.Device{}, nil, err
	}
	tester, err := work.Setup.Listen(ctx, tell)
	return rig.Device{}, tester, err
}

// tick has the level redrawn.
func (s *listenScreen) tick(turn int) tea.Cmd {
	if turn != s.turn {
		return nil
	}
	return after(time.Second/5, func() tea.Cmd { return s.tick(turn) })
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
	head := wrap(strong.Render(clean(s.news)), width)
	if s.tester != nil {
		head = stack(fit(fact("Tester", clean(bench.DescribeDevice(s.info)), width), width, 1), level(s.tester.Level(), width), s.found(width), head)
	}
	if s.alarm {
		head = stack(banner(bad, bench.AlarmText, width), head)
	}
	homer := func(width int) string {
		if s.tester == nil {
			return ""
		}
		measured, origin := s.tester.Homer(s.info.Origin)
		return section("Homer", readingRows(bench.JudgeReadings(measured, s.chosen().Message, limits.Channel{}, origin), width)...)
	}
	if len(s.heard.items) == 0 {
		return stack(head, gap, s.detail.view(cmp.Or(homer(width), wrap("No burst yet. Run the beacon's self-test, never ON. "+s.advice(), width)), below(head, height-1)))
	}
	head = stack(head, gap, s.heard.view(min(len(s.heard.items), max(below(head, height)/4, 2)), func(b heardBurst) string { return cell(b.line(), width-2) }))
	b := s.chosen()
	bits := func(width int) string { return bitFields(b.Message.Fields(), width) }
	burst := func(width int) string { return burstView(b, s.info.Origin, width) }
	if width >= wideWidth {
		signal := func(width int) string { return stack(burst(width), homer(width)) }
		return stack(head, gap, s.detail.view(abreast(width, signal, bits), below(head, height-1)))
	}
	return stack(head, s.detail.view(stack(gap, burst(width), bits(width), homer(width)), below(head, height)))
}

func (s *listenScreen) advice() string {
	if s.tester == nil || s.trying.IsZero() {
		return ""
	}
	return worded(prose.Parse(s.tester.Advice()))
}

// found says what has been learnt of a device that is being tried.
func (s *listenScreen) found(width int) string {
	if s.trying.IsZero() || s.heard.items == nil {
		return ""
	}
	text := cmp.Or(s.chosen().Source, s.info.Name)
	if rate := s.tester.Baud(); rate != 0 {
		text += fmt.Sprintf(", at %d baud", rate)
	}
	return fact("It works", good.Render(clean(text)+". Press Enter to save it."), width)
}

func (s *listenScreen) chosen() device.Burst {
	b, _ := s.heard.chosen()
	return b.Burst
}
