package tui

import (
	"strconv"

	"beaconbench/internal/rig"

	tea "github.com/charmbracelet/bubbletea"
)

// A sheet is a job's request to work an instrument by hand, and the form for
// what that instrument shows.
type sheet struct {
	form
	rig.Sheet
	values scroll
	reply  chan<- []string
}

func newSheet(request rig.Sheet, reply chan<- []string) *sheet {
	s := &sheet{Sheet: request, reply: reply, form: form{box: 26}}
	for i, q := range request.Questions {
		hint := q.Hint
		if q.Optional {
			hint = "Optional, e.g. " + hint
		}
		f := textField(strconv.Itoa(i), q.Label, hint)
		if q.Pasted {
			f.takingScreens()
		}
		s.fields = append(s.fields, f)
	}
	return s
}

// submit answers the job if every field is sound, and reports whether it did.
func (s *sheet) submit() bool {
	answers := make([]string, len(s.fields))
	for i, f := range s.fields {
		answers[i] = f.value()
		if err := s.Questions[i].Check(answers[i]); err != nil {
			s.refuse(f.name, err)
			// The text stays, to be mended.
			s.focused().fresh = false
			return false
		}
	}
	s.reply <- answers
	return true
}

// copy starts from the answers of an earlier sheet with the same questions, so that they can be put right.
func (s *sheet) copy(earlier *sheet) {
	for i, f := range s.fields {
		if earlier != nil && i < len(earlier.fields) && earlier.fields[i].label == f.label {
			f.set(earlier.fields[i].value()).fresh = false
		}
	}
}

func (s *sheet) input(key tea.KeyMsg) tea.Cmd {
	if len(s.fields) == 1 && isVertical(key) {
		return s.values.input(key)
	}
	if s.edit(key) {
		s.mark()
	}
	return nil
}

func (s *sheet) view(width, height int) string {
	head := wrap(strong.Render(s.Instruction), width)
	if s.OnlyEnter {
		return stack(head, gap, s.Questions[0].Label+".")
	}
	if len(s.Values) == 0 {
		return stack(head, gap, s.form.view(width, below(head, height-1)))
	}
	head, foot := stack(head, gap), stack(gap, s.form.view(width, height/2))
	return stack(head, s.values.view(s.settings(width), below(head, below(foot, height))), foot)
}

// settings draws the values to enter, and the ID that they must give.
func (s *sheet) settings(width int) string {
	const nameWidth = 25
	row := func(name, text string) string { return beside(cell(name, nameWidth), wrap(text, width-nameWidth)) }
	var rows []string
	for i, v := range s.Values {
		rows = append(rows, row(strconv.Itoa(i+1)+" "+v.Name, strong.Render(v.Text)+"  "+faint.Render(v.Note)))
	}
	rows = append(rows, gap, row("It must then display", strong.Render(s.ID.Grouped())))
	for _, v := range s.Forms {
		// A code is copied whole, so it stays on one line.
		rows = append(rows, faint.Render(cell(v.Name, min(nameWidth, width-len(v.Text))))+v.Text)
	}
	return stack(rows...)
}
