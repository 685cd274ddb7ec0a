package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

// An Auditor is the one judge of whether a code fits a craft. Inspections, lists,
// forms and new codes all go before it. The zero Auditor knows the built-in rules.
type Auditor struct {
	Rulebook *encoder.Rulebook
	Rules    *national.Book
}

// An Audit says whether an ID lawfully identifies a craft.
type Audit struct {
	// Craft is the one that is known, as far as that goes, and else the one in the ID.
	Craft Aircraft
	// Rules are those by which it was judged, if they could be found.
	Rules *national.Rules
	// Plan is how the rules give the ID, if they do.
	Plan encoder.Plan
	// Fault is why the ID does not fit. Stranger is set if that is because it is another craft's.
	Fault    error
	Stranger bool
	// Wants is a fact without which the ID cannot be judged, and Question asks for it.
	Wants    encoder.Item
	Question prose.Text
	// Confirmed is set if the ID names the craft that is known. Numbered is set if it
	// names none, but has the serial number that is known: only a register can tie that to a craft.
	Confirmed, Numbered bool
	// Doubts are what the rules and the published lists have against an ID without forbidding it.
	Doubts []prose.Text
	// beyond are the doubts about what a message holds outside its ID. A job has checks of its own for those.
	beyond []prose.Text
}

// Objections returns all that stands against the ID, the worst first, as sentences with no full stop.
func (a Audit) Objections() []prose.Text {
	var worst []prose.Text
	switch {
	case a.Fault != nil:
		worst = append(worst, prose.Of(a.Fault).Sentence().WithoutStop())
	case a.Wants == encoder.Kind:
		// A mark that shows no country is among the doubts already.
		worst = append(worst, a.Question.WithoutStop())
	}
	return slices.Concat(worst, a.Doubts, a.beyond)
}

// An auditing is an audit in progress.
type auditing struct {
	auditor Auditor
	known   Known
	// message may be only an ID. code and fields are what the ID holds.
	message frame.Message
	id      frame.ID
	code    frame.Code
	fields  messageFields
	// mark and suffix are the parts of the mark in the ID.
	mark   aircraft.Mark
	suffix aircraft.Suffix
	Audit
}

// Audit holds a message, or only its ID, against what is known of its craft and of
// the kind of beacon, and against the rules: those that are named, or else its country's.
func (au Auditor) Audit(m frame.Message, known Known) Audit {
	a := auditing{auditor: au.orBuiltIn(), known: known, message: m, id: m.ID()}
	a.code, a.fields = a.id.Message().Code(), fieldsOf(a.id.Message())
	a.mark, a.suffix = aircraft.Split(aircraft.Mark(a.code.Mark))
	a.Craft = known.Aircraft()
	for _, check := range []func() error{a.checkService, a.checkCraft, a.checkKind, a.checkCountry, a.checkRules} {
		a.Fault = check()
		if a.Fault != nil {
			a.Wants, a.Question = "", prose.Text{}
			break
		}
	}
	a.describeBeacon()
	a.crossCheck()
	a.lookBeyondID()
	return a.Audit
}

func (au Auditor) orBuiltIn() Auditor {
	if au.Rulebook == nil {
		return Auditor{Rulebook: encoder.NewRulebook(""), Rules: national.NewBook("")}
	}
	return au
}

func (a *auditing) says() string { return DescribeID(a.id) }

// doubt adds a doubt, unless it is there already.
func (a *auditing) doubt(text prose.Text) {
	if !slices.ContainsFunc(a.Doubts, text.Equal) {
		a.Doubts = append(a.Doubts, text)
	}
}

// want asks for a fact, unless another has been asked for.
func (a *auditing) want(item encoder.Item, format string, args ...any) {
	if a.Wants == "" {
		a.Wants, a.Question = item, prose.Sprintf(format, args...)
	}
}

// checkService finds an ID that could be no craft's.
func (a *auditing) checkService() error {
	if faults := a.id.Message().Faults(); len(faults) > 0 {
		return fmt.Errorf("the ID is not valid: %s", strings.Join(faults, "; "))
	}
	if address := a.fields.get(fieldid.Address); address.Warning != "" {
		return fmt.Errorf("the ID contains address %s, which is not a valid aircraft address. Recode the beacon",
			a.code.Address)
	}
	meantAsTest := a.code.Test && prose.IsYes(prose.Tidy(a.known.Facts[encoder.Test]))
	if what := notForService(a.message); what != "" && !meantAsTest {
		return fmt.Errorf("the ID is not for service: it has %s (%s), so its alerts may not reach a rescue centre. "+
			"Recode the beacon", what, a.says())
	}
	return nil
}

// checkCraft finds an ID that names another craft.
func (a *auditing) checkCraft() (err error) {
	a.Confirmed, err = a.compareCraft()
	if err != nil {
		a.Stranger = true
		return err
	}
	a.Numbered = a.hasKnownSerial()
	a.Craft.Mark = cmp.Or(a.Craft.Mark, a.mark)
	a.Craft.Address = cmp.Or(a.Craft.Address, a.code.Address)
	return nil
}

func (a *auditing) hasKnownSerial() bool {
	c, facts := a.code, a.known.Facts
	namesCraft := c.Mark != "" || c.Address != 0 || c.MMSI != 0 || c.CallSign != ""
	// In the first generation, a serial number beside an operator is one of that operator's own.
	anotherSeries := c.Operator != "" && !isSecondGeneration(a.message) && prose.Key(facts[encoder.Operator]) != c.Operator
	serial, err := strconv.Atoi(cmp.Or(facts[encoder.Serial], a.known.SomeSerial))
	return !namesCraft && !anotherSeries && err == nil && serial == c.Serial
}

// checkKind finds an ELT that is coded as another type of beacon. The converse is
// left to the rules, since some countries give a PLB its aircraft's code.
func (a *auditing) checkKind() error {
	coded, said := beacon.KindOf(a.message.Code()), a.known.Kind
	switch {
	case coded != "" && said.IsELT():
		return prose.Errorf("the ID contains %s: that is the code of %s, not of a %s. Recode the beacon; "+
			"or if it is %[2]s, use ‹kind %[4]s›", a.says(), coded.Indefinite(), said.Title(), coded)
	case coded != "" && said == "" && a.known.NamesAircraft():
		a.doubt(prose.Sprintf("This is the code of %s, so it must not be the aircraft's ELT. "+
			"If the beacon is %[1]s, use ‹kind %s›", coded.Indefinite(), coded))
	case a.kind() != "" && said.IsELT():
		a.doubt(prose.Sprintf("TAC %d is in the range for %ss, not ELTs. Check it against the beacon's label",
			a.code.TAC, a.kind().Title()))
	}
	return nil
}

// kind returns what the code shows the beacon to be, if that is not an ELT.
func (a *auditing) kind() beacon.Kind { return kindShown(a.message.Code()) }

// kindShown is [beacon.KindOf], helped by the TAC where a code does not give its type.
func kindShown(c frame.Code) beacon.Kind {
	if beacon.TypeOf(c) == "" {
		return approvedAs(c.TAC)
	}
	return beacon.KindOf(c)
}

// checkCountry settles whose rules apply, and finds an ID of another country.
func (a *auditing) checkCountry() (err error) {
	holder, facts := tables.CountryOf(int(a.code.Country)), a.known.Facts
	named := cmp.Or(facts[encoder.Rules], a.foreignHome(holder))
	if named == "" {
		a.Rules, err = a.auditor.Rules.Holding(a.code.Country)
	} else {
		a.Rules, err = a.auditor.Rules.Named(named)
	}
	said, _ := strconv.Atoi(prose.Tidy(facts[encoder.Country]))
	switch {
	case err != nil:
		return err
	case named != "" && !holder.Serves(a.Rules.ISO) && !slices.Contains(a.Rules.Countries, a.code.Country):
		return fmt.Errorf("the ID contains %s, which is not a country code of %s. "+
			"An aircraft or vessel that moves to another country's register must be recoded", a.says(), a.Rules.Name)
	case said != 0 && frame.Country(said) != a.code.Country:
		return fmt.Errorf("the ID contains %s, not country %s", a.says(), frame.Country(said))
	}
	mark := a.known.Mark
	if mark == "" || aircraft.Homes(mark) != nil || aircraft.Begins(mark, holder) {
		return nil
	}
	a.Craft.Country = a.Rules.ISO
	if named == "" && said == 0 && aircraft.StateOf(a.known.Address) == "" {
		a.Craft.Country = ""
		a.want(encoder.Rules, "The beacon is coded with %s, and the tail number %s does not show whether that is its "+
			"country. Use ‹rules› to enter the country of registration.", a.says(), mark)
	}
	return nil
}

// foreignHome returns the craft's country, if that is known and is not one that holder serves.
func (a *auditing) foreignHome(holder tables.Country) string {
	homes := a.known.Homes()
	switch {
	case slices.ContainsFunc(homes, holder.Serves):
		return ""
	case homes != nil:
		return homes[0]
	case aircraft.Lodges(holder, a.known.Address):
		return ""
	}
	return aircraft.StateOf(a.known.Address)
}

// describeBeacon adds to the craft what the ID shows of the beacon's place in it.
func (a *auditing) describeBeacon() {
	a.Craft.Kind = cmp.Or(beacon.KindOf(a.message.Code()), a.Craft.Kind, a.kind())
	kind, unit := cmp.Or(a.Rules, national.None).PlaceOf(a.suffix)
	a.Craft.Kind = cmp.Or(a.Craft.Kind, kind)
	unit = max(unit, a.code.Number+1)
	if unit > 1 {
		a.Craft.Unit = unit
	}
}

// crossCheck adds what the published lists have against the ID.
func (a *auditing) crossCheck() {
	crossed := a.code
	switch {
	case a.Fault == nil:
		crossed.Mark, crossed.Address = string(a.writtenMark()), a.Craft.Address
	case !a.Stranger && a.Rules == nil:
		// The lists would only repeat the fault.
		crossed = frame.Code{Test: crossed.Test}
	}
	warnings, _ := encoder.CrossCheck(crossed)
	for _, warning := range warnings {
		a.doubt(prose.Parse(warning))
	}
}

// lookBeyondID finds in a whole message what an inspection would object to.
func (a *auditing) lookBeyondID() {
	if a.message.IDOnly() || a.Fault != nil {
		return
	}
	sent := a.message.Code()
	if lacksHomer(a.message) && a.Rules.Homer == national.Required && !sent.Test && a.aboard() {
		a.beyond = append(a.beyond, prose.Sprintf("The code has no 121.5 MHz homer, and %s requires one", a.Rules.Name))
	}
	if sent.ManualOnly && beacon.TypeOf(sent) == frame.BeaconELT && cmp.Or(a.Craft.Kind, beacon.Fixed) == beacon.Fixed {
		a.beyond = append(a.beyond, prose.Sprintf("This ELT is coded for manual activation only, "+
			"but a fixed ELT must be automatic. Use ‹kind› to enter its type"))
	}
	if f := approvalBlock(report{Code: sent}); f.result != "" {
		a.beyond = append(a.beyond, f.detail.WithoutStop())
	}
}

// writtenMark returns the craft's mark as its register writes it.
func (a *auditing) writtenMark() aircraft.Mark {
	return aircraft.Written(a.Craft.Mark.Stem(), tables.CountryOf(int(a.code.Country)).State)
}
