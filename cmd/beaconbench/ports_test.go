package main

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"

	"beaconbench/internal/rig/port"
)

func TestPortsWatchFollowsACable(t *testing.T) {
	ftdi := port.Info{Name: "COM4", Product: "FT232R", USBID: "0403:6001", Serial: "A50285BI"}
	const ftdiJSON = `{"name":"COM4","product":"FT232R","usb_id":"0403:6001","serial":"A50285BI","stable":"usb=A50285BI@COM4","event":`
	const ftdiText = "  Product   FT232R\n  USB ID    0403:6001\n  Serial    A50285BI\n  Save as   usb=A50285BI@COM4\n"
	for asJSON, want := range map[bool]string{
		true:  ftdiJSON + "\"present\"}\n" + ftdiJSON + "\"removed\"}\n" + `{"name":"COM1","stable":"COM1","event":"added"}` + "\n",
		false: "COM4\n" + ftdiText + "COM4 was removed\n" + ftdiText + "COM1 was added\n",
	} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			a := newApp(nil, &out, new(strings.Builder))
			a.json = asJSON
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			lists := [][]port.Info{{ftdi}, {ftdi}, nil, {{Name: "COM1"}}}
			err := a.showPorts(ctx, func() ([]port.Info, error) {
				now := lists[0]
				if lists = lists[1:]; len(lists) == 0 {
					stop()
				}
				return now, nil
			}, true)
			if err != nil || out.String() != want {
				t.Errorf("got %v and\n%s\nwant\n%s", err, &out, want)
			}
		})
	}
}
