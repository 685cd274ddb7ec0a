package link_test

import (
	"context"
	"fmt"
	"log"

	"beaconbench/device/link"
	"beaconbench/frame"
	"beaconbench/simulator"
)

func Example() {
	ctx := context.Background()
	sim, err := simulator.New(simulator.Config{})
	if err != nil {
		log.Fatal(err)
	}
	m, err := frame.Parse("56E6804002202009655250")
	if err != nil {
		log.Fatal(err)
	}

	d := link.New(sim.Dial(), "sim")
	if err := d.Write(ctx, m); err != nil {
		log.Fatal(err)
	}
	if err := d.SelfTest(ctx); err != nil {
		log.Fatal(err)
	}
	burst, err := d.Next(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(burst.Message, burst.Simulated, d.Close())
	// Output: FFFED056E6804002202009655250 true <nil>
}
