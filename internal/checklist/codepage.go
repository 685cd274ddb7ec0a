package checklist

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// decode returns data as text. If it is not UTF-8, page names the Windows code
// page that was guessed. Keys and answers are ASCII, so only a note can suffer.
func decode(data []byte) (text, page string) {
	if utf8.Valid(data) {
		return string(data), ""
	}
	guess := guessPage(data)
	decoded, _ := guess.NewDecoder().Bytes(data) // A code page gives some character for every byte.
	return string(decoded), guess.String()
}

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
