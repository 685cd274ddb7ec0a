package checklist

import (
	"strings"
	"testing"
)

func FuzzAnswers(f *testing.F) {
	lists, err := In(f.TempDir()).Get("us-91.207")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(strings.ReplaceAll(Blank(lists...), " =\n", " = pass, seen\n"))
	f.Add("installation;n/a;why\r\n\xff\xfe")
	f.Fuzz(func(t *testing.T, text string) {
		inspections, _, err := ReadAnswers("answers", strings.NewReader(text), lists)
		if err != nil {
			return
		}
		if len(inspections) != 1 || len(inspections[0].Answers) != len(lists[0].Items) {
			t.Fatalf("%q answers %+v", text, inspections)
		}
		for _, a := range inspections[0].Answers {
			if a.Result == "" {
				t.Errorf("%q leaves %s unanswered", text, a.Key)
			}
		}
	})
}
