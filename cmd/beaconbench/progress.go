package main

import (
	"fmt"
	"sync"
	"time"
)

// follow shows on standard error how far long work has got, until the returned
// function is called. Work that ends within a second shows nothing. measure is
// called from another goroutine, and returns a total of zero if it knows none.
func (a *app) follow(what string, measure func() (done, total int64)) (stop func()) {
	// On a terminal one line is redrawn. A log gets a line now and then.
	period, ending := 5*time.Second, "\n"
	if isTerminal(a.stderr) {
		period, ending = time.Second, "\r"
	}
	stopped := make(chan struct{})
	var showing sync.WaitGroup
	showing.Go(func() {
		ticker := time.NewTicker(period)
		defer ticker.Stop()
		for shown := 0; ; {
			select {
			case <-stopped:
				if shown > 0 && ending == "\r" {
					a.writeErr(fmt.Sprintf("%*s\r", shown, ""))
				}
				return
			case <-ticker.C:
			}
			switch done, total := measure(); {
			case total > 0:
				shown = a.writeErr(fmt.Sprintf("%s: %d %%%s", what, 100*done/total, ending))
			case done > 0:
				shown = a.writeErr(fmt.Sprintf("%s: %d%s", what, done, ending))
			}
		}
	})
	return sync.OnceFunc(func() {
		close(stopped)
		showing.Wait()
	})
}
