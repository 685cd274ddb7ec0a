package simulator

import (
	"context"
	"fmt"
)

// ServeTerminal serves Bench Link on a new pseudo-terminal, to one client after
// another, and calls ready with its path once that can be opened. It returns
// nil when ctx ends. Windows has no pseudo-terminals; use [Simulator.Dial] there.
func (s *Simulator) ServeTerminal(ctx context.Context, ready func(path string)) error {
	terminal, path, err := openTerminal()
	if err != nil {
		return err
	}
	shut := func() { _ = terminal.Close() } // Nothing is buffered, so nothing can be lost.
	defer shut()
	defer context.AfterFunc(ctx, shut)()

	if ready != nil {
		ready(path)
	}
	err = s.serveLink(terminal, goQuiet)
	if ctx.Err() == nil {
		return fmt.Errorf("serving the simulator on %s: %w", path, err)
	}
	return nil
}
