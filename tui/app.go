package tui

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/device"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

// The smallest window that the screens are laid out for.
const minWidth, minHeight = 80, 24

// An app is the stack of screens, and what they share.
type app struct {
	Config
	ctx      context.Context
	cancel   context.CancelFunc
	settings shop.Settings

	stack []screen
	// help lies over the stack, so that a job can move on beneath it.
	help *helpScreen
	// notice is shown above the keys until the next one is pressed.
	notice        string
	width, height int
	afterEnter    bool
	keys          keyboard
	// lastBurst is the latest that any screen has heard.
	lastBurst device.Burst
	// introduced is set once the shop has been asked its name.
	introduced bool

	// send delivers a message from another goroutine.
	send      func(tea.Msg)
	bell      func()
	clipboard func() (string, error)
	// working is held for reading by all background work.
	working sync.RWMutex
}

func newApp(ctx context.Context, cfg Config) (*app, error) {
	settings, saved, err := cfg.Shop.Settings()
	if err != nil {
		return nil, err
	}
	if cfg.Demo {
		settings.Devices = shop.Devices{Programmer: rig.Simulator.String()}
		if !saved {
			settings.Rules = "IL"
		}
	}
	a := &app{Config: cfg, settings: settings, width: minWidth, height: minHeight, clipboard: readClipboard}
	a.ctx, a.cancel = context.WithCancel(ctx)
	home := newHome(a)
	a.stack = []screen{home}
	if !saved && !cfg.Demo {
		home.devices.first = true
		a.stack = append(a.stack, home.devices)
	}
	return a, nil
}

// close stops all background work and waits for it. None starts afterwards.
func (a *app) close() {
	a.cancel()
	a.working.Lock()
}

func (a *app) top() screen { return a.stack[len(a.stack)-1] }

func (a *app) holds(s screen) bool { return slices.Contains(a.stack, s) }

func (a *app) push(s screen) tea.Cmd {
	a.stack = append(a.stack, s)
	return a.Init()
}

// replace puts s in the place of the top screen.
func (a *app) replace(s screen) tea.Cmd {
	a.stack = a.stack[:len(a.stack)-1]
	return a.push(s)
}

func (a *app) pop() tea.Cmd {
	a.stack = a.stack[:max(len(a.stack)-1, 1)]
	return a.Init()
}

func (a *app) quit() tea.Cmd {
	for _, s := range a.stack {
		if q, ok := s.(quitter); ok {
			return q.quit()
		}
	}
	return tea.Quit
}

// alert rings the bell, and uncovers the screen that wants attention.
func (a *app) alert() tea.Cmd {
	a.help = nil
	return func() tea.Msg { a.bell(); return nil }
}

func (a *app) inform(text string)  { a.notice = good.Render(clean(text)) }
func (a *app) complain(err error)  { a.notice = problem(err) }
func (a *app) caution(text string) { a.notice = warning(text) }

// Init implements [tea.Model]. It opens the top screen.
func (a *app) Init() tea.Cmd {
	if o, ok := a.top().(opener); ok {
		return o.open()
	}
	return nil
}

// Update implements [tea.Model].
func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		// A serial console has no size to tell.
		if msg.Width > 0 && msg.Height > 0 {
			a.width, a.height = msg.Width, msg.Height
		}
	case continuation:
		return a, msg()
	case tea.KeyMsg:
		return a, a.key(msg)
	}
	return a, nil
}

func (a *app) shown() screen {
	if a.help != nil {
		return a.help
	}
	return a.top()
}

func (a *app) press(key tea.KeyMsg) tea.Cmd {
	// A scanner ends its burst with CR, LF or both, and each is one Enter.
	afterEnter := a.afterEnter
	if a.afterEnter = key.Type == tea.KeyEnter; key.Type == tea.KeyCtrlJ {
		if afterEnter {
			return nil
		}
		key.Type = tea.KeyEnter
	}
	a.notice = ""
	s, name := a.shown(), pressed(key)
	if w, ok := s.(writer); ok && name == "?" && w.writing() {
		return s.input(key)
	}
	switch name {
	case "ctrl+c":
		a.help = nil
		return a.quit()
	case "f1":
		name = "?"
	}
	if b, ok := bound(a.bindings(s), name); ok {
		return b.do()
	}
	return s.input(key)
}

// bindings returns the keys of s with those that every screen has.
func (a *app) bindings(s screen) []binding {
	all := slices.Clone(s.bindings())
	if _, ok := bound(all, "esc"); !ok && len(a.stack) > 1 {
		all = append(all, binding{"esc", "back", a.pop})
	}
	if _, ok := s.(*helpScreen); ok {
		return all
	}
	return append(all, binding{"?", "help", func() tea.Cmd {
		a.help = &helpScreen{app: a, about: s}
		return nil
	}})
}

// View implements [tea.Model].
func (a *app) View() string {
	s := a.shown()
	width := max(a.width-2, minWidth/2)
	rule := faint.Render(strings.Repeat("─", width))

	head := accent.Render("beaconbench") + "  " + strong.Render(clean(s.title()))
	switch {
	case a.width < minWidth || a.height < minHeight:
		head = spread(head, warning(fmt.Sprintf("Enlarge to %dx%d", minWidth, minHeight)), width)
	case a.Demo:
		head = spread(head, doubt.Render("DEMO: simulated beacon"), width)
	}
	foot := stack(rule, wrap(a.notice, width), hints(a.bindings(s), width))
	height := max(a.height-2-lipgloss.Height(foot), 3)
	page := strings.Join([]string{head, rule, fit(s.view(width, height), width, height), foot}, "\n")
	return fit(" "+strings.ReplaceAll(page, "\n", "\n "), a.width, a.height)
}
