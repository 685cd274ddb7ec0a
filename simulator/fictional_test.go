package simulator

import (
	"net"
	"testing"
	"testing/synctest"

	"beaconbench/internal/rig/profile"
)

func TestTheExampleInstrumentWithEachFaultOfItsCable(t *testing.T) {
	p, err := profile.Load(profile.ExampleName)
	check(t, err)
	for _, fault := range []Fault{"", NoisyLine, Unplug} {
		synctest.Test(t, func(t *testing.T) {
			s := simulate(t, Config{Fault: fault, Holds: parse(t, long)})
			host, far := net.Pipe()
			go func() { _ = s.serveExample(t.Context(), far) }()
			d := profile.New(p, host, "sim")
			defer d.Close()
			if m, err := d.Read(t.Context()); m.String() != long {
				t.Fatalf("%q: read %v, %v", fault, m, err)
			}
			err := d.Write(t.Context(), parse(t, short))
			if fault == Unplug {
				if err == nil || s.beacon.read().String() != long {
					t.Errorf("unplugged, the write gave %v and left %v", err, s.beacon.read())
				}
				return
			}
			check(t, err)
			check(t, d.SelfTest(t.Context()))
			if b, err := d.Next(t.Context()); b.Message.String() != "FFFED0"+short[6:] || !b.Simulated {
				t.Errorf("%q: heard %+v, %v", fault, b, err)
			}
		})
	}
}
