package rig

import (
	"bytes"
	"context"
	"io"
	"strings"
	"sync"
	"time"

	"beaconbench/device"
	"beaconbench/device/receiver"
	"beaconbench/internal/bench"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/wire/dialect"
)

// An overheard is a receiver whose text is kept, to tell whether it has figures that nobody takes.
type overheard struct {
	*receiver.Receiver
	text *tail
	live bool
	// known is set once a burst has come in a receiver's own format, whose figures are taken with it.
	known bool
}

func overhear(src io.ReadCloser, info device.Info) *overheard {
	text := &tail{ReadCloser: src}
	return &overheard{Receiver: receiver.New(text.keeping(), info), text: text, live: info.Origin == device.Instrument}
}

func (o *overheard) Next(ctx context.Context) (device.Burst, error) {
	b, err := o.Receiver.Next(ctx)
	o.known = o.known || err == nil && b.Source != dialect.General
	return b, err
}

// Report has nothing but a warning, if there is cause for one.
func (o *overheard) Report() *bench.Report {
	if o.known {
		return nil
	}
	// A tester that prints words may still be printing its figures.
	if o.live && hasWords.Match(o.text.bytes()) {
		o.text.awaitPause()
	}
	read, _ := report.Read(o.text.bytes(), nil, time.Time{}) // What cannot be read has no figures.
	var lines []string
	for _, line := range read.Lines {
		if line.IsFigure && len(lines) < 3 {
			lines = append(lines, line.Text)
		}
	}
	if lines == nil {
		return nil
	}
	return &bench.Report{Warnings: []prose.Text{prose.Sprintf(
		"The text has figures that were passed over, and so not checked: %s. To take them, write report: in ‹tester›.",
		strings.Join(lines, "; "))}}
}

// A tail keeps the last of what is read through it.
type tail struct {
	io.ReadCloser
	mu   sync.Mutex
	kept []byte
	last time.Time
}

func (t *tail) Read(p []byte) (int, error) {
	const most = 64 << 10
	n, err := t.ReadCloser.Read(p)
	t.mu.Lock()
	defer t.mu.Unlock()
	if n > 0 {
		t.kept, t.last = append(t.kept[max(len(t.kept)-most, 0):], p[:n]...), time.Now()
	}
	return n, err
}

// A ratedTail is a tail that passes on what its line knows of its rate.
type ratedTail struct {
	*tail
	rated
}

type rated interface {
	Baud() int
	Hunted() bool
}

func (t *tail) keeping() io.ReadCloser {
	if line, ok := t.ReadCloser.(rated); ok {
		return ratedTail{t, line}
	}
	return t
}

func (t *tail) bytes() []byte {
	t.mu.Lock()
	defer t.mu.Unlock()
	return bytes.Clone(t.kept)
}

func (t *tail) awaitPause() {
	const pause, most = 300 * time.Millisecond, 2 * time.Second
	for end := time.Now().Add(most); time.Now().Before(end); time.Sleep(pause / 10) {
		t.mu.Lock()
		quiet := time.Since(t.last)
		t.mu.Unlock()
		if quiet >= pause {
			return
		}
	}
}
