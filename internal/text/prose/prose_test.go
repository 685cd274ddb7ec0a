package prose_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"beaconbench/internal/text/prose"
)

func asFlag(m prose.Mention) string { return strings.TrimSpace("--" + m.Field + " " + m.Value) }

func TestOnlyAFormatMentionsFields(t *testing.T) {
	advice := prose.Errorf("%q is cut short: %w. Give ‹rate %d›", "‹mark›.wav", io.ErrUnexpectedEOF, 48000)
	const worded = `"‹mark›.wav" is cut short: unexpected EOF. Give --rate 48000`
	for want, text := range map[string]prose.Text{
		"Aéroclub ‹les ailes›":       prose.Plain("Aéroclub ‹les ailes›"),
		"‹owner› is not --owner":     prose.Sprintf("%s is not ‹owner›", "‹owner›"),
		"drop --tac":                 prose.Sprintf("drop %s", prose.Field("tac")),
		"open ‹tac›: EOF":            prose.Of(fmt.Errorf("open %s: %w", "‹tac›", io.EOF)),
		worded:                       prose.Of(advice),
		"‹gps›: " + worded + " (ok)": prose.Of(fmt.Errorf("%s: %w (ok)", "‹gps›", advice)),
		"‹gps›\n" + worded:           prose.Of(errors.Join(errors.New("‹gps›"), advice)),
		"so " + worded:               prose.Sprintf("so %v", advice),
	} {
		if got := text.Worded(asFlag); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if !errors.Is(advice, io.ErrUnexpectedEOF) {
		t.Error("the cause is lost")
	}
}

func FuzzStoredTextComesBackAsItWas(f *testing.F) {
	for _, typed := range []string{"", "‹mark›", "‹les ailes›", "‹\u2060mark›", "‹‹", "›", "‹"} {
		f.Add(typed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		typed = strings.ToValidUTF8(typed, "?")
		stored, err := json.Marshal(prose.Sprintf("%s‹mark›%s", typed, typed))
		var read prose.Text
		if err := errors.Join(err, json.Unmarshal(stored, &read)); err != nil {
			t.Fatal(err)
		}
		if got, want := read.Worded(asFlag), typed+"--mark"+typed; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestASentenceKeepsTheCaseOfAName(t *testing.T) {
	for text, want := range map[string]string{
		"the tester failed":         "The tester failed.",
		"no burst came.":            "No burst came.",
		"rtl_tcp is not installed":  "rtl_tcp is not installed.",
		"capture is a folder":       "capture is a folder.",
		"/dev/ttyUSB0 is not there": "/dev/ttyUSB0 is not there.",
	} {
		if got := prose.Plain(text).Sentence().String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPaperLeavesAdviceOut(t *testing.T) {
	for want, text := range map[string]prose.Text{
		"It has expired. Replace it.":     prose.Sprintf("It has expired. Replace it. Or give ‹battery-expiry›."),
		"It is coded with 265.":           prose.Sprintf("It is coded with 265; ‹country› picks another"),
		"the rules IL would refuse it.":   prose.Sprintf("‹rules IL› would refuse it. Give ‹gps›"),
		"It failed. The note is ‹worn›. ": prose.Sprintf("It failed. The note is %s. ", "‹worn›"),
	} {
		if got := text.WithoutAdvice().Worded(prose.OnPaper); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFieldsThatGoTogether(t *testing.T) {
	box := prose.InPlace(func(field string) string { return "the " + field + " box" })
	got := prose.Sprintf("Give ‹tac 300› ‹serial›; or ‹mark›").Worded(box)
	if want := "Give 300 in the tac box with the serial box; or the mark box"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
