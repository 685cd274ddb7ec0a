package printable

import "testing"

func TestControlsNeverGetThrough(t *testing.T) {
	const hostile = "Łódź\x1b[2J\u009b\x9b\u202e\r\nשלום\t"
	if got, want := Line(hostile), "Łódź�[2J���  שלום "; got != want {
		t.Errorf("Line = %q, want %q", got, want)
	}
	if got, want := Text(hostile), "Łódź�[2J��� \nשלום\t"; got != want {
		t.Errorf("Text = %q, want %q", got, want)
	}
}
