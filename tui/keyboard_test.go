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
	d.see("Press Enter to sign")
	// Nor does it sign a record, whether it goes into a box or not.
	d.scan("123\r")
	d.press("down")
	d.scan("SN 7\r\r")
	d.see("[SN 7")
	d.sign()
}

func TestAScannerAnswersNoChecklist(t *testing.T) {
	d := drive(t, Config{Demo: true, Shop: demoShop(t)})
	d.press("i", "N123AB")
	d.see("us-91.207")
	d.press("enter")
	d.toChecklist()
	d.scan("yyyyyy\r")
	d.see("0 of 6", "were ignored: yyyyyy")
	// The warning outlasts the next key, which may have been meant for a later item.
	d.scan("y")
	d.see("1 of 6", "were ignored")
	d.update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("y"), Alt: true})
	d.see("1 of 6", "were ignored: Esc and y")
	d.press("y", "y", "y", "y", "y")
	d.see("Press Enter to sign")
	if d.shows("were ignored") {
		t.Error("the warning has followed to another screen")
	}
	d.until("the run's end", func() bool { return !d.app.keys.running })
	d.scan("\r")
	d.see("result")
}

func TestABoxShowsEachKeyAtOnce(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("i")
	typed := ""
	for _, r := range "N1?q" {
		d.update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
		typed += string(r)
		if !d.shows("[" + typed) {
			t.Fatalf("%s is not shown yet:\n%s", typed, d.app.View())
		}
	}
	d.until("the run's end", func() bool { return !d.app.keys.running })
	d.scan("?")
	d.see("Help: Inspect")
}

func TestKeysAsWindowsGivesThem(t *testing.T) {
	d := drive(t, Config{})
	d.app.clipboard = func() (string, error) { return "Hangar 3\r\n", nil }
	d.press("esc", "s", "s")
	d.update(tea.KeyMsg{Type: tea.KeyCtrlV})
	d.see("[Hangar 3")
	// Ctrl goes down, and then S.
	d.update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{0}})
	d.update(tea.KeyMsg{Type: tea.KeyCtrlS})
	d.see("saved")
	d.press("esc")
	d.see("beaconbench Hangar 3")
	d.press("i")
	d.fill("new-battery", "")
	d.scan(" ")
	d.see("<yes")
}

func TestTheShopIsAskedItsNameAtTheFirstRecord(t *testing.T) {
	d := drive(t, Config{})
	d.see("No cable")
	d.press("end", "up", "enter")
	d.seeDevices(shop.Devices{Programmer: "guided", Tester: "typed"})
	d.press("v", "down", publishedID, "enter")
	d.see("Whose name goes on")
	d.press("Hangar 3", "enter", "Dana", "enter", "AME", "enter", "M123", "enter")
	d.see("Message or ID")
	d.press(publishedBurst, "enter")
	d.sign()
	if r := d.records()[0]; r.Technician != "Dana" || r.Licence() != "AME M123" || r.Shop.Name != "Hangar 3" {
		t.Error("the first record lacks the name")
	}
}
