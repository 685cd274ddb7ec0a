package tui

import (
	"os"
	"testing"
)

func TestFromACustomerListToARemovalAndAClosing(t *testing.T) {
	t.Chdir(t.TempDir())
	list := "Tail;Customer;Phone;ELT S/N;Battery expiry\nN123AB;Ann Lee;555-0100;A1;2041-05\n"
	if err := os.WriteFile("customers.csv", []byte(list), 0o600); err != nil {
		t.Fatal(err)
	}
	d := drive(t, Config{Demo: true})
	d.press("a")
	d.see("No aircraft is known yet")
	d.press("ctrl+o", "customers.csv", "enter")
	d.see("Added: 1")
	d.press("esc", "a1")
	d.see("on N123AB")
	d.press("enter")
	d.see("Ann Lee", "battery 2041-05-31")
	d.press("x")
	d.see("[A1")
	d.fill("reason", "repair")
	d.press("enter")
	d.see("RECORDED", "ELT due back")
	d.press("esc")
	d.see("No fixed ELT")
	d.press("c", "moved away", "ctrl+s")
	d.see("Closed moved away")
}
