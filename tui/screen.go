package tui

import (
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// A screen is one page. Its methods are called on one goroutine, and never wait.
type screen interface {
	title() string
	// help explains the screen, for the ? key.
	help() string
	// bindings are the keys that work now. They are also what the foot of the
	// screen and its help show. Esc goes back unless it is among them.
	bindings() []binding
	// input takes every other key, and all that is pasted or scanned.
	input(key tea.KeyMsg) tea.Cmd
	// view draws the screen's body. Whatever does not fit is cut off.
	view(width, height int) string
}

// An opener has something to do each time it comes to the top of the stack.
type opener interface{ open() tea.Cmd }

// A quitter has to finish something first, and then ends the program itself.
type quitter interface{ quit() tea.Cmd }

// A writer may be in the middle of free text, where ? is only a character.
type writer interface{ writing() bool }

// A binding is a key and what it does.
type binding struct {
	key string // as Bubble Tea names it
	// label is empty for a key that is not to be shown.
	label string
	// do is nil for a hint of keys that the screen's input handles.
	do func() tea.Cmd
}

func bound(bindings []binding, key string) (binding, bool) {
	i := slices.IndexFunc(bindings, func(b binding) bool { return b.key == key && b.do != nil })
	if i < 0 {
		return binding{}, false
	}
	return bindings[i], true
}

// pressed names a key, whether or not Caps Lock is on. A paste or a scanner's
// burst has no name: it is never a command, whatever it spells.
func pressed(key tea.KeyMsg) string {
	if key.Paste || len(key.Runes) > 1 {
		return ""
	}
	return strings.ToLower(key.String())
}

// A continuation is a message that carries work back to the screens' goroutine.
type continuation func() tea.Cmd

// background does work away from the screens and gives its result to done.
// work must not touch a screen. The program does not exit in the middle of it.
func background[T any](a *app, work func() (T, error), done func(T, error) tea.Cmd) tea.Cmd {
	return func() tea.Msg {
		if !a.working.TryRLock() {
			return nil
		}
		defer a.working.RUnlock()
		result, err := work()
		return continuation(func() tea.Cmd { return done(result, err) })
	}
}

// latest is background for work that is asked for again at every key: only the
// newest request is answered. turn counts the requests.
func latest[T any](a *app, turn *int, work func() (T, error), done func(T, error) tea.Cmd) tea.Cmd {
	*turn++
	mine := *turn
	return background(a, work, func(result T, err error) tea.Cmd {
		if mine != *turn {
			return nil
		}
		return done(result, err)
	})
}

// after does something on the screens' goroutine, once some time has passed.
func after(d time.Duration, do func() tea.Cmd) tea.Cmd {
	return tea.Tick(d, func(time.Time) tea.Msg { return continuation(do) })
}
