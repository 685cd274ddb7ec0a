package checklist

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"beaconbench/internal/bench"
)

// A Reply is what the technician says of an item. The zero Reply is no answer.
type Reply struct {
	Result bench.Result
	Note   string
	// Measured is set for a figure.
	Measured bench.Measured
}

// results has the words for each result, folded.
var results = map[bench.Result][]string{
	bench.Passed:        {"pass", "passed", "p", "yes", "y", "ok", "true", "sat"},
	bench.Failed:        {"fail", "failed", "f", "no", "n", "not-ok", "false", "unsat"},
	bench.NotApplicable: {"n/a", "n-/-a", "n/a.", "na", "n.a", "not-applicable"},
}

func resultOf(word string) bench.Result {
	word = strings.TrimSuffix(fold(unquote(word)), ".")
	for result, words := range results {
		if slices.Contains(words, word) {
			return result
		}
	}
	return ""
}

// noteStart ends an answer. A space alone does not, or "ok except the mount" would pass.
var noteStart = regexp.MustCompile(`[,;:\t#(]|\s[-–—]\s`)

// ParseReply reads an answer with any note after it, as in "fail, the strap is torn".
func ParseReply(text string) (Reply, error) {
	word, note := strings.TrimRight(strings.TrimLeft(text, " "), padding), ""
	if at := noteStart.FindStringIndex(word); at != nil {
		if note = word[at[1]:]; word[at[0]] == '(' {
			note = strings.TrimSuffix(note, ")")
		}
		word = word[:at[0]]
	}
	reply := Reply{Result: resultOf(word), Note: unquote(strings.Trim(note, padding))}
	second := noteStart.Split(reply.Note, 2)[0]
	switch other := resultOf(second); {
	case unquote(word) == "":
		return Reply{}, errors.New("there is no answer. Write pass, fail or n/a")
	case reply.Result == "":
		return Reply{}, fmt.Errorf("%q is not an answer. Write pass, fail or n/a, and any note after a comma", unquote(word))
	case other != "" && other != reply.Result:
		return Reply{}, fmt.Errorf("%q and %q contradict each other. Keep one", unquote(word), second)
	}
	return reply, nil
}

// padding is what a spreadsheet's empty cells leave around a text.
const padding = " \t\u00a0,;"

// unquote takes off the quotes that CSV, TOML or a word processor puts round a text.
func unquote(text string) string {
	text = strings.TrimSpace(text)
	for _, pair := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}} {
		if inner, ok := strings.CutPrefix(text, pair[0]); ok && strings.HasSuffix(inner, pair[1]) {
			return strings.TrimSpace(strings.ReplaceAll(strings.TrimSuffix(inner, pair[1]), `""`, `"`))
		}
	}
	return text
}

// Accept says why a reply does not answer the item, if it does not.
func (i Item) Accept(r Reply) error {
	switch {
	case !r.Measured.Value.IsZero():
		return nil
	case i.IsMeasured() && r.Result != bench.Failed && r.Result != bench.NotApplicable:
		return i.wantsFigure()
	case results[r.Result] == nil:
		return errors.New("there is no answer. Answer pass, fail or n/a")
	case r.Result == bench.NotApplicable && !i.Optional && r.Note == "":
		return errors.New("this item is required, so n/a needs a note that says why")
	}
	return nil
}

// Answered returns the inspection that the replies make, one for each item.
func (l *List) Answered(replies []Reply) (bench.Inspection, error) {
	if len(replies) != len(l.Items) {
		return bench.Inspection{}, fmt.Errorf("%s has %d items, but %d answers", l.Name, len(l.Items), len(replies))
	}
	for i, item := range l.Items {
		if err := item.Accept(replies[i]); err != nil {
			return bench.Inspection{}, fmt.Errorf("%s: %w", item.Key, err)
		}
	}
	if !l.Begun && !slices.ContainsFunc(replies, func(r Reply) bool { return r.Result != bench.NotApplicable }) {
		return bench.Inspection{}, fmt.Errorf("every item of %s is n/a, so nothing was inspected. Leave that checklist out", l.Name)
	}
	return l.SoFar(replies), nil
}

// SoFar is [List.Answered] for a job that is stopped. An item that has no acceptable reply is marked as not checked.
func (l *List) SoFar(replies []Reply) bench.Inspection {
	done := bench.Inspection{
		Name: l.Name, Title: l.Title, Source: l.Source, Beacons: l.Beacons,
		Months: l.Months, CalendarMonths: l.CalendarMonths, Country: l.Country, Entry: l.entry(), Release: l.Release,
	}
	for i, item := range l.Items {
		reply := replies[i]
		answer := bench.Answer{Key: item.Key, Text: item.Text, Source: item.Source, Result: reply.Result, Note: reply.Note}
		answer.Optional, answer.OnAircraft, answer.ForNewBattery = item.Optional, item.OnAircraft, item.ForNewBattery
		switch {
		case item.Accept(reply) != nil:
			answer.Result = bench.NotChecked
		case !reply.Measured.Value.IsZero():
			// The model's limit may yet fail it.
			answer.Measured, answer.Action = reply.Measured, item.Action
			answer.Defect = cmp.Or(item.Defect, strings.TrimSuffix(item.Text, ".")+", out of limits")
		case reply.Result == bench.Failed:
			answer.Defect, answer.Action = item.Defect, item.Action
		}
		done.Answers = append(done.Answers, answer)
	}
	return done
}

func (l *List) entry() string {
	return cmp.Or(l.Entry, "Inspected to "+cmp.Or(Cited(l.Source), l.Title))
}

// Completed returns an inspection with the words for an entry and for its defects, which earlier releases did not store.
func Completed(i bench.Inspection) bench.Inspection {
	if i.Entry != "" {
		return i
	}
	list := original(i.Name)
	if list.Source != i.Source {
		list = &List{Title: i.Title, Source: i.Source}
	}
	i.Entry, i.Answers = list.entry(), slices.Clone(i.Answers)
	for n, a := range i.Answers {
		if at := list.index(a.Key); at >= 0 && a.Failed() {
			i.Answers[n].Defect, i.Answers[n].Action = list.Items[at].Defect, list.Items[at].Action
		}
	}
	return i
}
