package tui

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
)

// A driver stands in for Bubble Tea and the technician. It checks that every
// frame fits its window whole.
type driver struct {
	*testing.T
	app      *app
	messages chan tea.Msg
	bells    atomic.Int32
	quit     bool
	plugged  atomic.Pointer[[]rig.Finding]
	// printed names the printer of each page that was sent to one.
	printed chan paper.Printer
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newShop returns an empty shop whose clock stands still.
func newShop(t *testing.T) *shop.Shop {
	t.Helper()
	s, err := shop.At(t.TempDir())
	must(t, err)
	t.Cleanup(func() { _ = s.Close() })
	s.Now = func() time.Time { return time.Date(2027, 3, 10, 9, 47, 30, 0, time.UTC) }
	return s
}

func demoShop(t *testing.T) *shop.Shop {
	t.Helper()
	s := newShop(t)
	must(t, order.Rehearse(t.Context(), s))
	return s
}

func drive(t *testing.T, cfg Config) *driver {
	t.Helper()
	if cfg.Shop == nil {
		cfg.Shop = newShop(t)
	}
	a, err := newApp(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	d := &driver{T: t, app: a, messages: make(chan tea.Msg), printed: make(chan paper.Printer, 10)}
	d.plug()
	a.survey = func() ([]rig.Finding, error) { return slices.Clone(*d.plugged.Load()), nil }
	a.print = func(_ context.Context, _ []byte, printer paper.Printer) error {
		d.printed <- printer
		return nil
	}
	a.bell = func() { d.bells.Add(1); a.send(nil) }
	a.send = func(msg tea.Msg) {
		select {
		case d.messages <- msg:
		case <-a.ctx.Done():
		}
	}
	t.Cleanup(func() {
		if a.working.TryRLock() {
			a.working.RUnlock()
			a.close()
		}
	})
	d.start(a.Init())
	return d
}

// plug changes what is plugged in.
func (d *driver) plug(found ...rig.Finding) { d.plugged.Store(&found) }

func (d *driver) start(cmd tea.Cmd) {
	if cmd != nil {
		go func() { d.app.send(cmd()) }()
	}
}

func (d *driver) update(msg tea.Msg) {
	d.Helper()
	switch msg := msg.(type) {
	case tea.QuitMsg:
		d.quit = true
	case tea.BatchMsg:
		for _, cmd := range msg {
			d.start(cmd)
		}
	case deliberate:
		d.start(d.app.press(tea.KeyMsg(msg)))
	default:
		_, cmd := d.app.Update(msg)
		d.start(cmd)
	}
	// The app cuts off what does not fit, so the body is measured before that.
	width := d.app.width - 2
	_, height := d.app.foot(d.app.shown(), width)
	lines := strings.Split(d.app.shown().view(width, height), "\n")
	for _, line := range lines {
		if ansi.StringWidth(strings.TrimRight(line, " ")) > width || len(lines) > height {
			d.Fatalf("the body does not fit %dx%d:\n%s", width, height, strings.Join(lines, "\n"))
		}
	}
	if page := strings.Split(d.app.View(), "\n"); len(page) != d.app.height || strings.TrimSpace(page[len(page)-1]) == "" {
		d.Fatalf("the keys are not at the foot of the window:\n%s", d.app.View())
	}
}

// A deliberate key is one that is known to have come alone.
type deliberate tea.KeyMsg

var named = map[string]tea.KeyType{
	"pgdown": tea.KeyPgDown, "enter": tea.KeyEnter, "esc": tea.KeyEsc, "up": tea.KeyUp, "down": tea.KeyDown, "right": tea.KeyRight, "end": tea.KeyEnd,
	"left": tea.KeyLeft, "tab": tea.KeyTab, "lf": tea.KeyCtrlJ, "ctrl+c": tea.KeyCtrlC, "ctrl+o": tea.KeyCtrlO, "ctrl+s": tea.KeyCtrlS, "ctrl+p": tea.KeyCtrlP, "ctrl+k": tea.KeyCtrlK,
	"ctrl+a": tea.KeyCtrlA, "ctrl+r": tea.KeyCtrlR, "ctrl+t": tea.KeyCtrlT, "ctrl+u": tea.KeyCtrlU, "ctrl+d": tea.KeyCtrlD, "backspace": tea.KeyBackspace,
}

// press sends named keys, and anything else as one burst of characters.
func (d *driver) press(keys ...string) {
	d.Helper()
	for _, key := range keys {
		if t, ok := named[key]; ok {
			d.update(deliberate{Type: t})
		} else {
			d.update(deliberate{Type: tea.KeyRunes, Runes: []rune(key)})
		}
	}
}

func (d *driver) until(what string, done func() bool) {
	d.Helper()
	giveUp := time.After(40 * time.Second)
	for !done() {
		select {
		case msg := <-d.messages:
			d.update(msg)
		case <-giveUp:
			d.Fatalf("never saw %s in:\n%s", what, d.app.View())
		}
	}
}

func (d *driver) shows(text string) bool {
	return strings.Contains(strings.Join(strings.Fields(ansi.Strip(d.app.View())), " "), text)
}

func (d *driver) see(texts ...string) {
	d.Helper()
	for _, text := range texts {
		d.until(text, func() bool { return d.shows(text) })
	}
}

func (f *form) self() *form { return f }

// form returns that of the screen on top.
func (d *driver) form() *form { return d.app.top().(interface{ self() *form }).self() }

// fill types text into a box of the screen on top.
func (d *driver) fill(name, text string) {
	d.Helper()
	f := d.form()
	if f.field(name) == nil {
		d.Fatalf("there is no box %s in:\n%s", name, d.app.View())
	}
	for f.idle || f.focused().name != name {
		d.press("tab")
	}
	d.press(text)
}

// sign signs a job that passes, and waits for its result.
func (d *driver) sign() {
	d.Helper()
	d.see("Press Enter to sign")
	d.press("enter")
	d.see("PASS")
}

// signAs signs a job that does not pass, and waits for its result.
func (d *driver) signAs(verdict bench.Verdict) {
	d.Helper()
	d.see("Ctrl+S sign as " + string(verdict))
	d.press("ctrl+s")
	d.see(": result", strings.ToUpper(string(verdict)))
}

func (d *driver) noFault() {
	d.Helper()
	d.see("No fault:")
	d.press("y")
}

// toChecklist says that the beacon signalled no fault, if its model has that asked.
func (d *driver) toChecklist() {
	d.Helper()
	d.until("the checklist", func() bool { return d.shows("0 of 6") || d.shows("No fault:") })
	if d.shows("No fault:") {
		d.press("y")
	}
	d.see("0 of 6")
}

// passAll answers the United States' checklist.
func (d *driver) passAll() {
	d.Helper()
	d.toChecklist()
	d.press("y", "y", "y", "y", "y", "y")
}

func (d *driver) records() []bench.Record {
	d.Helper()
	book, err := d.app.Shop.Writable(d.Context())
	if err != nil {
		d.Fatal(err)
	}
	records, err := book.Search(d.Context(), logbook.Query{})
	if err != nil {
		d.Fatal(err)
	}
	return records
}

// program takes a mark as far as the write.
func (d *driver) program(mark string) {
	d.Helper()
	d.press(mark, "enter")
	d.see("Write the new code to this beacon?")
	d.press("y")
}
