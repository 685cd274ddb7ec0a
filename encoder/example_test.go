package encoder_test

import (
	"errors"
	"fmt"

	"beaconbench/encoder"
)

func Example() {
	var r encoder.Request
	if err := errors.Join(r.Set(encoder.Rules, "IL"), r.Set(encoder.Mark, "4X-NIV")); err != nil {
		fmt.Println(err)
		return
	}
	plan, err := encoder.NewRulebook("").Plan(r)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(plan.Message.ID(), plan.Message.Protocol())
	fmt.Println(plan.Reason)
	// Output:
	// B58642B7626B2F1 aviation-user
	// Israel: 3.2.5.2 allows the tail number, which is coded with its hyphen
}
