package tui_test

import (
	"context"
	"log"

	"beaconbench/internal/shop"
	"beaconbench/tui"
)

// Run needs a terminal, so this example has no output to check.
func ExampleRun() {
	s, err := shop.At("")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	if err := tui.Run(context.Background(), tui.Config{Shop: s}); err != nil {
		log.Print(err)
	}
}
