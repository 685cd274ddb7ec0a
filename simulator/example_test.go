package simulator_test

import (
	"context"
	"fmt"
	"log"

	"beaconbench/device/link"
	"beaconbench/frame"
	"beaconbench/simulator"
)

func Example() {
	holds, err := frame.Parse("56E6804002202009655250")
	if err != nil {
		log.Fatal(err)
	}
	sim, err := simulator.New(simulator.Config{Holds: holds, Fault: simulator.LiveBurst})
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	bench := link.New(sim.Dial(), "sim")
	if err := bench.SelfTest(ctx); err != nil {
		log.Fatal(err)
	}
	burst, err := bench.Next(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(burst.Message.ID(), "live:", burst.FrameSync() == frame.SyncNormal)
	if err := bench.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: ADCD00800440401 live: true
}
