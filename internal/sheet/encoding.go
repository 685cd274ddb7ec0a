package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"beaconbench/internal/textfile"
)

// A page is a Windows code page, with the letters beyond ASCII that are common in it.
type page struct {
	name    string
	charmap *charmap.Charmap
	common  string
	latin   bool
}

// pages are in the order that settles a tie.
var pages = []page{
	{"1252", charmap.Windows1252, "àáâãäåæçèéêëíîïñóôõöøùúüß", true},
	{"1250", charmap.Windows1250, "áäéíóöúüýąćčďęěłńňőřśšťůűźżžăşţ", true},
	{"1255", charmap.Windows1255, "אבגדהוזחטיךכלםמןנסעףפץצקרשת", false},
	{"1251", charmap.Windows1251, "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє", false},
}

var pagePrefixes = strings.NewReplacer("windows", "", "win", "", "cp", "", "-", "", "_", "", " ", "")

// decode returns data as UTF-8. A byte order mark outranks the encoding named.
func decode(data []byte, encoding string) (text string, warnings []string, err error) {
	name := pagePrefixes.Replace(strings.ToLower(encoding))
	var named *page
	for i := range pages {
		if pages[i].name == name {
			named = &pages[i]
		}
	}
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
		return named.decode(text), nil, nil
	case name != "":
		return "", nil, fmt.Errorf("the file is not in %s. Name its code page with --encoding: 1250, 1251, 1252 or 1255", encoding)
	}
	if mostlyUTF8(text) {
		row := 1 + strings.Count(text[:strings.IndexRune(text, utf8.RuneError)], "\n")
		return strings.ToValidUTF8(text, "\ufffd"), []string{fmt.Sprintf("The file is UTF-8 but for some bytes, first in line %d, which are shown as \ufffd. Type those cells again", row)}, nil
	}
	guess, sample := guessPage(text)
	if sample != "" {
		warnings = []string{fmt.Sprintf("The file is not UTF-8, and was read as Windows-%s, which gives %q. If that is wrong, give --encoding 1250, 1251, 1252 or 1255", guess.name, sample)}
	}
	return guess.decode(text), warnings, nil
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

func (p *page) decode(text string) string {
	var b strings.Builder
	b.Grow(len(text))
	for i := range len(text) {
		b.WriteRune(p.charmap.DecodeByte(text[i]))
	}
	return b.String()
}

// guessPage returns the page in which the words look best, and one of them. There
// is none if all the pages agree, as they do on dashes and quotation marks.
func guessPage(text string) (best *page, sample string) {
	const enough, longest = 500, 40
	var words []string
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < 'A' }) {
		word = word[:min(len(word), longest)]
		if !utf8.ValidString(word) && !agreed(word) {
			if words = append(words, word); len(words) == enough {
				break
			}
		}
	}
	if len(words) == 0 {
		return &pages[0], ""
	}
	most := 0
	for i := range pages {
		score := 0
		for _, word := range words {
			score += pages[i].score(pages[i].decode(word))
		}
		if best == nil || score > most {
			best, most = &pages[i], score
		}
	}
	return best, best.decode(words[0])
}

func agreed(word string) bool {
	for i := range pages {
		if pages[i].decode(word) != pages[0].decode(word) {
			return false
		}
	}
	return true
}

// score counts a word's common letters. A Latin word has some ASCII in it and
// no other has any, and a Hebrew one has its final letters only at the end.
func (p *page) score(word string) (score int) {
	if strings.ContainsFunc(word, func(r rune) bool { return r <= unicode.MaxASCII }) != p.latin {
		return 0
	}
	for i, r := range word {
		switch {
		case strings.ContainsRune("ךםןףץ", r) && i+utf8.RuneLen(r) < len(word):
			score--
		case strings.ContainsRune(p.common, unicode.ToLower(r)):
			score++
		}
	}
	return score
}
