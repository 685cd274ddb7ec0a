package main

import (
	"strings"
	"testing"
)

func TestManPage(t *testing.T) {
	var page, complaints strings.Builder
	a := newApp(strings.NewReader(""), &page, &complaints)
	if code := run(t.Context(), a, []string{"man", "--data", t.TempDir()}); code != exitPass {
		t.Fatalf("%v: %s", code, &complaints)
	}
	for _, want := range []string{".TH BEACONBENCH 1", "\n.SS beaconbench program", "\n.SS beaconbench records check", `\fB\-\-data\fR \fIDIR\fR`} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

// The escapes are those of groff_man_style(7).
func TestRoff(t *testing.T) {
	got, want := roff(".deb --x\n.so 'C:\\a'"), `\&.deb \-\-x`+"\n"+`\&.so \(aqC:\ea\(aq`
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
