package tables

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
)

// A Country is the holder of one country code. Many states hold several.
type Country struct {
	Code  int
	ISO   []string // one code, unless territories share it
	Name  string
	State string // the ISO letters of the state that answers for it
}

//go:embed countries.tsv
var countriesTable string

var countries = sync.OnceValue(func() *[1024]Country {
	var all [1024]Country
	for row := range rows(countriesTable) {
		code := number(row[0], 10)
		all[code] = Country{code, strings.Split(row[1], ","), row[2], row[3]}
	}
	return &all
})

// CountryOf returns the holder of a code, or the zero Country if it has none.
func CountryOf(code int) Country {
	if all := countries(); code >= 0 && code < len(all) {
		return all[code]
	}
	return Country{}
}

// CountriesOf returns the codes held under the ISO letters, lowest first.
func CountriesOf(iso string) []Country {
	var held []Country
	for _, c := range countries() {
		if slices.Contains(c.ISO, iso) {
			held = append(held, c)
		}
	}
	return held
}

// Serves reports whether a craft of the country with the given ISO letters may
// have this code: its own, or that of a territory with no register of its own.
func (c Country) Serves(iso string) bool {
	own := func(r Register) bool {
		return slices.ContainsFunc(r.ISO, func(letters string) bool { return slices.Contains(c.ISO, letters) }) && !slices.Contains(r.ISO, iso)
	}
	return slices.Contains(c.ISO, iso) || c.State == iso && !slices.ContainsFunc(RegistersIn(c), own)
}

// ISOOf returns the two ISO letters of a country that is given by its three or by its name, or "".
func ISOOf(name string) string {
	fold := func(text string) string {
		return strings.ToUpper(strings.Join(strings.Fields(strings.ReplaceAll(text, ".", "")), " "))
	}
	name = strings.TrimPrefix(fold(name), "THE ")
	if iso := everyday[name]; iso != "" {
		return iso
	}
	if region, err := language.ParseRegion(name); err == nil && len(name) <= 3 && strings.Trim(name, "0123456789") != "" {
		return region.String()
	}
	for _, c := range countries() {
		if c.Code != 0 && fold(c.Name) == name {
			return c.ISO[0]
		}
	}
	return ""
}

// everyday are names that the table does not have.
var everyday = map[string]string{
	"UK": "GB", "GREAT BRITAIN": "GB", "BRITAIN": "GB", "UNITED STATES OF AMERICA": "US", "AMERICA": "US", "RUSSIA": "RU", "HOLLAND": "NL",
	"TURKEY": "TR", "CZECH REPUBLIC": "CZ", "UAE": "AE", "KOREA": "KR", "SOUTH KOREA": "KR", "VIETNAM": "VN", "IVORY COAST": "CI",
}
