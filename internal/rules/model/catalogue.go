package model

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"beaconbench/frame"
	"beaconbench/internal/text/tomlfile"
)

//go:embed models/*.toml
var builtIn embed.FS

// A family is one file.
type family struct {
	Maker string `toml:"maker"`
	// Also are other names for the maker.
	Also   []string `toml:"also"`
	Models []Model  `toml:"model"`
	Facts
}

// A Catalogue is some models. The zero Catalogue knows none.
type Catalogue []*Model

var given = sync.OnceValue(func() Catalogue {
	var all Catalogue
	names, _ := fs.Glob(builtIn, "models/*.toml")
	for _, name := range names {
		var f family
		file, err := tomlfile.ReadFS(builtIn, name, &f)
		if err = errors.Join(err, f.check(file)); err != nil {
			panic(err) // The tests read every one.
		}
		all = append(all, f.models(path.Base(name), "")...)
	}
	return all
})

// Load returns the built-in models with those of a data folder. A shop's file replaces a built-in one of the
// same name, and its model one of the same name. With an error, it returns all that could be read.
func Load(data string) (Catalogue, error) {
	all := slices.Clone(given())
	dir := filepath.Join(data, "models")
	entries, _ := os.ReadDir(dir) // Most shops have no such folder.
	var mistakes []error
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if !strings.HasSuffix(name, ".toml") || entry.IsDir() || strings.HasPrefix(name, ".") {
			continue
		}
		var f family
		file, err := tomlfile.ReadFile(filepath.Join(dir, entry.Name()), &f)
		if err == nil {
			err = f.check(file)
		}
		if err != nil {
			mistakes = append(mistakes, err)
			continue
		}
		own := f.models(name, filepath.Join(dir, entry.Name()))
		all = slices.DeleteFunc(all, func(m *Model) bool {
			return m.family == name || slices.ContainsFunc(own, func(o *Model) bool { return fold(o.Title()) == fold(m.Title()) })
		})
		all = append(all, own...)
	}
	return all, errors.Join(mistakes...)
}

// models gives each model of the family the facts that hold for it.
func (f *family) models(name, file string) Catalogue {
	var all Catalogue
	for _, m := range f.Models {
		m.Maker, m.File, m.family, m.makerNames = f.Maker, file, name, append([]string{f.Maker}, f.Also...)
		m.Facts = Facts{
			Signals:    holding(f.Signals, m.Name, func(s *Signal) *Source { return &s.Source }),
			Limits:     holding(f.Limits, m.Name, func(l *Limit) *Source { return &l.Source }),
			Directives: holding(f.Directives, m.Name, func(d *Directive) *Source { return &d.Source }),
			Notes:      holding(f.Notes, m.Name, func(n *Note) *Source { return &n.Source }),
		}
		if test := f.SelfTest; test.settle(m.Name) {
			m.SelfTest = test
		}
		all = append(all, &m)
	}
	return all
}

func holding[Fact any](facts []Fact, model string, source func(*Fact) *Source) []Fact {
	var kept []Fact
	for _, fact := range facts {
		if source(&fact).settle(model) {
			kept = append(kept, fact)
		}
	}
	return kept
}

// settle makes a family's source one model's, and reports whether its fact holds for that.
func (s *Source) settle(model string) bool {
	s.Unconfirmed = s.ConfirmedFor != nil && !slices.Contains(s.ConfirmedFor, model)
	return s.Models == nil || slices.Contains(s.Models, model)
}

// fold keeps the letters, digits and wildcards of a name, in lower case.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '*' {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Named returns the model that a technician means by a maker and a model, or nil if none or several could be meant.
// Other words may stand beside its name, so the longest run of words that names one counts.
func (c Catalogue) Named(maker, name string) *Model {
	const mostWords = 8
	var found Catalogue
	words := strings.Fields(name)
	for length := min(len(words), mostWords); length > 0 && found == nil; length-- {
		for _, m := range c {
			for from := 0; from+length <= min(len(words), mostWords); from++ {
				before := strings.Join(words[:from], " ")
				if m.answersTo(maker+before, strings.Join(words[from:from+length], " ")) && !slices.Contains(found, m) {
					found = append(found, m)
				}
			}
		}
	}
	// A shop's own model comes before a built-in one that has its name as another.
	if own := slices.DeleteFunc(slices.Clone(found), func(m *Model) bool { return m.File == "" }); len(own) > 0 {
		found = own
	}
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

// padding is what people add to a model's name, or leave out once they have named its maker.
var padding = regexp.MustCompile(`^(elt|406|pn)+|(elt|series)$`)

func (m *Model) answersTo(maker, name string) bool {
	text, madeBy := fold(name), false
	// The longer of two names may hold the shorter.
	for _, one := range slices.SortedFunc(slices.Values(m.makerNames), func(a, b string) int { return len(b) - len(a) }) {
		rest, named := strings.CutPrefix(text, fold(one))
		text, madeBy = rest, madeBy || named || strings.Contains(fold(maker), fold(one))
	}
	text = strings.TrimPrefix(text, fold(m.Maker))
	bare := padding.ReplaceAllString(text, "")
	for _, known := range slices.Concat([]string{m.Name}, m.Also, m.Parts) {
		matches := func(pattern, text string) bool {
			is, _ := path.Match(pattern, text) // A folded pattern has nothing that could be malformed.
			return is && text != ""
		}
		// A short number, or two letters, could be any maker's.
		const leastAlone = 5
		pattern := fold(known)
		switch {
		case !madeBy && strings.Trim(pattern, "0123456789") == "" && len(pattern) < leastAlone:
		case matches(pattern, text), matches(pattern, bare), madeBy && matches(padding.ReplaceAllString(pattern, ""), bare):
			return true
		}
	}
	return false
}

// Approved returns the models that have any of some TACs.
func (c Catalogue) Approved(tacs ...frame.TAC) Catalogue {
	return slices.DeleteFunc(slices.Clone(c), func(m *Model) bool {
		return !slices.ContainsFunc(m.TACs, func(tac frame.TAC) bool { return slices.Contains(tacs, tac) })
	})
}

// Search returns the model that text names, or else all whose maker, name, part number, TAC or directive holds it.
func (c Catalogue) Search(text string) Catalogue {
	if m := c.Named("", text); m != nil {
		return Catalogue{m}
	}
	return slices.DeleteFunc(slices.Clone(c), func(m *Model) bool {
		words := slices.Concat([]string{m.Title(), m.Battery.Part}, m.makerNames, m.Also, m.Parts)
		for _, d := range m.Directives {
			words = append(words, d.Name)
		}
		byTAC := slices.Contains(m.tacs(), strings.TrimPrefix(fold(text), "tac"))
		return !byTAC && !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(fold(word), fold(text)) })
	})
}

// Titles names the models, as in "Artex ME406, ME406HM or ME406P".
func (c Catalogue) Titles() string {
	names := make([]string, len(c))
	for i, m := range c {
		names[i] = m.Name
		if i == 0 || m.Maker != c[i-1].Maker {
			names[i] = m.Title()
		}
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}
