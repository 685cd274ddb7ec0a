package bench_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	"beaconbench/device/link"
	"beaconbench/device/receiver"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/simulator"
)

var soakJobs = flag.Int("soak", 1000, "how many jobs TestSoak runs")

// TestSoak runs seeded jobs with the real drivers, over cables that spoil bytes.
func TestSoak(t *testing.T) {
	verdicts := map[bench.Verdict]int{}
	var spoilt, passedSpoilt int
	for seed := range *soakJobs {
		synctest.Test(t, func(t *testing.T) {
			trial := newTrial(t, uint64(seed))
			r := trial.run(t)
			verdicts[r.Verdict]++
			if trial.spoilt() {
				if spoilt++; r.Verdict == bench.Pass {
					passedSpoilt++
				}
			}
		})
	}
	t.Logf("%v; bytes were spoilt in %d jobs, of which %d passed", verdicts, spoilt, passedSpoilt)
	if least := min(verdicts[bench.Pass], verdicts[bench.Fail], verdicts[bench.Incomplete], passedSpoilt); least < *soakJobs/20 || spoilt < *soakJobs/2 {
		t.Error("too few jobs of some kind for the run to show anything")
	}
}

// TestNoOneMishapHidesADistressBurst tries every byte of the one receiver that
// gives the sync in words, which chance alone would seldom hit.
func TestNoOneMishapHidesADistressBurst(t *testing.T) {
	for offset := range 170 {
		for _, m := range []mishap{{lost, 0}, {flipped, 0}, {inserted, '\n'}, {inserted, '0'}, {cut, 0}} {
			synctest.Test(t, func(t *testing.T) { hearLive(t, "dec406-v7", map[int]mishap{offset: m}) })
		}
	}
}

// Each of these loses the only line that shows a burst to be live.
func TestALostSyncIsNoPass(t *testing.T) {
	for receiver, mishaps := range map[simulator.Dialect]func(at int) map[int]mishap{
		"sarduino": func(at int) map[int]mishap { return map[int]mishap{at: {lost, 0}, at + 1: {inserted, '\n'}} },
		// The label is spoilt, and then the cable is pulled.
		"dec406-v7": func(at int) map[int]mishap { return map[int]mishap{82: {lost, 0}, 83 + at: {cut, 0}} },
	} {
		for at := range 120 {
			synctest.Test(t, func(t *testing.T) { hearLive(t, receiver, mishaps(at)) })
		}
	}
}

func hearLive(t *testing.T, receiver simulator.Dialect, mishaps map[int]mishap) {
	held, err := frame.Parse("FFFE2F93C3C0FFEE7FDFFBF2837583E0FAA8")
	must(t, err)
	(&trial{
		receiver: receiver, text: noise{at: mishaps},
		job:    bench.Job{Task: bench.Verify, Plan: encoder.Plan{Message: held}, Timeout: 3 * time.Second},
		config: simulator.Config{Fault: simulator.LiveBurst, Holds: held},
	}).run(t)
}

// A trial is one job, with the bench that it meets.
type trial struct {
	seed     uint64
	job      bench.Job
	config   simulator.Config
	receiver simulator.Dialect // "" if the programmer is the tester too
	// The noise to and from the programmer, and from the receiver.
	to, from, text noise
}

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

func newTrial(t *testing.T, seed uint64) *trial {
	random := rand.New(rand.NewPCG(seed, 406))
	tr := &trial{seed: seed}
	if random.IntN(3) > 0 {
		tr.receiver = pick[simulator.Dialect](random, "mt6", "mt1", "sarsatjrx", "sarduino", "f4dvk", "dec406-v7", "dec406-v10")
	}
	if random.IntN(2) > 0 {
		tr.config.Fault = pick(random, simulator.Faults()...)
	}
	code := frame.Code{
		Protocol: pick(random, frame.AviationUser, frame.SerialUserAddress, frame.StandardAddress, frame.NationalELT, frame.ELTDT),
		Country:  316, Homer: frame.Homer121, Format: pick(random, frame.FormatUsual, frame.FormatLong),
		Mark: fmt.Sprintf("N%d", 1+random.IntN(99999)), Address: frame.Address(0xC00001 + random.IntN(0x3FFFF)), Serial: 1 + random.IntN(16000),
	}
	if tr.receiver == "" && random.IntN(5) == 0 {
		code.Protocol, code.Mark, code.TAC, code.Beacon = frame.SecondGeneration, "", 14001, frame.BeaconELT
	}
	m, err := frame.Encode(code)
	must(t, err)
	tr.job = bench.Job{Task: pick(random, bench.Program, bench.Program, bench.Verify), Plan: encoder.Plan{Message: m}, Bursts: 1 + random.IntN(2), Timeout: 3 * time.Second}
	if tr.job.Task == bench.Verify && random.IntN(4) > 0 {
		tr.config.Holds = m
	}
	if random.IntN(10) > 0 {
		tr.to, tr.from, tr.text = newNoise(random, 200, 2), newNoise(random, 500, 2), newNoise(random, 200, 4)
	}
	return tr
}

func (tr *trial) spoilt() bool { return tr.to.struck+tr.from.struck+tr.text.struck > 0 }

func (tr *trial) run(t *testing.T) bench.Record {
	sim, err := simulator.New(tr.config)
	must(t, err)
	before := holds(t, sim)
	book := &ledger{}
	b := bench.Bench{Logbook: book, Now: time.Now, Connect: func(context.Context) (bench.Devices, error) { return tr.connect(sim) }}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	r, err := b.Run(ctx, tr.job, willing{})
	must(t, err)
	synctest.Wait()

	fail := func(what string) {
		t.Errorf("seed %d (%s, fault %q, receiver %q): %s\n%s: %s\n%+v", tr.seed, tr.job.Task, tr.config.Fault, tr.receiver, what, r.Verdict, r.Summary(), r.Bursts)
	}
	held := holds(t, sim)
	switch kept := book.kept; {
	case ctx.Err() != nil:
		fail("the job hung")
	case kept.Finished.IsZero() || kept.Verdict != r.Verdict || kept.Summary().IsZero() || len(kept.Bursts) != len(r.Bursts):
		fail("the record is missing")
	case held != before && (kept.Write == "" || kept.Old != before || held != kept.Intended):
		fail("the record does not tell of the write")
	case r.Verdict == bench.Pass:
		if why := tr.belie(&r, held, sends(t, tr.config.Fault, held)); why != "" {
			fail("false pass: " + why)
		}
	case !tr.spoilt() && tr.config.Fault == "" && (tr.job.Task == bench.Program || before == tr.job.Plan.Message):
		fail("a sound beacon on sound cables did not pass")
	}
	return r
}

func (tr *trial) connect(sim *simulator.Simulator) (bench.Devices, error) {
	var devices bench.Devices
	if tr.job.Task == bench.Program || tr.receiver == "" {
		conn := sim.Dial()
		d := link.New(&cable{ReadCloser: conn, writer: conn, in: &tr.from, out: &tr.to}, "cable")
		if devices.Tester = d; tr.job.Task == bench.Program {
			devices.Programmer = d
		}
	}
	if tr.receiver != "" {
		text, err := sim.Listen(tr.receiver)
		if err != nil {
			return devices, err
		}
		devices.Tester = receiver.New(&cable{ReadCloser: text, in: &tr.text}, device.Info{Name: "receiver", Origin: device.Instrument})
	}
	return devices, nil
}

// belie says why a pass is false, given what the beacon truly holds and sends.
// A fault may go unseen only where the source cannot show it and the record says so.
func (tr *trial) belie(r *bench.Record, held frame.Message, sent []frame.Message) string {
	unchecked := func(name string) bool {
		return slices.ContainsFunc(r.Checks, func(c bench.Check) bool { return c.Name == name && c.Result == bench.NotChecked })
	}
	intended, fault := tr.job.Plan.Message, tr.config.Fault
	good := intended.WithSync(frame.SyncSelfTest)
	switch {
	case held != intended:
		return "the beacon holds " + held.String()
	case len(r.Bursts) < tr.job.Bursts:
		return "too few bursts were heard"
	case fault == simulator.LiveBurst && (tr.receiver != "dec406-v10" || !unchecked("Self-test sync")):
		return "the burst was live"
	case fault != simulator.LiveBurst && !slices.Contains(sent, good):
		return fmt.Sprint("the beacon sends ", sent)
	case fault == simulator.LowPower && intended.Protocol() == frame.SecondGeneration: // Its limit is of radiated power.
	case (fault == simulator.OffFrequency || fault == simulator.LowPower) && (tr.receiver == "" || !unchecked("Transmitter")):
		return "the transmitter is out of limits"
	}
	for _, b := range r.Bursts {
		if b.Message.ID() != intended.ID() || !b.Message.IDOnly() && b.Message.BCH1() != frame.BCHOK {
			return "it rests on the burst " + b.Message.String()
		}
	}
	return ""
}

// holds reads the beacon over a sound cable.
func holds(t *testing.T, sim *simulator.Simulator) frame.Message {
	d := link.New(sim.Dial(), "witness")
	defer d.Close()
	m, err := d.Read(t.Context())
	must(t, err)
	return m
}

// sends returns two self-tests of a twin of the beacon, heard over a sound cable.
func sends(t *testing.T, fault simulator.Fault, held frame.Message) (sent []frame.Message) {
	if fault == simulator.Unplug || fault == simulator.NoisyLine {
		fault = ""
	}
	twin, err := simulator.New(simulator.Config{Fault: fault, Holds: held})
	must(t, err)
	d := link.New(twin.Dial(), "witness")
	defer d.Close()
	must(t, d.SelfTest(t.Context()))
	must(t, d.SelfTest(t.Context()))
	bursts, err := d.Drain(t.Context())
	must(t, err)
	for _, b := range bursts {
		sent = append(sent, b.Message)
	}
	return sent
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A mishap is what befalls one byte.
type mishap struct {
	kind  int
	value byte
}

const (
	lost = iota
	flipped
	inserted
	cut
)

// noise is the mishaps of one direction, by their offset in the stream.
type noise struct {
	at             map[int]mishap
	offset, struck int
	severed        bool
}

func newNoise(random *rand.Rand, span, most int) noise {
	n := noise{at: map[int]mishap{}}
	for range random.IntN(most + 1) {
		n.at[random.IntN(span)] = mishap{random.IntN(cut), pick(random, byte(random.Uint32()), byte(random.Uint32()), '\n', '0')}
	}
	if random.IntN(8) == 0 {
		n.at[random.IntN(span)] = mishap{kind: cut}
	}
	return n
}

func (n *noise) spoil(p []byte) (spoilt []byte) {
	for _, c := range p {
		m, struck := n.at[n.offset]
		if n.offset++; struck {
			n.struck++
		}
		switch {
		case !struck:
			spoilt = append(spoilt, c)
		case m.kind == flipped:
			spoilt = append(spoilt, c^1<<(m.value%8))
		case m.kind == inserted:
			spoilt = append(spoilt, m.value, c)
		case m.kind == cut:
			n.severed = true
			return spoilt
		}
	}
	return spoilt
}

// A cable puts noise on a connection.
type cable struct {
	io.ReadCloser
	writer  io.Writer
	in, out *noise
}

func (c *cable) Read(p []byte) (int, error) {
	for !c.in.severed {
		n, err := c.ReadCloser.Read(p[:len(p)/2]) // leaving room for insertions
		if n = copy(p, c.in.spoil(p[:n])); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrClosedPipe
}

// Write loses all that follows a cut, without an error, as a broken wire does.
func (c *cable) Write(p []byte) (int, error) {
	if c.out.severed {
		return len(p), nil
	}
	_, err := c.writer.Write(c.out.spoil(p))
	return len(p), err
}

// A ledger keeps the latest save as the logbook does, by way of JSON.
type ledger struct{ kept bench.Record }

func (l *ledger) Save(_ context.Context, r *bench.Record) error {
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	l.kept = bench.Record{}
	return json.Unmarshal(text, &l.kept)
}

func (*ledger) Recall(context.Context, history.Subject, bool) (history.Memory, error) {
	return history.Memory{}, nil
}

// willing is a technician who agrees to every write.
type willing struct{}

func (willing) Tell(bench.Event)                                      {}
func (willing) Confirm(context.Context, bench.Proposal) (bool, error) { return true, nil }
