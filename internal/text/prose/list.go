package prose

import (
	"slices"
	"strings"
)

// List joins those of parts that are not empty.
func List(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}

// Labelled puts label before text, unless there is none.
func Labelled(label, text string) string {
	if text == "" {
		return ""
	}
	return label + text
}
