package report

import (
	"embed"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"beaconbench/internal/text/tomlfile"
)

//go:embed words.toml
var builtIn embed.FS

// A wordList is written as one text, with spaces between.
type wordList map[string]bool

func (w *wordList) UnmarshalText(text []byte) error {
	*w = wordList{}
	for word := range strings.FieldsSeq(string(text)) {
		(*w)[word] = true
	}
	return nil
}

func (w wordList) hasAny(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return w[word] })
}

type vocabulary struct {
	Neutral  wordList          `toml:"neutral"`
	Limit    wordList          `toml:"limit"`
	Column   wordList          `toml:"column"`
	Radiated wordList          `toml:"radiated"`
	Cabled   wordList          `toml:"cabled"`
	Passed   wordList          `toml:"passed"`
	Failed   wordList          `toml:"failed"`
	SelfTest wordList          `toml:"self_test"`
	Live     wordList          `toml:"live"`
	Readings map[kind][]string `toml:"readings"`

	// kinds has each label of Readings, with its words in order.
	kinds map[string]kind
}

var known = sync.OnceValue(func() *vocabulary {
	v := &vocabulary{kinds: map[string]kind{}}
	if _, err := tomlfile.ReadFS(builtIn, "words.toml", v); err != nil {
		panic(err) // Every test reads it.
	}
	for k, labels := range v.Readings {
		for _, label := range labels {
			v.kinds[inOrder(wordsOf(label))] = k
		}
	}
	return v
})

func inOrder(words []string) string {
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(words))), " ")
}

var (
	wordPattern = regexp.MustCompile(`\p{L}+|\d+(?:[.,]\d+)?`)
	camelHump   = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu}\p{Ll})`)
)

// wordsOf returns the words and numbers of a text, in lower case and without accents.
func wordsOf(text string) []string {
	text = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) || r == '\'' || r == '’' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(camelHump.ReplaceAllString(text, "$1 $2")))
	return wordPattern.FindAllString(text, -1)
}

// A band is one on which a beacon sends, in MHz. The zero band is not known.
type band string

const (
	band406 band = "406"
	band121 band = "121.5"
	band243 band = "243"
	// otherBand is that of something else, such as AIS, or of a label that names two.
	otherBand band = "other"
)

var bandWords = map[string]band{
	"406": band406, "406.0": band406, "406,0": band406, "121": band121, "121.5": band121, "121,5": band121, "vhf": band121,
	"243": band243, "243.0": band243, "243,0": band243, "ais": otherBand, "gps": otherBand, "gnss": otherBand,
}

func isHomer(word string) bool { return word == "homer" || word == "homing" }

func bandOf(words []string) band {
	var found band
	for _, word := range words {
		switch b := bandWords[word]; {
		case b == "" || b == found:
		case found == "":
			found = b
		default:
			return otherBand
		}
	}
	if found == "" && slices.ContainsFunc(words, isHomer) {
		return band121
	}
	return found
}

// bandAt returns the band in which a frequency lies.
func bandAt(hertz float64) band {
	for b, mhz := range map[band]float64{band406: 406.05, band121: 121.5, band243: 243} {
		if hertz > (mhz-0.25)*1e6 && hertz < (mhz+0.25)*1e6 {
			return b
		}
	}
	return ""
}

// telling returns the words that say what is measured.
func telling(words []string) []string {
	v := known()
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return v.Neutral[word] || v.Radiated[word] || v.Cabled[word] || bandWords[word] != "" || isHomer(word)
	})
}

func throughAir(words []string) bool {
	return known().Radiated.hasAny(words) && !known().Cabled.hasAny(words)
}
