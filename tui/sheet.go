package tui

import (
	"strconv"
	"strings"

	"beaconbench/internal/rig"
	"beaconbench/internal/tables/fieldid"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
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
	s := &sheet{Sheet: request, reply: reply, form: form{box: 32}}
	for i, q := range request.Questions {
		s.fields = append(s.fields, textField(strconv.Itoa(i), q.Label, q.Hint))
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
	if len(s.Values) == 0 {
		return stack(head, gap, s.form.view(width, below(head, height-1)))
	}
	foot := s.form.view(width, height/2)
	room := below(head, below(foot, height))
	// The values are drawn as large as lets them all be seen at once.
	body := s.settings(width, true, true)
	if lipgloss.Height(body) > room {
		body = s.settings(width, true, false)
	}
	if lipgloss.Height(body) > room {
		body = s.settings(width, false, false)
	}
	return stack(head, s.values.view(body, room), foot)
}

// settings draws the values. The identity, which is where a slip costs most, is
// the first to be made large.
func (s *sheet) settings(width int, largeIdentity, largeCountry bool) string {
	const nameWidth = 25
	var rows []string
	for i, v := range s.Values {
		text := strong.Render(v.Text)
		enlarge := largeIdentity && len(v.Text) > 1
		if v.Field == fieldid.Country {
			enlarge = largeCountry
		}
		if big := large(v.Text); enlarge && big != "" && lipgloss.Width(big) < width-nameWidth-len(v.Text)-2 {
			text = beside(big, "  ", stack(gap, text, faint.Render(v.Note)))
		} else if v.Note != "" {
			text = wrap(text+"  "+faint.Render(v.Note), width-nameWidth)
		}
		rows = append(rows, beside(cell(strconv.Itoa(i+1)+" "+v.Name, nameWidth), text))
	}
	rows = append(rows, cell("It must then display", nameWidth)+strong.Render(s.ID.Grouped()))
	if big := large(s.ID.Grouped()); lipgloss.Width(big) <= width {
		rows = append(rows, big)
	} else if big := large(s.ID.String()); lipgloss.Width(big) <= width {
		rows = append(rows, big)
	}
	for _, v := range s.Forms {
		rows = append(rows, beside(cell(v.Name, min(nameWidth, width-len(v.Text))), v.Text))
	}
	return strings.Join(rows, "\n")
}
