package national

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"beaconbench/frame"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/tomlfile"
)

//go:embed rules/*.toml
var builtIn embed.FS

// A Book finds countries' rules, reading each file on first use. It is safe for
// concurrent use.
type Book struct {
	dir   string
	mu    sync.Mutex
	cache map[string]*Rules
}

// NewBook returns the built-in rules, overridden by any files named like
// SE.toml in dir. dir may be empty, or not exist.
func NewBook(dir string) *Book { return &Book{dir: dir, cache: map[string]*Rules{}} }

// plain returns the rules of C/S T.001 alone, for the given country codes.
func plain(iso, name string, codes []frame.Country) *Rules {
	return &Rules{ISO: iso, Name: name, Source: "C/S T.001 Issue 4 Revision 12", Date: "October 2024", Certainty: Plain, Countries: codes}
}

// None is C/S T.001 alone, in no country.
var None = plain("", "C/S T.001", nil)

// SecondGeneration is the standard that takes the place of [None] as the source of such a code.
var SecondGeneration = &Rules{Name: "C/S T.018", Source: "C/S T.018 Issue 1 Revision 12", Date: "October 2024", Certainty: Plain}

// Of returns the rules of the country with the given upper-case ISO letters.
// The result is shared, and must not be changed.
func (b *Book) Of(iso string) (*Rules, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if r, ok := b.cache[iso]; ok {
		return r, nil
	}
	r, err := b.load(iso)
	if err == nil {
		b.cache[iso] = r
	}
	return r, err
}

// Named is [Book.Of] for a country as people type it: SE, SWE or Sweden.
func (b *Book) Named(name string) (*Rules, error) {
	iso := strings.ToUpper(strings.TrimSpace(name))
	if len(iso) != 2 || iso == "UK" {
		iso = tables.ISOOf(name)
	}
	if len(iso) != 2 || strings.Trim(iso, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != "" {
		return nil, fmt.Errorf("%q is not the name or the ISO letters of a country, such as Sweden, SE or USA", name)
	}
	return b.Of(iso)
}

// Holding returns the rules of the country that holds a code, or [None].
func (b *Book) Holding(code frame.Country) (*Rules, error) {
	holder := tables.CountryOf(int(code))
	if holder.Code == 0 {
		return None, nil
	}
	if state, err := b.Of(holder.State); err != nil || slices.Contains(state.Countries, code) {
		return state, err
	}
	return b.Of(holder.ISO[0])
}

// Listed returns the ISO letters of every country that has a file.
func (b *Book) Listed() []string {
	var listed []string
	own, _ := fs.ReadDir(builtIn, "rules")
	shop, _ := os.ReadDir(b.dir)
	for _, entry := range append(own, shop...) {
		if iso, ok := isoOf(entry.Name()); ok {
			listed = append(listed, iso)
		}
	}
	slices.Sort(listed)
	return slices.Compact(listed)
}

func isoOf(file string) (string, bool) {
	iso, ok := strings.CutSuffix(strings.ToUpper(file), ".TOML")
	return iso, ok && len(iso) == 2
}

func (b *Book) load(iso string) (*Rules, error) {
	r := &Rules{ISO: iso}
	shop, err := os.ReadDir(b.dir)
	if err != nil && b.dir != "" && !errors.Is(err, fs.ErrNotExist) {
		if info, statErr := os.Stat(b.dir); statErr == nil && info.IsDir() {
			return nil, fmt.Errorf("the shop's rules cannot be read: %w", err)
		}
	}
	for _, entry := range shop {
		if named, ok := isoOf(entry.Name()); ok && named == iso {
			r.File = filepath.Join(b.dir, entry.Name())
		}
	}
	var file tomlfile.File
	if r.File != "" {
		file, err = tomlfile.ReadFile(r.File, r)
	} else if file, err = tomlfile.ReadFS(builtIn, "rules/"+iso+".toml", r); errors.Is(err, fs.ErrNotExist) {
		return withoutFile(iso)
	}
	if err != nil {
		return nil, err
	}
	if len(r.Countries) == 0 {
		r.Countries, _ = codesOf(iso)
	}
	return r, r.check(file)
}

func withoutFile(iso string) (*Rules, error) {
	codes, name := codesOf(iso)
	if len(codes) == 0 {
		return nil, prose.Errorf("no country with the ISO letters %q has a country code. Enter letters such as US or SE, or use ‹country› to enter the code", iso)
	}
	return plain(iso, name, codes), nil
}

// codesOf returns a country's codes, lowest first, except that mainland
// Portugal's comes before those of its islands.
func codesOf(iso string) (codes []frame.Country, name string) {
	held := tables.CountriesOf(iso)
	const portugal = 263
	if i := slices.IndexFunc(held, func(c tables.Country) bool { return c.Code == portugal }); i > 0 {
		held[0], held[i] = held[i], held[0]
	}
	for _, c := range held {
		codes = append(codes, frame.Country(c.Code))
	}
	if len(held) > 0 {
		name = held[0].Name
	}
	return codes, name
}
