package tui

import (
	"strings"
	"sync/atomic"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"beaconbench/internal/bench"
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
}

func drive(t *testing.T, cfg Config) *driver {
	t.Helper()
	if cfg.Shop == nil {
		s, err := shop.At(t.TempDir())
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = s.Close() })
		cfg.Shop = s
	}
	a, err := newApp(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	d := &driver{T: t, app: a, messages: make(chan tea.Msg)}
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
	width, height := d.app.width-2, d.app.height-5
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
	"tab": tea.KeyTab, "lf": tea.KeyCtrlJ, "ctrl+c": tea.KeyCtrlC, "ctrl+o": tea.KeyCtrlO, "ctrl+s": tea.KeyCtrlS, "ctrl+p": tea.KeyCtrlP, "ctrl+k": tea.KeyCtrlK,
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
