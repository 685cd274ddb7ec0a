package tui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/rig/readings"
)

// A moreScreen holds the details of a job, and the rarer items of its code.
type moreScreen struct {
	form
	of *orderScreen
}

func newMore(of *orderScreen) *moreScreen {
	protocols := []string{""}
	for _, p := range encoder.Protocols() {
		protocols = append(protocols, string(p))
	}
	details := []*field{
		proseField("beacon-serial", "Beacon serial", "As on its case"),
		proseField("beacon-model", "Beacon model", ""),
		textField("label", "Label ID", "The hex ID on its case"),
		textField("registered", "Registered ID", "The hex ID in the register"),
		proseField("owner", "Owner", ""),
		proseField("work-order", "Work order", ""),
		proseField("reason", "Reason for work", ""),
		proseField("beacon-maker", "Beacon maker", ""),
		textField("battery-expiry", "Battery expiry", "Such as 2031-05"),
		textField("registered-on", "Registered on", "Or last renewed"),
		textField("photo", "Photograph", "A JPEG or PNG file's path"),
		checklistField(of.app, "second-checklist", "Also inspect", "A second checklist"),
		proseField("technician", "Technician", "If not as in Settings"),
		choiceField("stage", "Stage", "Where the beacon is", string(bench.OnBench), string(bench.Installed)),
		textField("bursts", "Bursts", "How many to hear; 1"),
		textField("timeout", "Time-out", "For each burst; "+seconds(bench.DefaultTimeout)),
		yesNoField("shielded", "Shielded", "In a screened enclosure"),
		textField("tester", "Tester", "Such as typed:HEX, log:FILE"),
		textField("old", "Old ID", "For guided programming"),
		textField("position", "Known position", "LAT,LON to compare with"),
		textField("feed", "Feed port", "To send that position on"),
		choiceField("feed-format", "Feed format", "Of the navigation input", "nmea", "aviation"),
		textField("channel", "Channel", "The beacon's, such as 406.031"),
	}
	for _, item := range readings.Items {
		details = append(details, textField(item.Name, item.Label, "Such as "+item.Example))
	}
	codings := []*field{
		choiceField("protocol", "Protocol", "Overrides the rules' choice", protocols...),
		textField("country", "Country", "Its code, such as 428"),
		textField("serial", "Serial", "The number to be coded"),
		textField("tac", "TAC", "Type approval number"),
		textField("operator", "Operator", "Three ICAO letters"),
		textField("operator-serial", "Operator serial", "Second generation only"),
		textField("mmsi", "MMSI", "A ship's nine digits"),
		textField("ais", "AIS identity", "An EPIRB's own, 974..."),
		textField("call-sign", "Call sign", "A ship's"),
		choiceField("homer", "Homer", "Automatic is 121.5 MHz", "", "121.5", "none", "sart", "other"),
		yesNoField("external-position", "External position", "From the aircraft's GPS"),
		yesNoField("short", "Short", "The short form of message"),
		yesNoField("test", "Test", "A code not for service"),
		yesNoField("rls", "RLS", "Return link service"),
		yesNoField("distress-tracking", "Distress tracking", "An ELT(DT)"),
	}
	// The codings come before the readings, which fewer jobs have.
	fields := details
	if of.task != bench.Erase {
		fields = slices.Insert(details, len(details)-len(readings.Items)-1, codings...)
	}
	return &moreScreen{of: of, form: form{box: 30, fields: fields}}
}

func (s *moreScreen) title() string { return s.of.title() + ": details and other codings" }

func (*moreScreen) help() string {
	return "All of these may be left as they are. The first ones go on the record; a label or registered ID is also checked against the burst. " +
		"Those from Protocol to Distress tracking change the code. The last are readings from an instrument with no link.\n\n" +
		"Shielded means that no signal can leave the bench, so that a live burst raises no alarm.\n\nEsc goes back and keeps everything." + formHelp
}

func (s *moreScreen) bindings() []binding {
	back := s.of.app.pop
	return append(s.hints(), binding{"enter", "next field", func() tea.Cmd { return s.next(back) }}, binding{"esc", "done", back})
}

func (s *moreScreen) open() tea.Cmd {
	s.moveTo(s.focus)
	return s.of.revise(false)
}

func (s *moreScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.edit(key) {
		return s.of.revise(false)
	}
	return nil
}

func (s *moreScreen) view(width, height int) string {
	head := stack(fit(s.of.code(width), width, 1), gap)
	return stack(head, s.form.view(width, below(head, height)))
}
