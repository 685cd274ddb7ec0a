package frame

// A field is one row of a table in the standard.
type field struct {
	from, to int
	name     string
	codec    codec
}

func (f *field) span() span { return span{f.from, f.to} }

func (f *field) read(w *word) raw { return raw{w.get(f.span()), f.span().width()} }

// A pattern gives the bits that select a layout, each run under its first bit's number.
type pattern map[int]string

// A selector is a compiled pattern.
type selector struct{ mask, want word }

func (p pattern) compile() selector {
	var s selector
	for from, bits := range p {
		for i, bit := range bits {
			s.mask.flip(from + i)
			if bit == '1' {
				s.want.flip(from + i)
			}
		}
	}
	return s
}

func (s *selector) matches(w *word) bool {
	return w[0]&s.mask[0] == s.want[0] && w[1]&s.mask[1] == s.want[1] && w[2]&s.mask[2] == s.want[2]
}

func (s *selector) apply(w *word) {
	for i := range w {
		w[i] = w[i]&^s.mask[i] | s.want[i]
	}
}

// A layout is one way of filling a part of a message. Of a list of them,
// reading takes the first whose selector matches, and writing the first that is
// wanted.
type layout struct {
	selector
	wanted func(Code) bool // nil: always
	fields []field
}

// when starts a layout.
func when(p pattern, fields ...field) layout { return layout{selector: p.compile(), fields: fields} }

// only limits the codes that are written with l.
func (l layout) only(wanted func(Code) bool) layout {
	l.wanted = wanted
	return l
}

func (l *layout) wants(c Code) bool { return l.wanted == nil || l.wanted(c) }

// never marks a layout that a beacon chooses for itself, or that is unassigned.
func never(Code) bool { return false }

// An identity is a protocol's layout for the bits that say whose beacon it is.
type identity struct {
	protocol Protocol
	title    string
	family   *family
	layout
}

// A family is what several protocols share.
type family struct {
	head []field  // before the identity
	rest []layout // after it
	grid *grid    // nil if there is no position
	// usual is the format of a code that names none; other is the one that it
	// may name instead, if any.
	usual, other Format
}

// identities lists every protocol. The last of each generation match anything.
var identities = append(firstIdentities(), secondIdentities()...)

func identify(w *word, second bool) *identity {
	for i := range identities {
		if id := &identities[i]; id.matches(w) && (id.family == &secondFamily) == second {
			return id
		}
	}
	panic("frame: the protocol tables have a gap")
}

// rest returns the layout of the bits after the identity.
func (m *Message) rest() *layout {
	all := m.identity.family.rest
	for i := range all {
		if all[i].matches(&m.bits) {
			return &all[i]
		}
	}
	panic("frame: the layouts of " + m.identity.title + " have a gap")
}

// fields yields the fields that m holds, apart from its BCH.
func (m *Message) fields(yield func(*field) bool) {
	if m.IsZero() {
		return
	}
	for _, part := range [...][]field{m.identity.family.head, m.identity.fields, m.rest().fields} {
		for i := range part {
			if m.holds(part[i].span()) && !yield(&part[i]) {
				return
			}
		}
	}
}
