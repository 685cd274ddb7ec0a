package report

import (
	"fmt"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/internal/bench/limits"
)

// Sample returns the report that a simulated tester saves of a burst. Its layout is no maker's.
func Sample(b device.Burst, now time.Time) []byte {
	var page strings.Builder
	fmt.Fprintf(&page, "<html><body>\n<h1>Beacon test report</h1>\n<p>Tester: %s</p>\n<p>Date: %s</p>\n",
		simulatorMark, now.Format(time.DateTime))
	fmt.Fprintf(&page, "<p>15 Hex ID: %s</p>\n<p>Full hex: %s</p>\n", b.Message.ID(), b.Message)
	page.WriteString("<table>\n<tr><th>Parameter</th><th>Limits</th><th>Measured</th></tr>\n")
	for _, m := range b.Measurements {
		m.Uncertainty = 0
		fmt.Fprintf(&page, "<tr><td>%s</td><td>%s</td><td>%s</td></tr>\n",
			limits.Label(m.Quantity), limits.For(m, b.Message, limits.Channel{}).Describe(m.Quantity), limits.Format(m))
	}
	page.WriteString("</table>\n</body></html>\n")
	return []byte(page.String())
}
