package forms

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A shop's own words for an entry are templates, in which a name in braces stands for an item.

var placeholder = regexp.MustCompile(`\{[^{}]*\}|[{}]`)

// placeholders give each name's value for the nth beacon of a sheet, from zero.
var placeholders = func() map[string]func(s *Sheet, n int) string {
	all := map[string]func(*Sheet, int) string{
		"shop":       func(s *Sheet, _ int) string { return s.shop.Name },
		"approval":   func(s *Sheet, _ int) string { return s.shop.Approval },
		"work-order": func(s *Sheet, n int) string { return s.beacons[n].details.WorkOrder },
		"tail":       func(s *Sheet, _ int) string { return s.Value(mark.Key) },
	}
	for _, item := range []Item{workDate, aircraftType, totalTime, technician, certificateKind, certificate} {
		all[string(item.Key)] = func(s *Sheet, _ int) string { return s.Value(item.Key) }
	}
	for _, item := range []Item{workDone, beaconMaker, beaconModel, beaconSerial, hexID, batteryPart, batteryExpiry, nextInspection} {
		all[string(item.Key)] = func(s *Sheet, n int) string { return s.Value(item.numbered(n + 1).Key) }
	}
	return all
}()

func nameIn(braces string) string {
	return strings.ReplaceAll(strings.ToLower(strings.Trim(braces, "{ }")), "_", "-")
}

// CheckTemplate finds a name in braces that stands for nothing.
func CheckTemplate(template string) error {
	for _, braces := range placeholder.FindAllString(template, -1) {
		if placeholders[nameIn(braces)] == nil {
			return fmt.Errorf("%s stands for nothing. Use one of {%s}", braces, strings.Join(slices.Sorted(maps.Keys(placeholders)), "}, {"))
		}
	}
	return nil
}

// CheckWording is [CheckTemplate] for the words on the work, which must leave in what was really done.
func CheckWording(template string) error {
	tellsWork := func(braces string) bool { return nameIn(braces) == string(workDone.Key) }
	if err := CheckTemplate(template); err != nil || slices.ContainsFunc(placeholder.FindAllString(template, -1), tellsWork) {
		return err
	}
	return errors.New("it must include {work}, which says what the job really did")
}

// expand fills in a template that has been checked. A value that is not known becomes a blank.
func (s *Sheet) expand(template string, n int) string {
	return oneLine(placeholder.ReplaceAllStringFunc(template, func(braces string) string {
		return orBlank(placeholders[nameIn(braces)](s, n))
	}))
}
