package tui

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/atotto/clipboard"
	tea "github.com/charmbracelet/bubbletea"
)

// A scanner, or a paste on a Windows console, is only keys that come fast. So where a
// character could be a command, it is held back until it is known to be alone. A run of them is text.

// runGap is the most time between two keys of a run: 50 ms, and some to spare for a busy computer.
const runGap = 75 * time.Millisecond

type keyboard struct {
	held []rune
	// running is set while the last key, which was text or a line's end, is recent.
	running bool
	// scanned is set if what is held follows such a key.
	scanned bool
	turn    int
}

// An intake is what a screen makes of characters.
type intake int

const (
	takesKeys   intake = iota // each is a command, and a run of them is ignored
	takesChoice               // they choose in a box
	takesText                 // they go into a box
)

// A typist is a screen that may have a box with the cursor in it.
type typist interface{ intake() intake }

func intakeOf(s screen) intake {
	if t, ok := s.(typist); ok {
		return t.intake()
	}
	return takesKeys
}

// key takes a key as the terminal gave it.
func (a *app) key(key tea.KeyMsg) tea.Cmd {
	k := &a.keys
	switch {
	case key.Type == tea.KeyCtrlAt, key.Type == tea.KeyRunes && !slices.ContainsFunc(key.Runes, func(r rune) bool { return r != 0 }):
		// Windows reports Ctrl, Alt, Shift and Caps Lock by themselves.
		return nil
	case key.Type == tea.KeyCtrlV:
		// Its classic console leaves pasting to the program.
		return tea.Batch(a.release(false), background(a, a.clipboard, func(text string, err error) tea.Cmd {
			if err != nil || text == "" {
				a.caution("There is no text to paste. Try the terminal's own Paste.")
				return nil
			}
			return a.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true})
		}))
	case key.Type == tea.KeyRunes && !key.Paste, key.Type == tea.KeySpace:
		if key.Type == tea.KeySpace {
			key.Runes = []rune{' '}
		}
		return tea.Batch(a.character(key), a.listenOn())
	case key.Alt:
		// This is how Esc arrives when another key is close behind it.
		return tea.Batch(a.release(false), a.ignore("Esc and the key after it"))
	case key.Type == tea.KeyEnter, key.Type == tea.KeyCtrlJ, key.Type == tea.KeyTab, key.Paste:
		// Two of these alone, such as CR and LF, are no text.
		closing := k.running && (k.held != nil || k.scanned)
		released := a.release(true)
		if closing && !key.Paste && intakeOf(a.shown()) == takesKeys {
			k.scanned = true
			return tea.Batch(released, a.ignore(""), a.listenOn())
		}
		k.scanned = closing || key.Paste
		return tea.Batch(released, a.press(key), a.listenOn())
	}
	return tea.Batch(a.release(false), a.press(key))
}

// character shows a character at once if it can only be text, and else holds it back.
func (a *app) character(key tea.KeyMsg) tea.Cmd {
	k, takes := &a.keys, intakeOf(a.shown())
	mayAskForHelp := !k.running && string(key.Runes) == "?"
	switch {
	case takes == takesText && k.held == nil && !mayAskForHelp:
		k.scanned, key.Paste, key.Alt = true, key.Type == tea.KeyRunes, false
		return a.press(key)
	case key.Alt && takes == takesKeys:
		k.scanned = true
		return a.ignore("Esc and " + string(key.Runes))
	}
	k.scanned = k.scanned || k.running
	k.held = append(k.held, key.Runes...)
	return nil
}

// ignore tells of keys that came too close together to be commands. It goes on
// telling for as long as that screen is shown, since later keys may then be out of step.
func (a *app) ignore(keys string) tea.Cmd {
	const longest = 24
	if keys == "" && a.slipped == a.shown() {
		return nil
	}
	a.slipped, a.notice = a.shown(), ""
	a.slip = warning("Keys that came together were ignored: " + cmp.Or(shortened(clean(keys), longest), "Enter") + ". Press one at a time.")
	return a.ring()
}

// listenOn ends the run, unless another key comes in time.
func (a *app) listenOn() tea.Cmd {
	k := &a.keys
	k.turn++
	mine := k.turn
	k.running = true
	return after(runGap, func() tea.Cmd {
		if mine != k.turn {
			return nil
		}
		cmd := a.release(false)
		k.running, k.scanned = false, false
		return cmd
	})
}

// release gives the screen what is held: as a key if it is one alone, and else as text.
func (a *app) release(closed bool) tea.Cmd {
	k := &a.keys
	key := tea.KeyMsg{Type: tea.KeyRunes, Runes: k.held, Paste: closed || k.scanned || len(k.held) > 1}
	if k.held = nil; key.Runes == nil {
		return nil
	}
	if !key.Paste && strings.TrimSpace(string(key.Runes)) == "" {
		key.Type = tea.KeySpace
	}
	return a.press(key)
}

func readClipboard() (string, error) { return clipboard.ReadAll() }
