package tables

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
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
