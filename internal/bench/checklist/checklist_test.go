package checklist

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"beaconbench/internal/bench"
)

var mount = &List{Name: "mount", Title: "Mount", Items: []Item{{Key: "strap-tight", Text: "a"}, {Key: "buzzer", Text: "b", Optional: true}}}

func TestBuiltInLists(t *testing.T) {
	shelf := In(t.TempDir())
	lists, err := shelf.Get(shelf.General()...)
	if err != nil || len(lists) != 4 {
		t.Fatal(lists, err)
	}
	blank := Blank(lists...)
	if _, _, err := ReadAnswers("a", strings.NewReader(blank), lists); err == nil {
		t.Error("a blank file was taken")
	}
	done, _, err := ReadAnswers("a", strings.NewReader(strings.ReplaceAll(blank, " =\n", " = pass\n")), lists)
	if err != nil {
		t.Fatal(err)
	}
	// CAR 571.10(2), and the 12 calendar months of 14 CFR 91.207(d).
	if ca, us := done[0], done[3]; !strings.Contains(ca.Release, "applicable airworthiness requirements") || us.Months != 12 || !us.CalendarMonths {
		t.Errorf("got %+v and %+v", ca, us)
	}
	for _, inspection := range done {
		for _, a := range inspection.Answers {
			if a.Source == "" || a.Result != bench.Passed {
				t.Errorf("%s: %+v", inspection.Name, a)
			}
		}
	}
}

func TestAnswersAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]Reply{
		"strap-tight = pass\nbuzzer = n/a":                            {Result: bench.Passed, Note: ""},
		"Buzzer: N/A\rSTRAP TIGHT: No - torn, badly\r":                {Result: bench.Failed, Note: "torn, badly"},
		"key;answer;note\r\nstrap_tight;Yes;;\r\n;;\r\nbuzzer;na":     {Result: bench.Passed, Note: ""},
		`"strap-tight","fail","a ""new"" one, too"` + "\nbuzzer,n/a":  {Result: bench.Failed, Note: `a "new" one, too`},
		"[Mount]\nstrap-tight\t= OK (bolted)\nbuzzer\tnot applicable": {Result: bench.Passed, Note: "bolted"},
		"strap-tight = \"ok\" # no play\nbuzzer=n/a\nbuzzer=N/A":      {Result: bench.Passed, Note: "no play"},
	} {
		done, _, err := ReadAnswers("a", strings.NewReader(text), []*List{mount})
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if a := done[0].Answers; (Reply{Result: a[0].Result, Note: a[0].Note}) != want || a[1].Result != bench.NotApplicable {
			t.Errorf("%q gives %+v", text, a)
		}
	}
}

func TestADoubtfulAnswerIsRefused(t *testing.T) {
	for line, want := range map[string]string{
		"":                                   "no answer to these items of mount: strap-tight",
		"strap-tight =":                      "a:2: strap-tight: there is no answer",
		"strap-tight = # pass":               "a:2: strap-tight: there is no answer",
		"strap-tight = pass|fail|n/a":        "a:2: strap-tight:",
		"strap-tight = ok except the buckle": "is not an answer",
		"strap-tight,,ok":                    "there is no answer",
		"strap-tight\t\tok":                  "there is no answer",
		"strap-tight = pass?":                "is not an answer",
		"strap-tight = yes, no":              "contradict",
		"strap-tight = yes, no, n/a":         "contradict",
		"strap-tight = pass, fail, torn":     "contradict",
		"strap-tight = n/a":                  "needs a note",
		"strap-tight = no\nstrap-tight = y":  "a:3: strap-tight: line 2 has a different answer",
		"strap-tight = y\nstarp = fail":      `a:3: "starp" is not an item`,
		"strap-tight = y\n[other]":           `a:3: "other" is not a checklist`,
		"strap-tight = n/a, none":            "every item of mount is n/a",
		"PK\x03\x04\x00":                     "not an answers file",
	} {
		done, _, err := ReadAnswers("a", strings.NewReader("buzzer = n/a\n"+line), []*List{mount})
		if done != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, %v; want %q", line, done, err, want)
		}
	}
}

func TestAKeyInTwoListsNeedsItsHeading(t *testing.T) {
	lists := []*List{mount, {Name: "panel", Items: []Item{{Key: "buzzer"}}}}
	if _, _, err := ReadAnswers("a", strings.NewReader("strap-tight=y\nbuzzer=y"), lists); err == nil || !strings.Contains(err.Error(), "several") {
		t.Errorf("got %v", err)
	}
	done, _, err := ReadAnswers("a", strings.NewReader("[mount]\nstrap-tight=y\nbuzzer=y\n[panel]\nbuzzer=n"), lists)
	if err != nil || done[0].Answers[1].Result != bench.Passed || done[1].Answers[0].Result != bench.Failed {
		t.Errorf("got %+v, %v", done, err)
	}
}

func TestNotesKeepTheirLetters(t *testing.T) {
	for note, saved := range map[string]encoding.Encoding{
		"remmen är lös på höger sida": charmap.Windows1252,
		"pasek był poluzowany":        charmap.Windows1250,
		"замена крепежа":              charmap.Windows1251,
		"הרצועה הוחלפה היום":          charmap.Windows1255,
		"ремень är ny":                unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
	} {
		text, _ := saved.NewEncoder().String("buzzer = y\r\nstrap-tight = y, " + note)
		done, warnings, err := ReadAnswers("a", strings.NewReader(text), []*List{mount})
		if _, guessed := saved.(*charmap.Charmap); err != nil || done[0].Answers[0].Note != note || guessed != (len(warnings) == 1) {
			t.Errorf("%q gives %+v, %q, %v", note, done, warnings, err)
		}
	}
}

func TestAShopsOwn(t *testing.T) {
	const head = "title = 'Ours'\n[[item]]\nkey = 'a'\ntext = 'A.'\n"
	for text, want := range map[string]string{
		head:                                     "",
		head + "[[item]]\nkey = 'A'\ntext = 'B'": "6: key \"A\" is used twice",
		head + "[[item]]\nkey = 'b=c'":           "6: key \"b=c\" is not",
		head + "[[item]]\nkey = 'b'":             "5: item \"b\" has no text",
		"months = -1\n" + head:                   "1: months is -1",
		"title = 'Ours'":                         "no items",
	} {
		shelf := In(t.TempDir())
		if err := os.Mkdir(shelf.dir, 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(shelf.dir, "US-91.207.TOML"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		switch lists, err := shelf.Get("us-91.207", "US-91.207"); {
		case want == "" && (err != nil || len(lists) != 1 || lists[0].Title != "Ours"):
			t.Errorf("the shop's own gives %v, %v", lists, err)
		case want != "" && (err == nil || !strings.Contains(err.Error(), want)):
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
	}
}

func TestQuestionsLeaveOutNotesOnSources(t *testing.T) {
	shelf := In(t.TempDir())
	lists, err := shelf.Get(shelf.Names()...)
	if err != nil {
		t.Fatal(err)
	}
	for _, list := range lists {
		for _, item := range list.Items {
			if question := item.Question(); strings.Contains(question, "second hand") {
				t.Errorf("%s: %s", list.Name, question)
			}
		}
	}
}
