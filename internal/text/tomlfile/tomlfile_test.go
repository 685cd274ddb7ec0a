package tomlfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

type document struct {
	Name string
	Item []struct {
		Count int
		Tags  []string
	}
}

const sample = "name = \"Łódź\"\n\n[[item]]\ncount = 1\n\n[[item]]\n# why\ncount = 2\n"

func TestReadsFilesAsEditorsSaveThem(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
	for _, text := range []string{sample, "\ufeff" + sample, utf16, strings.ReplaceAll(sample, "\n", "\r\n"), strings.ReplaceAll(sample, "\n", "\r")} {
		var d document
		f, err := Read("a.toml", strings.NewReader(text), &d)
		if err != nil || d.Name != "Łódź" || len(d.Item) != 2 {
			t.Fatalf("%q: %+v, %v", text, d, err)
		}
		for place, want := range map[Place]string{{"item", 1, "count"}: "line 8:", {"item", 1, "tags"}: "line 6:", {Key: "name"}: "line 1:"} {
			if err := f.Errorf(place, "wrong"); !strings.Contains(err.Error(), want) {
				t.Errorf("%v: %v, want %s", place, err, want)
			}
		}
	}
}

func TestMistakesHaveTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"[[item]]\ncount = \"one\"\n[[item]]\ncount = 2": "a.toml, line 2: this value is of type string, but must be a number",
		"[[item]]\ntags = \"one\"":                       "line 2: this value is of type string, but must be a list",
		"\n[[item]]\ncuont = 1":                          `line 3: "item.cuont" is not a key`,
		"\nname = “x”":                                   "straight quotes",
		"\n\nname = \"\xb3\"":                            "line 3: the text is in a Windows code page",
		strings.Repeat("#", MaxSize+1):                   "larger than 1 MiB",
	} {
		if _, err := Read("a.toml", strings.NewReader(text), &document{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v, want %s", text, err, want)
		}
	}
}
