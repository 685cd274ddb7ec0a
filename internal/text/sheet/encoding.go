package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"beaconbench/internal/text/textfile"
)

// decode returns data as UTF-8. A byte order mark outranks the encoding named.
func decode(data []byte, encoding string) (text string, warnings []string, err error) {
	name, named := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(encoding)), textfile.PageNamed(encoding)
	if named == nil && name != "" && name != "utf8" && !strings.HasPrefix(name, "utf16") {
		return "", nil, fmt.Errorf("encoding %q is not one of: utf-8, utf-16, 1250, 1251, 1252, 1255", encoding)
	}
	var b strings.Builder
	b.Grow(len(data))
	if _, err := io.Copy(&b, textfile.NewReader(bytes.NewReader(data))); err != nil {
		return "", nil, err
	}
	text = b.String()
	switch marked := text != string(data); {
	case strings.Contains(text, "\x00"):
		return "", nil, errors.New("this is neither text nor an XLSX workbook. Save the list as CSV UTF-8 or XLSX")
	case utf8.ValidString(text) && (named == nil || marked):
		return text, nil, nil
	case named != nil:
		return named.Decode(text), nil, nil
	case name != "":
		return "", nil, fmt.Errorf("the file is not in %s. Name its code page with ‹encoding›: 1250, 1251, 1252 or 1255", encoding)
	}
	if mostlyUTF8(text) {
		row := 1 + strings.Count(text[:strings.IndexRune(text, utf8.RuneError)], "\n")
		return strings.ToValidUTF8(text, "\ufffd"), []string{fmt.Sprintf("The file is UTF-8 but for some bytes, first in line %d, which are shown as \ufffd. Type those cells again", row)}, nil
	}
	guess, sample := textfile.GuessPage(text)
	if sample != "" {
		warnings = []string{fmt.Sprintf("The file is not UTF-8, and was read as Windows-%s, which gives %q. If that is wrong, give ‹encoding› 1250, 1251, 1252 or 1255", guess.Name, sample)}
	}
	return guess.Decode(text), warnings, nil
}

// mostlyUTF8 tells UTF-8 with stray bytes from a code page, which makes valid UTF-8 only by chance.
func mostlyUTF8(text string) bool {
	lead := 0
	for _, r := range text {
		if r == utf8.RuneError {
			lead--
		} else if r > unicode.MaxASCII {
			lead++
		}
	}
	return lead > 0
}
