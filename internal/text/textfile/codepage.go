package textfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A Page is a Windows code page, with the letters beyond ASCII that are common in it.
type Page struct {
	Name    string
	charmap *charmap.Charmap
	common  string
	latin   bool
}

// pages are in the order that settles a tie.
var pages = []Page{
	{"1252", charmap.Windows1252, "àáâãäåæçèéêëíîïñóôõöøùúüß", true},
	{"1250", charmap.Windows1250, "áäéíóöúüýąćčďęěłńňőřśšťůűźżžăşţ", true},
	{"1255", charmap.Windows1255, "אבגדהוזחטיךכלםמןנסעףפץצקרשת", false},
	{"1251", charmap.Windows1251, "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє", false},
}

var pagePrefixes = strings.NewReplacer("windows", "", "win", "", "cp", "", "-", "", "_", "", " ", "")

// PageNamed returns the page with a name such as 1250 or windows-1250, or nil.
func PageNamed(name string) *Page {
	name = pagePrefixes.Replace(strings.ToLower(name))
	for i := range pages {
		if pages[i].Name == name {
			return &pages[i]
		}
	}
	return nil
}

// Decode returns text, which is in the page, as UTF-8.
func (p *Page) Decode(text string) string {
	var b strings.Builder
	b.Grow(len(text))
	for i := range len(text) {
		b.WriteRune(p.charmap.DecodeByte(text[i]))
	}
	return b.String()
}

// GuessPage returns the page in which the words look best, and one of them. There
// is none if all the pages agree, as they do on dashes and quotation marks.
func GuessPage(text string) (best *Page, sample string) {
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
			score += pages[i].score(pages[i].Decode(word))
		}
		if best == nil || score > most {
			best, most = &pages[i], score
		}
	}
	return best, best.Decode(words[0])
}

func agreed(word string) bool {
	for i := range pages {
		if pages[i].Decode(word) != pages[0].Decode(word) {
			return false
		}
	}
	return true
}

// score counts a word's common letters. A Latin word has some ASCII in it and
// no other has any, and a Hebrew one has its final letters only at the end.
func (p *Page) score(word string) (score int) {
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
