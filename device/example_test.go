package device_test

import (
	"context"
	"fmt"

	"beaconbench/device"
	"beaconbench/device/typed"
)

func ExampleTester() {
	var tester device.Tester
	tester, err := typed.New("FFFED0D6E6202820000C29FF51041775302D")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer tester.Close()
	for {
		burst, err := tester.Next(context.Background())
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(burst.Message.ID(), burst.FrameSync())
	}
	// Output:
	// ADCC40504000185 self-test
	// EOF
}
