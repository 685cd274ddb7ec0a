package layout

import (
	"slices"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// arabicForms has, for each letter and each ligature of lam and alef, its
// presentation forms in Unicode's order: isolated, final, initial, medial.
var arabicForms = sync.OnceValue(func() map[string][]rune {
	forms := map[string][]rune{}
	for _, span := range [][2]rune{{0xFE80, 0xFEFC}, {0xFB50, 0xFBB1}, {0xFBD3, 0xFBE7}, {0xFBFC, 0xFBFF}} {
		for r := span[0]; r <= span[1]; r++ {
			letter := norm.NFKC.String(string(r))
			forms[letter] = append(forms[letter], r)
		}
	}
	// The tatweel only joins.
	forms["ـ"] = []rune("ــــ")
	return forms
})

// joined gives each Arabic letter the form that its neighbours call for.
func joined(chars []rune) []rune {
	if !slices.ContainsFunc(chars, func(r rune) bool { return unicode.Is(unicode.Arabic, r) }) {
		return chars
	}
	const final, initial = 1, 2
	var out []rune
	// open is the letter before, if that can join forwards, and form the form that it has so far.
	var open []rune
	var at, form int
	for i := 0; i < len(chars); i++ {
		forms := arabicForms()[string(chars[i])]
		if ligature := arabicForms()[string(chars[i:min(i+2, len(chars))])]; ligature != nil && i+1 < len(chars) {
			forms, i = ligature, i+1
		}
		if forms == nil {
			// A vowel mark parts no letters.
			if out = append(out, chars[i]); !unicode.Is(unicode.Mn, chars[i]) {
				open = nil
			}
			continue
		}
		if open != nil && len(forms) > final {
			out[at], form = open[form+initial], final
		} else {
			form = 0
		}
		if at, open, out = len(out), nil, append(out, forms[form]); len(forms) > final+initial {
			open = forms
		}
	}
	return out
}
