package tui

import (
	"fmt"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/shop"
)

// A restoreScreen brings records back from a backup.
type restoreScreen struct {
	app *app
	// place is nil if the shop's own backup copies are read.
	place   *field
	working bool
	percent atomic.Int64
	done    *shop.Restoration
	err     error
	text    scroll
}

func newRestore(a *app) *restoreScreen {
	return &restoreScreen{app: a, place: textField("place", "", "")}
}

func (*restoreScreen) title() string { return "Restore from a backup" }

func (*restoreScreen) help() string {
	return "Records that are not on this computer are added, under their own numbers. Nothing is removed or replaced, " +
		"so it is safe to repeat. The settings are restored only if this computer has none."
}

func (s *restoreScreen) asking() bool { return s.place != nil && !s.working && s.done == nil }
func (*restoreScreen) writing() bool  { return false }

func (s *restoreScreen) intake() intake {
	if s.asking() {
		return takesText
	}
	return takesKeys
}

func (s *restoreScreen) open() tea.Cmd {
	if s.place == nil && !s.working && s.done == nil {
		return s.start()
	}
	return nil
}

func (s *restoreScreen) bindings() []binding {
	switch {
	case s.working:
		return []binding{{"esc", "wait", func() tea.Cmd { return nil }}}
	case s.done != nil:
		return []binding{{"enter", "Home", s.goHome}, {key: "esc", do: s.goHome}}
	}
	return []binding{{"enter", "restore", s.start}}
}

func (s *restoreScreen) goHome() tea.Cmd {
	if home, ok := s.app.stack[0].(*homeScreen); ok {
		home.devices.first = false
	}
	s.app.stack = s.app.stack[:1]
	return s.app.Init()
}

func (s *restoreScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.asking() {
		s.place.input(key)
		s.err = nil
		return nil
	}
	return s.text.input(key)
}

func (s *restoreScreen) start() tea.Cmd {
	a := s.app
	var places []string
	if s.place != nil && s.place.value() != "" {
		places = []string{unquoted(s.place.value())}
	}
	s.working, s.err = true, nil
	var settings shop.Settings
	return tea.Batch(s.tick(), background(a, func() (shop.Restoration, error) {
		r, err := a.Shop.Restore(a.ctx, func(done, total int) { s.percent.Store(int64(100 * done / total)) }, places...)
		if err == nil {
			settings, _, err = a.Shop.Settings()
		}
		return r, err
	}, func(r shop.Restoration, err error) tea.Cmd {
		s.working, s.err = false, err
		if err == nil {
			s.done, a.settings = &r, settings
		}
		return nil
	}))
}

// tick has the progress drawn afresh.
func (s *restoreScreen) tick() tea.Cmd {
	return after(time.Second/4, func() tea.Cmd {
		if !s.working {
			return nil
		}
		return s.tick()
	})
}

func (s *restoreScreen) view(width, height int) string {
	width = min(width, proseWidth)
	var rows []string
	switch {
	case s.working:
		return fmt.Sprintf("Restoring: %d %%", s.percent.Load())
	case s.done != nil:
		rows = []string{good.Render(s.done.Summary())}
		for _, text := range s.done.Warnings {
			rows = append(rows, gap, wrap(warning(clean(text)), width))
		}
		for _, text := range s.done.Notes {
			rows = append(rows, gap, wrap(clean(text), width))
		}
	case s.place != nil:
		rows = []string{
			wrap("Type the folder of a backup copy, an export, or the old computer's data folder. "+
				"The records and the settings are restored. The signing key is not: this computer makes its own, "+
				"and old records remain valid.", width),
			gap, s.place.bar("Folder or file", width),
		}
	}
	if s.err != nil {
		rows = append(rows, wrap(problem(s.err), width))
	}
	return s.text.view(stack(rows...), height)
}

// exposureWarning returns what Home says of the backup copies, which is usually nothing.
func exposureWarning(e shop.Exposure) string {
	switch {
	case e.Missing > 0:
		return fmt.Sprintf("The backup copy has %d record(s) that are missing here. Press g to get them.", e.Missing)
	case e.Days == 0:
		return ""
	case e.NoFolder:
		return "The records have no backup copy. Name a folder for one in Settings, under Shop."
	}
	return fmt.Sprintf("No backup copy has been made for %d days. Connect its disk.", e.Days)
}
