package bench

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"beaconbench/internal/rules/model"
)

// What only the beacon's model shows to be worth asking, and so is asked after the self-test.

// An Enquirer is a [Technician] who can be asked about the beacon. Any other gives the same in the order.
type Enquirer interface {
	// Enquire returns the answer as the question's field takes it, or "" for none.
	Enquire(ctx context.Context, q Question) (string, error)
}

// A Question asks for one field of the order.
type Question struct {
	Field   string
	Text    string
	Notes   []string
	Choices []Choice
	// Check finds what is wrong with an answer that was typed. It may be nil.
	Check func(answer string) error
}

// A Choice is one answer, with the key that gives it.
type Choice struct {
	Key, Label, Answer string
	// Prompt is set if the technician then types the rest of the answer.
	Prompt string
}

func (r *run) enquire(ctx context.Context) error {
	enquirer, canAnswer := r.technician.(Enquirer)
	if !canAnswer || !r.Task.Examines() && r.bench.Interview == nil {
		r.readSimulatedLight()
		return nil
	}
	var err error
	ask := func(q Question) (answer string) {
		if err != nil {
			return ""
		}
		err = r.untilAlarm(ctx, func(ctx context.Context) (err error) {
			answer, err = enquirer.Enquire(ctx, q)
			return err
		})
		return answer
	}
	r.remember()
	r.recognise()
	if r.BeaconModel == "" && len(r.approved) > 0 {
		r.BeaconModel = ask(r.modelQuestion())
		r.recognise()
	}
	if r.model != nil && r.model.Signals != nil && r.Flashes == "" && !r.NoBurst {
		r.Flashes = ask(r.flashesQuestion())
	}
	for _, d := range r.owed() {
		if c, unanswered := ParseCompliance(ask(directiveQuestion(d))); unanswered == nil {
			r.Directives = append(r.Directives, c)
		}
	}
	if r.model != nil && r.ChangedBattery() && r.BatteryPart == "" && r.ListedBattery != "" {
		r.BatteryPart = ask(r.batteryQuestion())
	}
	return err
}

// readSimulatedLight takes a fault code from a simulated beacon, whose light nobody can see.
func (r *run) readSimulatedLight() {
	if panel := r.devices.Panel; panel != nil && r.Flashes == "" && panel.Faulty() {
		r.Flashes = panel.Flashes()
		r.BeaconModel = cmp.Or(r.BeaconModel, panel.Model())
		r.tell(Listening, "The simulated %s flashes %s times", panel.Model(), r.Flashes)
	}
}

func (r *run) modelQuestion() Question {
	const mostKeys = 9
	q := Question{
		Field: string(recalledModel), Text: "Which model is on the beacon's label?",
		Notes: []string{fmt.Sprintf("TAC %d in its ID suggests these. The answer is remembered.", tacOf(r.IntendedID))},
	}
	for i, m := range r.approved[:min(len(r.approved), mostKeys)] {
		answer := m.Title()
		if r.BeaconMaker != "" {
			answer = m.Name
		}
		q.Choices = append(q.Choices, Choice{Key: strconv.Itoa(i + 1), Label: m.Title(), Answer: answer})
	}
	q.Choices = append(q.Choices,
		Choice{Key: "n", Label: "Another", Prompt: "Model"},
		Choice{Key: "a", Label: "I cannot tell"})
	return q
}

func (r *run) flashesQuestion() Question {
	q := Question{Field: "flashes", Text: "What did the " + r.model.Title() + " signal after its self-test?"}
	if r.Performance != nil {
		q.Text = "What did the " + r.model.Title() + " signal when it was reset?"
	}
	if well, known := r.model.AllIsWell(); known {
		q.Choices = []Choice{{Key: "y", Label: "No fault: " + well.Meaning, Answer: string(well.Count)}}
	}
	q.Choices = append(q.Choices,
		Choice{Key: "n", Label: "Something else: type the count of flashes or beeps, as 6 or 3+1", Prompt: "Count"},
		Choice{Key: "a", Label: "I did not see it"})
	q.Check = func(answer string) error {
		_, err := model.ParseCounts(answer)
		return err
	}
	if panel := r.devices.Panel; panel != nil {
		q.Notes = []string{"The simulated beacon's count was " + panel.Flashes() + "."}
	}
	return q
}

func directiveQuestion(d model.Directive) Question {
	return Question{
		Field: "directive", Text: d.Name + " may apply. Has it been complied with?",
		Notes: []string{d.Describe(), model.Incomplete},
		Choices: []Choice{
			{Key: "y", Label: "Yes, it is complied with", Answer: d.Name + "=done,", Prompt: "How"},
			{Key: "n", Label: "No, it is still open", Answer: d.Name + "=open"},
			{Key: "a", Label: "It does not apply to this beacon", Answer: d.Name + "=n/a,", Prompt: "Why"},
			{Key: "l", Label: "I have not looked it up"},
		},
		Check: func(answer string) error {
			_, err := ParseCompliance(answer)
			return err
		},
	}
}

func (r *run) batteryQuestion() Question {
	return Question{
		Field: string(recalledBatteryPart), Text: "Which part number is on the new battery?",
		Choices: []Choice{
			{Key: "y", Label: r.ListedBattery + ", as in " + r.model.Battery.Cite(), Answer: r.ListedBattery},
			{Key: "n", Label: "Another", Prompt: "Part number"},
			{Key: "a", Label: "Leave it blank"},
		},
	}
}
