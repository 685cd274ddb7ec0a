package prose

import (
	"fmt"
	"strings"
)

// A textError is an error whose message keeps its mentions.
type textError struct {
	text Text
	// wrapped leads to the errors that were formatted with %w, if any.
	wrapped error
}

func (e *textError) Error() string { return e.text.String() }
func (e *textError) Unwrap() error { return e.wrapped }

// Errorf is [fmt.Errorf] for a message that mentions fields, as [Sprintf] describes.
func Errorf(format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	if !strings.Contains(err.Error(), opening) {
		return err
	}
	return &textError{text: withMentions(format, args), wrapped: err}
}

// Err returns the text as an error.
func (t Text) Err() error { return &textError{text: t} }

// Of returns an error's message. The mentions of any error in it that [Errorf]
// made are kept, however that error has been wrapped or joined since. Whatever
// the wrappers added is plain words.
func Of(err error) Text {
	var inner []error
	switch e := err.(type) { //nolint:errorlint // This walks the chain itself.
	case nil:
		return Text{}
	case *textError:
		return e.text
	case interface{ Unwrap() error }:
		inner = []error{e.Unwrap()}
	case interface{ Unwrap() []error }:
		inner = e.Unwrap()
	}
	var t Text
	rest := err.Error()
	for _, cause := range inner {
		text := Of(cause)
		before, after, quoted := strings.Cut(rest, text.String())
		if quoted {
			t.add(part{words: before})
			t.add(text.parts...)
			rest = after
		}
	}
	t.add(part{words: rest})
	return t
}
