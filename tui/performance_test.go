package tui

import (
	"testing"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/shop"
	"beaconbench/simulator"
)

// askForPerformance goes from the demo's Home as far as the question about the shield.
func (d *driver) askForPerformance(fault simulator.Fault) {
	d.Helper()
	d.app.bench = order.Answers{order.Speed: {"500"}}
	d.press("o", "C-FGXF")
	d.see("170-20931")
	d.form().field(string(order.SimFault)).set(string(fault))
	d.press("enter")
	d.see("real distress bursts")
}

func (d *driver) warmUp(fault simulator.Fault) {
	d.Helper()
	d.askForPerformance(fault)
	d.press("y")
	d.see("switch the ELT ON")
	d.press("enter")
	d.see("The ELT is still ON")
}

// finishPerformance goes on from the figures that are taken while the ELT is on.
func (d *driver) finishPerformance(armed string) {
	d.Helper()
	d.see("Switch the ELT off")
	d.press("enter")
	d.see("when it was reset")
	d.press("y")
	d.see("3 of 7")
	d.press("y", armed, "enter", "y", "y")
}

func TestAHighCurrentFailsThePerformanceTest(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.warmUp(simulator.HighCurrent)
	d.see("250 µA while armed")
	d.press("y", "68", "enter", "n/a", "enter")
	d.finishPerformance("0.25 mA")
	d.signAs(bench.Fail)
	d.see("250 µA; limit at most 2 µA")
}

func TestAPerformanceTestEndsWithSwitchingOff(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.warmUp(simulator.NoStop)
	d.press("y", "68", "enter", "3", "enter")
	d.finishPerformance("1")
	d.see("SWITCH THE ELT OFF", "FAIL")

	d = driveDemo(t)
	d.warmUp("")
	d.press("ctrl+c")
	d.see("SWITCH THE ELT OFF", "INCOMPLETE")
	if d.press("esc", "n"); d.quit || !d.shows("SWITCH THE ELT OFF") {
		t.Errorf("the warning has gone:\n%s", d.app.View())
	}
}

func TestAFaultCodeFailsAndIsAskedAgainAtARetest(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.begin()
	d.see("No fault:")
	d.press("6", "enter")
	d.passAll()
	d.signAs(bench.Fail)
	d.see("g-switch loop is open")
	d.press("r")
	d.noFault()
	d.see("6 of 6")
	d.press("enter")
	d.sign()
}

func TestATACSuggestsTheModelOnceAndItsDirective(t *testing.T) {
	t.Parallel()
	d := driveWith(t, shop.Devices{Tester: "typed:FFFED056E620009A00166C929890"})
	d.press("i", "N456CD")
	d.fill("registered", "ADCC400134002CD")
	d.press("enter")
	d.see("TAC 179", "1 Ameri-King AK-451")
	d.press("1")
	d.see("AD 2017-16-01 may apply")
	d.press("y", "functional check", "enter")
	d.passAll()
	d.sign()
	d.see("complied with, functional check")
	d.press("n", "N456CD")
	d.see("AK-451")
	d.press("enter")
	d.passAll()
	d.sign()
}
