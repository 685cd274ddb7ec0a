package logbook

import (
	"database/sql/driver"
	"encoding/json"
	"slices"
	"strings"

	"modernc.org/sqlite"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// holds returns the condition that some of a record's JSON keys have a text in them.
func holds(keys ...string) string {
	paths := make([]string, len(keys))
	for i, key := range keys {
		paths[i] = "'$.signed.record." + key + "'"
	}
	// With two paths or more, SQLite gives a JSON array. An entry that is damaged matches, and so is reported.
	return `(SELECT iif(json_valid(entry), has_name(json_extract(entry, '$.none', ` + strings.Join(paths, ", ") + `), ?), 1)
		FROM entries WHERE entries.number = records.number)`
}

func init() { sqlite.MustRegisterDeterministicScalarFunction("has_name", 2, hasName) }

// hasName is the SQL function that looks for a key in a JSON array of names and instruments.
func hasName(_ *sqlite.FunctionContext, args []driver.Value) (driver.Value, error) {
	array, _ := args[0].(string)
	key, _ := args[1].(string)
	var names []searchedName
	if err := json.Unmarshal([]byte(array), &names); err != nil {
		return false, nil //nolint:nilerr // what is not a name holds none
	}
	var all strings.Builder
	for _, name := range names {
		all.WriteString(string(name))
	}
	return strings.Contains(prose.Key(all.String()), key), nil
}

// A searchedName is a text, or the name and serial number of an instrument or of several.
type searchedName string

func (n *searchedName) UnmarshalJSON(data []byte) error {
	if data[0] == '{' {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	if data[0] != '[' {
		return json.Unmarshal(data, (*string)(n))
	}
	var instruments []bench.Instrument
	err := json.Unmarshal(data, &instruments)
	for _, i := range instruments {
		*n += searchedName(i.Name + i.Serial + "|")
	}
	return err
}
