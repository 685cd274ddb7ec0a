package frame_test

import (
	"fmt"

	"beaconbench/frame"
)

func ExampleParse() {
	m, err := frame.Parse("fffed0 d6e6202820000c29ff51041775302d")
	if err != nil {
		fmt.Println(err)
		return
	}
	position, _ := m.Position()
	fmt.Println(m.ID(), m.Country(), m.Sync(), m.BCH1(), m.BCH2())
	fmt.Println(m.Code(), "at", position)
	// Output:
	// ADCC40504000185 366 (United States) self-test ok ok
	// TAC 97, serial 5136 at 32°44'00"N 117°12'00"W
}

func ExampleEncode() {
	m, err := frame.Encode(frame.Code{Protocol: frame.AviationUser, Country: 428, Mark: "4X-NIV", Homer: frame.Homer121})
	fmt.Println(m.ID(), err)
	// Output: B58642B7626B2F1 <nil>
}
