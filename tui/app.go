package tui

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"beaconbench/internal/order"
	"beaconbench/internal/paper"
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
	notice string
	// slip says that keys were ignored, and is shown for as long as the screen slipped is.
	slip          string
	slipped       screen
	width, height int
	afterEnter    bool
	keys          keyboard
	// bench has what was said of the equipment, for which the settings have no place.
	bench order.Answers
	// settled is closed once the last change to the settings has been saved.
	settled chan struct{}
	// introduced is set once the shop has been asked its name.
	introduced bool

	// send delivers a message from another goroutine.
	send      func(tea.Msg)
	bell      func()
	clipboard func() (string, error)
	survey    func() ([]rig.Finding, error)
	print     func(ctx context.Context, pdf []byte, printer paper.Printer) error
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
	a := &app{
		Config: cfg, settings: settings, width: minWidth, height: minHeight,
		bench: order.Answers{}, clipboard: readClipboard, survey: rig.Survey, print: paper.Print,
	}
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

// uncover takes off the screens that lie over s.
func (a *app) uncover(s screen) {
	if i := slices.Index(a.stack, s); i >= 0 && s != a.top() {
		a.stack, a.help = a.stack[:i+1], nil
	}
}

// drop takes a screen out of the stack, wherever it is, and opens no other.
func (a *app) drop(s screen) {
	a.stack = slices.DeleteFunc(a.stack, func(other screen) bool { return other == s })
}

// order returns an order as the screens give it: for this bench, and in the name of its technician.
func (a *app) order(kind order.Kind, answers order.Answers) order.Order {
	for name, texts := range a.bench {
		if kind.Takes(order.Named(name)) {
			answers[name] = texts
		}
	}
	answers.Set(order.Technician, a.settings.Technician)
	if a.Demo && kind.Task.Writes() {
		answers.Set(order.Programmer, rig.Simulator.String())
	} else if a.Demo && kind.UsesDevices() {
		answers.Set(order.Tester, rig.Simulator.String())
	}
	if chosen := a.settings.Devices.Tester; a.Demo && chosen != "" && kind.Takes(order.Named(order.Assign)) {
		answers.Set(order.Tester, chosen)
	}
	// Standard input is the keyboard, which no device may take from the screens.
	return order.Order{Kind: kind, Answers: answers, Stdin: strings.NewReader("")}
}

// whole returns the first fault, for a screen that has no boxes to put them by.
func whole(work *order.Work, faults []order.Fault) (*order.Work, error) {
	if faults != nil {
		return work, faults[0]
	}
	return work, nil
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
	return a.ring()
}

func (a *app) ring() tea.Cmd { return func() tea.Msg { a.bell(); return nil } }

func (a *app) inform(text string)  { a.notice = strong.Render(clean(text)) }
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
	if key.Type == tea.KeyRunes && name == "" && intakeOf(s) == takesKeys {
		return a.ignore(string(key.Runes))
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

// ownKeys returns the keys of s, and Esc to leave it.
func (a *app) ownKeys(s screen) []binding {
	all := slices.Clone(s.bindings())
	if _, ok := bound(all, "esc"); !ok && len(a.stack) > 1 {
		all = append(all, binding{"esc", "back", a.pop})
	}
	return all
}

// bindings adds to those the key that opens help, or closes it.
func (a *app) bindings(s screen) []binding {
	return append(a.ownKeys(s), binding{"?", "help", func() tea.Cmd {
		if a.help == nil {
			a.help = &helpScreen{app: a, about: s}
		} else {
			a.help = nil
		}
		return nil
	}})
}

// foot draws the notices and the keys, and returns the height that they leave for the body.
func (a *app) foot(s screen, width int) (text string, height int) {
	const rules, mostNotice = 3, 5
	if a.slipped != s && a.help == nil {
		a.slip, a.slipped = "", nil
	}
	text = stack(wrap(a.slip, width), atMost(wrap(a.notice, width), width, mostNotice), hints(a.ownKeys(s), width))
	return text, max(a.height-rules-lipgloss.Height(text), 3)
}

// status is the right of the title line. On Home it says who is at the bench, and whether the tester is ready.
func (a *app) status(s screen) string {
	const longestName = 20
	if a.width < minWidth || a.height < minHeight {
		return warning(fmt.Sprintf("Enlarge to %dx%d", minWidth, minHeight))
	}
	var demo string
	if a.Demo {
		demo = accent.Render("DEMO")
	}
	if home, ok := s.(*homeScreen); ok {
		return spaced(shortened(clean(a.settings.Technician), longestName), home.tester)
	}
	return demo
}

// View implements [tea.Model].
func (a *app) View() string {
	s := a.shown()
	width := max(a.width-2, minWidth/2)
	rule := faint.Render(strings.Repeat("─", width))

	head := spread(accent.Render("beaconbench")+"  "+strong.Render(clean(s.title())), a.status(s), width)
	foot, height := a.foot(s, width)
	// Help is offered in the rule, which leaves most screens one line of keys.
	help := " " + hints([]binding{{key: "?", label: "help"}}, width)
	foot = stack(ansi.Truncate(rule, width-lipgloss.Width(help), "")+help, foot)
	page := strings.Join([]string{head, rule, fit(s.view(width, height), width, height), foot}, "\n")
	return fit(" "+strings.ReplaceAll(page, "\n", "\n "), a.width, a.height)
}
