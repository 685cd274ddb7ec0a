// Package tui is beaconbench's screens. They draw a job and decide nothing.
//
// Each screen is a file with a type that implements screen, and the app keeps
// them on a stack. A screen is built from a form, a list and a scroll, takes its
// looks from style.go, and does whatever may wait through background.
package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"beaconbench/internal/shop"
	"beaconbench/simulator"
	_ "beaconbench/tui/internal/terminal" // must initialise before Bubble Tea
)

// Config says what the screens work on.
type Config struct {
	// Shop holds the settings and the logbook. The caller closes it.
	Shop *shop.Shop
	// Demo runs every job on the simulator and asks nothing at first start.
	// Nothing that should last is put in the shop's folder.
	Demo bool
	// Fault is what is wrong with the simulator at the start.
	Fault simulator.Fault
}

// Run shows the screens until the technician quits, a signal comes or ctx ends.
// It restores the terminal, and returns once any running job has left its record.
func Run(ctx context.Context, cfg Config) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	a, err := newApp(ctx, cfg)
	if err != nil {
		return err
	}
	// Asked for no colour, Lip Gloss would drop bold and the cursor too. The styles see to it.
	lipgloss.SetColorProfile(min(max(termenv.ColorProfile(), termenv.ANSI256), termenv.ANSI))

	program := tea.NewProgram(a, tea.WithContext(ctx), tea.WithAltScreen(), tea.WithoutSignalHandler(), tea.WithFPS(120))
	a.send = program.Send
	cfg.Shop.Rebuilding = func(done, total int) {
		a.send(continuation(func() tea.Cmd {
			a.inform(fmt.Sprintf("Reading the records: %d %%", 100*done/total))
			return nil
		}))
	}
	a.bell = func() { _, _ = os.Stdout.WriteString("\a") }
	_, err = program.Run()
	signalled := ctx.Err() != nil && !errors.Is(err, tea.ErrProgramPanic)
	a.close()
	if err != nil && !signalled {
		return fmt.Errorf("the screens failed: %w", err)
	}
	return nil
}
