package receiver_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	"beaconbench/device/receiver"
)

const (
	published = "FFFED0D6E6202820000C29FF51041775302D"
	sample    = "FFFED093C3C0FFEE2D697B0333B590C593D2"
)

func Example() {
	log := io.NopCloser(strings.NewReader("SS,1,042\rMT6001007" + sample + "00DB\r"))
	r := receiver.New(log, device.Info{Name: "saved log", Origin: device.Replayed})
	defer func() { _ = r.Close() }()
	for {
		burst, err := r.Next(context.Background())
		if err != nil {
			break
		}
		fmt.Println(burst.Message.ID(), "from", burst.Source)
	}
	// Output: 278781FFDCFFBFF from WTE MT-RX-3
}

// onPipe runs test on a live receiver, with a clock that jumps when all is idle.
func onPipe(t *testing.T, test func(*testing.T, *receiver.Receiver, *io.PipeWriter)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		src, w := io.Pipe()
		r := receiver.New(src, device.Info{Origin: device.Instrument})
		defer func() { _ = r.Close() }()
		test(t, r, w)
	})
}

func send(t *testing.T, w io.Writer, text string) {
	t.Helper()
	if _, err := io.WriteString(w, text); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, r *receiver.Receiver, hex string) device.Burst {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	b, err := r.Next(ctx)
	if err != nil || b.Message.String() != hex || b.Damage != "" {
		t.Fatalf("got %+v, %v; want %s", b, err, hex)
	}
	return b
}

func TestSilenceEndsAWholeMessage(t *testing.T) {
	onPipe(t, func(t *testing.T, r *receiver.Receiver, w *io.PipeWriter) {
		send(t, w, published[:28])
		time.Sleep(time.Second)
		send(t, w, published[28:])
		sent := time.Now()
		if b := expect(t, r, published); !b.At.Equal(sent) || time.Since(sent) >= 50*time.Millisecond {
			t.Errorf("sent at %v, stamped %v, delivered %v later", sent, b.At, time.Since(sent))
		}
	})
}

func TestNextHonoursItsContextAndLosesNothing(t *testing.T) {
	onPipe(t, func(t *testing.T, r *receiver.Receiver, w *io.PipeWriter) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := r.Next(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Fatal(err)
		}
		send(t, w, published+"\n")
		expect(t, r, published)
	})
}

func TestDrain(t *testing.T) {
	onPipe(t, func(t *testing.T, r *receiver.Receiver, w *io.PipeWriter) {
		const backlog = 1500 // more than the queue holds
		go func() { _, _ = io.WriteString(w, strings.Repeat(sample+"\n", backlog)+sample[:20]) }()
		if stale, err := r.Drain(t.Context()); len(stale) != backlog || err != nil {
			t.Fatalf("drained %d, %v", len(stale), err)
		}
		send(t, w, sample[20:]+"\n"+published+"\n")
		expect(t, r, published)
	})
}

func TestDrainLeavesALogAlone(t *testing.T) {
	r := receiver.New(io.NopCloser(strings.NewReader(published)), device.Info{Origin: device.Replayed})
	defer func() { _ = r.Close() }()
	if stale, err := r.Drain(t.Context()); stale != nil || err != nil {
		t.Fatalf("drained %v, %v", stale, err)
	}
	expect(t, r, published)
	if _, err := r.Next(t.Context()); !errors.Is(err, io.EOF) {
		t.Errorf("after the last: %v", err)
	}
}

func TestPulledCable(t *testing.T) {
	onPipe(t, func(t *testing.T, r *receiver.Receiver, w *io.PipeWriter) {
		pulled := errors.New("pulled")
		send(t, w, published+"\n"+sample[:28])
		w.CloseWithError(pulled)
		expect(t, r, published)
		if b, err := r.Next(t.Context()); err != nil || b.Damage == "" {
			t.Errorf("the broken burst: %+v, %v", b, err)
		}
		if _, err := r.Next(t.Context()); !errors.Is(err, pulled) {
			t.Errorf("Next: %v", err)
		}
		if _, err := r.Drain(t.Context()); !errors.Is(err, pulled) {
			t.Errorf("Drain: %v", err)
		}
	})
}

func TestCloseEndsAWait(t *testing.T) {
	onPipe(t, func(t *testing.T, r *receiver.Receiver, _ *io.PipeWriter) {
		time.AfterFunc(time.Second, func() { _ = r.Close() })
		if _, err := r.Next(t.Context()); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("Next: %v", err)
		}
		if err := r.Close(); err != nil {
			t.Errorf("second Close: %v", err)
		}
	})
}
