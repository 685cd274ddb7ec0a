package encoder

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
)

// A Plan is the code that a beacon should hold.
type Plan struct {
	// Message is what to program. It has normal sync and no position.
	Message frame.Message
	// Rules are the ISO letters of the country whose rules were followed, if any.
	Rules string
	// Reason says why this coding was chosen, and Source where the rule is written.
	Reason, Source string

	// Mark, Address, Kind and Unit describe the aircraft and the beacon's place
	// in it, whether or not the code holds them.
	Mark    string
	Address frame.Address
	Kind    string
	Unit    int

	// Ordered holds what the request itself said of the items that may lie outside
	// the ID, such as the homer. For the others, Message has only a default.
	Ordered map[Item]string

	// Warnings are doubts to settle before programming. Notes only inform. Both
	// may mention an item, as ‹name› or ‹name value›.
	Warnings, Notes []string
}

// A Rulebook holds the countries' rules. It is safe for concurrent use.
type Rulebook struct {
	book    *national.Book
	mu      sync.Mutex
	options map[*national.Rules][]option
}

// NewRulebook returns the built-in rules, with those of any files in dir in their
// place. dir may be empty, or not exist. A mistake in a file is reported when
// its country is first asked for.
func NewRulebook(dir string) *Rulebook {
	return &Rulebook{book: national.NewBook(dir), options: map[*national.Rules][]option{}}
}

// Plan chooses the coding for r and builds its message.
func (b *Rulebook) Plan(r Request) (Plan, error) {
	if r.rules != "" {
		rules, err := b.book.Named(r.rules)
		if err != nil {
			return Plan{}, refuse(Rules, "%v", err)
		}
		return b.planUnder(rules, r)
	}
	if r.code.Country == 0 {
		return Plan{}, refuse(Rules, "the country is missing. Use ‹rules› for its ISO letters, or ‹country› for its country code")
	}
	plan, err := b.planUnder(national.None, r)
	if err == nil {
		plan.warn(b.secondOpinion(r, plan))
	}
	return plan, err
}

// secondOpinion says if the rules of a bare country code would have it otherwise.
func (b *Rulebook) secondOpinion(r Request, plan Plan) prose.Text {
	rules, err := b.book.Holding(r.code.Country)
	if err != nil {
		return prose.Of(err)
	}
	if rules.Certainty == national.Plain || plan.Message.Code().Test || !b.concerns(rules, plan) {
		return prose.Text{}
	}
	r.code.Protocol = plan.Message.Protocol()
	theirs, err := b.planUnder(rules, r)
	switch {
	case err != nil:
		return prose.Sprintf("‹rules %s› would refuse this code: %v", rules.ISO, err)
	case theirs.Message.ID() != plan.Message.ID():
		return prose.Sprintf("‹rules %s› gives another ID, %s, which is %s",
			rules.ISO, theirs.Message.ID(), theirs.Message.Code())
	}
	return prose.Text{}
}

func (b *Rulebook) optionsOf(rules *national.Rules) []option {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.options[rules] == nil {
		b.options[rules] = optionsOf(rules)
	}
	return b.options[rules]
}

// A planner works out one plan.
type planner struct {
	Request
	rules   *national.Rules
	options []option
	plan    Plan
}

func (b *Rulebook) planUnder(rules *national.Rules, r Request) (Plan, error) {
	p := planner{Request: r, rules: rules, options: b.optionsOf(rules)}
	p.plan.Ordered = r.ordered()
	p.inferKind()
	if err := p.checkAircraft(); err != nil {
		return Plan{}, err
	}
	chosen, m, err := p.choose()
	if err != nil {
		return Plan{}, err
	}
	if err := p.checkChoice(chosen, m.Code()); err != nil {
		return Plan{}, err
	}
	p.plan.Message, p.plan.Rules, p.plan.Source = m, rules.ISO, standardOf(chosen.protocol).Citation()
	p.plan.Mark, p.plan.Address, p.plan.Kind, p.plan.Unit = p.code.Mark, p.code.Address, string(p.kind), p.code.Number+1
	p.plan.Reason = chosen.coding.Rule
	if chosen.listed {
		p.plan.Reason, p.plan.Source = rules.Name+": "+chosen.coding.Rule, rules.Citation()
	}
	p.advise(chosen, m, b.book)
	return p.plan, nil
}

// inferKind takes a beacon for a fixed ELT unless the request says otherwise in some way.
func (p *planner) inferKind() {
	c := &p.code
	named := slices.IndexFunc(ways, func(w way) bool {
		return w.protocol == c.Protocol && len(w.kinds) == 1 && w.kinds[0] != beacon.Fixed
	})
	series := c.TAC / 1000
	switch {
	case p.kind != "":
	case named >= 0:
		p.kind = ways[named].kinds[0]
	case (c.Protocol == frame.RLS || p.class() == returnLink) && series == 3:
		p.kind = beacon.PLB
	case (c.Protocol == frame.RLS || p.class() == returnLink) && series == 1,
		(c.MMSI != 0 || c.AIS != 0 || c.CallSign != "") && c.Mark == "" && c.Address == 0:
		p.kind = beacon.EPIRB
	default:
		p.kind = beacon.Fixed
	}
}

// forbid refuses if the rules are sure, and else warns.
func (p *planner) forbid(item Item, format string, args ...any) error {
	err := refuse(item, format, args...)
	if p.rules.Certainty == national.Primary {
		return err
	}
	p.plan.warn(prose.Of(err))
	return nil
}

func (p *Plan) warn(text prose.Text) {
	if !text.IsZero() {
		p.Warnings = append(p.Warnings, text.Markup())
	}
}

// warn adds a warning that mentions no item, such as one from a shop's own rules.
func (p *planner) warn(text string) { p.plan.warn(prose.Plain(text)) }

func (p *planner) note(format string, args ...any) {
	p.plan.Notes = append(p.plan.Notes, prose.Sprintf(format, args...).Markup())
}

// checkAircraft holds the mark and the address against the rules, and fills in
// what follows from them.
func (p *planner) checkAircraft() error {
	c, rules := &p.code, p.rules
	if rules.Hyphen != "" {
		c.Mark = string(aircraft.Written(p.mark(), rules.ISO))
	}
	errs := []error{p.checkNNumber()}
	prefix := aircraft.Mark(rules.MarkPrefix).Bare()
	if c.Mark != "" && !strings.HasPrefix(string(p.mark().Bare()), string(prefix)) {
		errs = append(errs, p.forbid(Mark, "tail number %s does not begin with %s. An aircraft on a foreign register follows that country's coding, so use that country's rules", c.Mark, rules.MarkPrefix))
	}
	if c.Address != 0 && !strings.HasPrefix(c.Address.String(), rules.AddressPrefix) {
		errs = append(errs, p.forbid(Address, "address %s does not begin with %s, as addresses in %s do. Check it against the authority's letter", c.Address, rules.AddressPrefix, rules.Name))
	}
	if derived, official := p.officialAddress(); official {
		if c.Address != 0 && c.Address != derived {
			errs = append(errs, p.forbid(Address, "address %s is not the address of %s, which %s sets at %s. Check both; if the authority has assigned a different address, use ‹country› to code it", c.Address, c.Mark, rules.Name, derived))
		} else {
			c.Address = derived
		}
	}
	if i := slices.IndexFunc(errs, func(err error) bool { return err != nil }); i >= 0 {
		return errs[i]
	}
	return nil
}

// officialAddress returns the address that the rules fix for the mark, if they do.
func (p *planner) officialAddress() (frame.Address, bool) {
	if p.rules.MarkPrefix == "" || p.code.Mark == "" {
		return 0, false
	}
	return aircraft.AddressOf(p.mark())
}

// choose returns the first option that has all it needs and can be encoded. If
// one cannot, only another protocol for the same identity may stand in: a
// mistyped serial must not quietly become a coding by mark.
func (p *planner) choose() (option, frame.Message, error) {
	var (
		failed    Item
		firstErr  error
		duplicate error
	)
	for _, o := range p.options {
		if !p.considers(o) || len(o.lacks(&p.Request)) > 0 || firstErr != nil && (o.identity() != failed || !o.listed && len(p.rules.Codings) > 0) {
			continue
		}
		if o.single() && p.code.Number > 0 {
			duplicate = refuse(Unit, "the %s protocol can number only one beacon on an aircraft or vessel, so unit %d would get the same ID as the first. %s", o.protocol, p.code.Number+1, p.allowed())
			continue
		}
		m, err := p.encode(o)
		if err == nil {
			return o, m, nil
		}
		if firstErr == nil {
			failed, firstErr = o.identity(), err
		}
	}
	for _, err := range []error{firstErr, duplicate} {
		if err != nil {
			return option{}, frame.Message{}, err
		}
	}
	return option{}, frame.Message{}, p.whyNone()
}

// closed reports whether only the listed codings are allowed for this beacon.
func (p *planner) closed() bool {
	return p.rules.Certainty == national.Primary && slices.Contains(p.rules.Closed, p.kind)
}

// considers reports whether o is allowed, and is of the sort that was asked for.
func (p *planner) considers(o option) bool {
	named := p.code.Protocol != ""
	switch {
	case !o.listed && p.closed(), p.gps && o.coding.GPS == national.Forbidden:
		return false
	case o.class == secondGeneration && o.identity() == Serial && (p.has(Mark) || p.has(Address)):
		// Every such beacon has its serial number, so that is no reason to leave its vessel ID empty.
		return false
	case named && !o.listed:
		return o.protocol == p.code.Protocol
	case named:
		return o.protocol == p.code.Protocol && o.suits(p.kind)
	}
	return o.class == p.class() && o.suits(p.kind)
}

// encode builds the message for o from the items that o codes.
func (p *planner) encode(o option) (frame.Message, error) {
	given := &p.code
	c := frame.Code{
		Protocol: o.protocol, Country: given.Country, Homer: given.Homer,
		Beacon: beaconOf(p.kind, p.tracking), ManualOnly: p.kind == beacon.PLB || p.kind == beacon.Survival,
		External: given.External,
	}
	if !p.hasHomer && o.protocol != frame.StandardShipSecurity {
		c.Homer = frame.Homer121
	}
	if c.Country == 0 {
		if c.Country = o.coding.Country; c.Country == 0 {
			c.Country = p.rules.Countries[0]
		}
		if own := frame.Country(given.MMSI / 1_000_000); o.codes(MMSI) && tables.CountryOf(int(own)).State == p.rules.ISO {
			c.Country = own
		}
	}
	switch second := o.protocol == frame.SecondGeneration; {
	case p.short && p.gps && !o.locates():
		return frame.Message{}, refuse(Short, "the short form of the %s protocol cannot hold a position. Leave out ‹short› or ‹gps›", o.protocol)
	case p.short, second && !p.gps && !p.tracking:
		c.Format = frame.FormatShort
	case p.gps:
		c.Format = frame.FormatLong
	}
	for _, item := range slices.Concat(o.needs, o.takes) {
		copyItem(&c, given, item)
	}
	if o.coding.TAC == national.Forbidden {
		c.TAC = 0
	}
	if o.codes(Mark) {
		if err := p.codeMark(&c, o); err != nil {
			return frame.Message{}, err
		}
	}
	m, err := frame.Encode(c)
	if refusal, ok := errors.AsType[*frame.CodeError](err); ok && refusal.Item == "format" {
		return m, refuse(Protocol, "%v. Leave out ‹gps› or ‹short›", err)
	}
	return m, err
}

func copyItem(to, from *frame.Code, item Item) {
	switch item { //nolint:exhaustive // no way codes the others
	case Mark:
		to.Mark = from.Mark
	case Address:
		to.Address = from.Address
	case Operator:
		to.Operator = from.Operator
	case Serial:
		to.Serial = from.Serial
	case OperatorSerial:
		to.OperatorSerial = from.OperatorSerial
	case TAC:
		to.TAC = from.TAC
	case MMSI:
		to.MMSI = from.MMSI
	case AIS:
		to.AIS = from.AIS
	case CallSign:
		to.CallSign = from.CallSign
	case Unit:
		to.Number = from.Number
	case Test:
		to.Test = from.Test
	case RLS:
		to.ReturnLink = from.ReturnLink
	}
}
