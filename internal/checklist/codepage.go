package checklist

import (
	"bytes"

	"golang.org/x/text/encoding/charmap"
)

// guessPage returns the Windows code page that data is most likely in, if it is
// not UTF-8. Keys and answers are ASCII, so a wrong guess can harm only a note.
func guessPage(data []byte) *charmap.Charmap {
	// In all of these pages the letters beyond ASCII are mostly from here up.
	const firstLetter = 0xC0
	var letters, inRuns int
	hebrew, polish := true, false
	for i, c := range data {
		polish = polish || bytes.IndexByte([]byte("\x8c\x8f\x9c\x9f\xa5\xaf\xb3\xb9\xbf"), c) >= 0
		if c < firstLetter {
			continue
		}
		letters++
		followed := i+1 < len(data) && data[i+1] >= firstLetter
		if followed {
			inRuns++
		}
		// Hebrew has 27 letters, of which five stand only at the end of a word.
		final := bytes.IndexByte([]byte("\xea\xed\xef\xf3\xf5"), c) >= 0
		hebrew = hebrew && c >= 0xE0 && c <= 0xFA && (!final || !followed)
	}
	switch wholeWords := 2*inRuns > letters; {
	case wholeWords && hebrew:
		return charmap.Windows1255
	case wholeWords:
		return charmap.Windows1251
	case polish:
		return charmap.Windows1250
	}
	return charmap.Windows1252
}
