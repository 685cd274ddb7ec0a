package tui

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/shop"
)

// scan sends keys as a scanner does, and waits for the run to end.
func (d *driver) scan(text string) {
	d.Helper()
	for _, r := range text {
		if r == '\r' {
			d.update(tea.KeyMsg{Type: tea.KeyEnter})
		} else {
			// On Windows, Shift comes by itself before a capital.
			d.update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{0}})
			d.update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
		}
	}
	d.until("the run's end", func() bool { return !d.app.keys.running })
}

func TestAScannerConfirmsNoWrite(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.scan("pq\r")
	d.see("Home")
	d.scan("p")
	d.scan("4X-NIV\r")
	d.see("Write the new code to this beacon?")
	for _, text := range []string{"Sky", "yes", "y\r", "1\ry", "Sky\r\r"} {
		if d.scan(text); d.app.top().(*jobScreen).proposal == nil {
			t.Fatalf("%q answered", text)
		}
	}
	d.scan("y")
	d.see("PASS")
}

func TestAScannerAnswersNoChecklist(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("i", "N123AB")
	d.see("us-91.207")
	d.press("enter")
	d.see("0 of 6")
	d.scan("yyyyyy\r")
	d.see("0 of 6")
	d.press("y", "y", "y", "y", "y", "y")
	d.scan("123\r")
	d.see("6 of 6")
	d.scan("\r")
	d.see("result")
}

func TestKeysAsWindowsGivesThem(t *testing.T) {
	d := drive(t, Config{})
	d.app.clipboard = func() (string, error) { return "Hangar 3\r\n", nil }
	d.press("esc", "s")
	d.update(tea.KeyMsg{Type: tea.KeyCtrlV})
	d.see("[Hangar 3")
	d.fill(&d.app.top().(*settingsScreen).form, "paper", "")
	d.scan(" ")
	d.see("<a4")
	d.app.top().(*settingsScreen).moveTo(0)
	// Ctrl goes down, and then S.
	d.update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{0}})
	d.update(tea.KeyMsg{Type: tea.KeyCtrlS})
	d.see("saved", "Shop Hangar 3")
}

func TestTheShopIsAskedItsNameAtTheFirstRecord(t *testing.T) {
	d := drive(t, Config{})
	d.see("No link")
	d.press("end", "up", "enter")
	d.seeDevices(shop.Devices{Programmer: "guided", Tester: "typed"})
	d.press("v", "down", publishedID, "enter")
	d.see("whose name goes on it")
	d.press("Hangar 3", "enter", "Dana", "enter", "enter")
	d.see("Message or ID")
	d.press(publishedBurst, "enter")
	if d.see("PASS"); d.records()[0].Technician != "Dana" {
		t.Error("the first record lacks the name")
	}
}
