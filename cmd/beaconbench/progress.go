package main

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

// follow shows on standard error how far long work has got, until the returned
// function is called. Work that ends within a second shows nothing. measure is
// called from another goroutine, and returns a total of zero if it knows none.
func (a *app) follow(what string, measure func() (done, total int64)) (stop func()) {
	// A log gets a line now and then.
	period := 5 * time.Second
	if isTerminal(a.stderr) {
		period = time.Second
	}
	return a.redraw(period, func() string {
		switch done, total := measure(); {
		case total > 0:
			return fmt.Sprintf("%s: %d %%", what, 100*done/total)
		case done > 0:
			return fmt.Sprintf("%s: %d", what, done)
		}
		return ""
	})
}

// redraw shows a line afresh, in one place if standard error is a terminal, until stop is called.
func (a *app) redraw(period time.Duration, line func() string) (stop func()) {
	stopped := make(chan struct{})
	var showing sync.WaitGroup
	showing.Go(func() {
		defer a.writeErr("")
		for ticks := time.Tick(period); ; {
			select {
			case <-stopped:
				return
			case <-ticks:
			}
			if text := line(); text != "" && isTerminal(a.stderr) {
				a.writeErr(text + "\r")
			} else if text != "" {
				a.writeErr(text + "\n")
			}
		}
	})
	return sync.OnceFunc(func() {
		close(stopped)
		showing.Wait()
	})
}

// rebuilding shows how far the history has been worked out afresh, if that takes more than a moment.
func (a *app) rebuilding() func(done, total int) {
	var stop func()
	var done, total atomic.Int64
	return func(nowDone, nowTotal int) {
		done.Store(int64(nowDone))
		total.Store(int64(nowTotal))
		if stop == nil {
			stop = a.follow("Rebuilding the history", func() (int64, int64) { return done.Load(), total.Load() })
		}
		if nowDone == nowTotal {
			stop()
			stop = nil
		}
	}
}
