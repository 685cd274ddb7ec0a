package simulator

import (
	"sync"

	"beaconbench/device"
)

const queueSize = 16

// A receiver numbers the bursts it hears from 1, and keeps the latest.
type receiver struct {
	mu      sync.Mutex
	queue   []device.Burst
	dropped uint32 // how many came before queue[0]
}

func (r *receiver) hear(b device.Burst) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.queue) == queueSize {
		r.drop()
	}
	r.queue = append(r.queue, b)
}

// fetch drops the bursts numbered below n, and returns the oldest that is left.
func (r *receiver) fetch(n uint32) (b device.Burst, number uint32, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for len(r.queue) > 0 && r.dropped+1 < n {
		r.drop()
	}
	if len(r.queue) == 0 {
		return b, 0, false
	}
	return r.queue[0], r.dropped + 1, true
}

func (r *receiver) drop() { r.queue, r.dropped = r.queue[1:], r.dropped+1 }

func (r *receiver) reset() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.queue, r.dropped = nil, 0
}
