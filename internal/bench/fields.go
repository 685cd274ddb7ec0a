package bench

import (
	"slices"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/tables/fieldid"
)

// messageFields are fields of one message, to be looked up by their IDs.
type messageFields []frame.Field

func fieldsOf(m frame.Message) messageFields { return m.Fields() }

// fieldsOutsideID returns the fields of m that its hex ID does not hold.
func fieldsOutsideID(m frame.Message) messageFields {
	inID := m.ID().Message().Fields()
	return slices.DeleteFunc(m.Fields(), func(f frame.Field) bool {
		return slices.ContainsFunc(inID, func(other frame.Field) bool { return other.From == f.From })
	})
}

// get returns a field, or the zero Field if the message has none.
func (fields messageFields) get(id fieldid.ID) frame.Field {
	for _, f := range fields {
		if f.ID == id {
			return f
		}
	}
	return frame.Field{}
}

func (fields messageFields) has(id fieldid.ID) bool { return fields.get(id).ID == id }

// number returns a field's bits as a number, or zero if the message has no such field.
func (fields messageFields) number(id fieldid.ID) uint64 {
	n, _ := strconv.ParseUint(fields.get(id).Binary, 2, 64)
	return n
}

// isSet reports whether any of a field's bits is 1.
func isSet(f frame.Field) bool { return strings.Contains(f.Binary, "1") }
