package printable

import (
	"bytes"
	"encoding/json"
	"fmt"
	"unicode/utf8"
)

// JSON returns v as one line with its line end, in which all that could act on
// a terminal is escaped, and nothing else is.
func JSON[T any](v T) ([]byte, error) {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		return nil, err
	}
	acts := func(r rune) bool { return r > '~' && Acts(r) }
	if !bytes.ContainsFunc(line.Bytes(), acts) {
		return line.Bytes(), nil
	}
	var escaped []byte
	for _, r := range line.String() {
		if acts(r) {
			escaped = fmt.Appendf(escaped, `\u%04x`, r)
		} else {
			escaped = utf8.AppendRune(escaped, r)
		}
	}
	return escaped, nil
}
