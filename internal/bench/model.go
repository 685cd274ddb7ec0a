package bench

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/model"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// What the catalogue knows of the beacon on the bench. A TAC only suggests a model: the technician names it.

// expect finds the model that the job is told of, or that the history has in the beacon's place.
func (r *run) expect() {
	known := &r.memory.Beacon
	r.expected = r.job.Models.Named(cmp.Or(r.BeaconMaker, known.Maker.Value), cmp.Or(r.BeaconModel, known.Model.Value))
}

// recognise finds the model of the beacon that was heard, and those that its TAC could be.
func (r *run) recognise() {
	r.model = r.job.Models.Named(r.BeaconMaker, r.BeaconModel)
	if r.BeaconModel == "" && r.IntendedID.IsZero() {
		r.model = r.expected
	}
	heard, _ := r.Heard()
	r.approved = r.job.Models.Approved(tacOf(r.IntendedID))
	r.involved = r.job.Models.Approved(tacOf(r.IntendedID), tacOf(heard.Message.ID()), tacOf(r.Registered))
	r.ListedBattery = ""
	if r.model != nil {
		r.ListedBattery = r.model.Battery.Part
	}
}

func tacOf(id frame.ID) frame.TAC { return id.Message().Code().TAC }

// contradicted reports whether the TAC is that of quite another model than the one named.
func (e *evidence) contradicted() bool {
	return e.model != nil && e.model.TACs != nil && len(e.approved) > 0 &&
		!slices.Contains(e.model.TACs, tacOf(e.IntendedID)) && !slices.ContainsFunc(e.approved, e.model.Akin)
}

// candidates returns the models that the beacon may be.
func (e *evidence) candidates() model.Catalogue {
	switch {
	case e.model == nil:
		return e.approved
	case e.contradicted():
		return append(model.Catalogue{e.model}, e.approved...)
	}
	return model.Catalogue{e.model}
}

// countries returns the ISO letters of the state that the craft is registered in, or else of the beacon's code.
func (r *Record) countries() []string {
	if homes := aircraft.Homes(r.Aircraft.Mark); homes != nil && r.Aircraft.Country == "" {
		return homes
	}
	if named := cmp.Or(r.Aircraft.Country, r.Coding.Rules); named != "" {
		return []string{named}
	}
	return tables.CountryOf(int(r.IntendedID.Message().Country())).ISO
}

// inspects reports whether the job is about the beacon's fitness, and not only its code.
func (r *Record) inspects() bool { return r.Task.Examines() || len(r.Inspections) > 0 }

func checkModel(e *evidence) finding {
	tac := tacOf(e.IntendedID)
	switch {
	case e.Task.Erases(), len(e.approved) == 0:
		return finding{}
	case e.contradicted():
		return found(Warned, "The model is given as %s, but TAC %d in the ID is that of the %s. Check the beacon's label.",
			e.model.Title(), tac, e.approved.Titles())
	case e.BeaconModel == "":
		return found(NotChecked, "TAC %d suggests the %s. Read the label, and use ‹beacon-model› to confirm it.",
			tac, e.approved.Titles())
	}
	return finding{}
}

// checkBatteryLife queries a date that the model's battery could not have. The date on the pack governs.
func checkBatteryLife(e *evidence) finding {
	// A pack may be dated from the end of a quarter.
	const slackMonths = 3
	if e.model == nil || e.model.Battery.Years == 0 || e.source(recalledBattery) != 0 {
		return finding{}
	}
	battery, today := e.model.Battery, calendar.Of(e.Started)
	if e.BatteryExpiry <= today.AddMonths(12*battery.Years+slackMonths) || today.Doubts(e.BatteryExpiry) {
		return finding{}
	}
	return found(Warned, "The battery expiry date %s is more than %d years away, which is the life of the %s's battery "+
		"(%s). Check the date on the pack.", e.BatteryExpiry, battery.Years, e.model.Title(), battery.Cite())
}

// checkNotes passes on the bulletins, which only advise.
func checkNotes(e *evidence) finding {
	notes := notesOn(e.candidates(), false)
	if notes == "" || !e.inspects() {
		return finding{}
	}
	return found(NotChecked, "%s", notes)
}

// checkWrongID gives what is known to make a sound beacon of this model send a wrong ID in a self-test.
func checkWrongID(e *evidence) finding {
	models := e.involved
	if m := cmp.Or(e.model, e.expected); m != nil {
		models = model.Catalogue{m}
	}
	notes := notesOn(models, true)
	if notes == "" || e.tie() != history.Disproven || slices.ContainsFunc(e.Bursts, Live) {
		return finding{}
	}
	return found(Warned, "%s", notes)
}

func notesOn(models model.Catalogue, wrongID bool) string {
	var texts []string
	for _, m := range models {
		for _, note := range m.Notes {
			text := strings.TrimSuffix(note.Text, ".") + " (" + note.Cite() + ")."
			if note.WrongID == wrongID && !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
	}
	return strings.Join(texts, " ")
}

// checkFlashes explains what the beacon itself signalled. A count fails it only if every manual agrees.
func checkFlashes(e *evidence) finding {
	if e.Flashes == "" {
		return finding{}
	}
	counts, _ := model.ParseCounts(e.Flashes) // It was checked as it was typed.
	worst := Passed
	var texts []prose.Text
	for _, count := range counts {
		f := e.explain(count)
		texts = append(texts, f.detail)
		if worse(f.result, worst) {
			worst = f.result
		}
	}
	return finding{result: worst, detail: prose.Join(texts, " ")}
}

func (e *evidence) explain(count model.Count) finding {
	if e.model == nil && e.BeaconModel == "" {
		return found(Warned, "The beacon signalled %s. What that means depends on its model: use ‹beacon-model›.", count)
	}
	var meanings []model.Signal
	if e.model != nil {
		meanings = e.model.Meanings(count)
	}
	if len(meanings) == 0 {
		return found(Warned, "The beacon signalled %s, which the catalogue cannot explain for the %s. "+
			"Look it up in the manual.", count, cmp.Or(e.BeaconModel, "model"))
	}
	texts, result := make([]string, len(meanings)), resultOf(meanings[0])
	for i, s := range meanings {
		texts[i] = strings.TrimSpace(s.Meaning + " (" + s.Cite() + "). " + s.Check)
		if resultOf(s) != result {
			result = Warned
		}
	}
	switch {
	case result == Passed:
		return found(Passed, "The beacon signalled %s, for no fault: %s", count, texts[0])
	case len(texts) > 1:
		return found(result, "The beacon signalled %s, on which the manuals differ. Either %s", count,
			strings.Join(texts, " Or "))
	}
	return found(result, "The beacon signalled %s: %s", count, texts[0])
}

func resultOf(s model.Signal) Result {
	switch {
	case s.Result == model.Sound:
		return Passed
	case s.Result == model.Faulty && !s.Advises():
		return Failed
	}
	return Warned
}
