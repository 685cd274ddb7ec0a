package textfile

import (
	"slices"
	"strings"
	"testing"
)

func TestLinesGoOnAfterAnEndlessOne(t *testing.T) {
	lines := NewLines(strings.NewReader("one\r" + strings.Repeat("x", 300_000) + "\r\n\xc0\xa0B\n\nlast"))
	var got []string
	for lines.Next() {
		text, err := lines.Text()
		if err != nil {
			text = "error"
		}
		got = append(got, text)
	}
	if want := []string{"one", "error", "А\u00a0B", "", "last"}; !slices.Equal(got, want) || lines.Err() != nil {
		t.Errorf("got %q, %v; want %q", got, lines.Err(), want)
	}
}
