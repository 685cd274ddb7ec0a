package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/aircraft"
	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
	"beaconbench/internal/tables"
)

// ErrNoIDs is the error for a list that has no column of IDs to work on.
var ErrNoIDs = errors.New(`the list has no column headed "hex id". Add one, or have fleet plan work the IDs out`)

// Audit holds each row's listed ID against its aircraft and its country's rules.
// An ID fits if the encoder can be brought to give it from the row's facts.
func (l *List) Audit(ctx context.Context, s *shop.Shop) error {
	if !l.has(hexID) {
		return ErrNoIDs
	}
	return l.judge(ctx, s, func(r *Row) (err error) {
		if r.ID, err = l.listedID(r); err != nil {
			return err
		}
		a := audit{List: l, row: r, shop: s, code: r.ID.Message().Code()}
		return a.run()
	})
}

// Says returns what the row's ID holds, in a few words.
func (r *Row) Says() string {
	if r.ID.IsZero() {
		return ""
	}
	c := r.ID.Message().Code()
	text := c.String()
	if mark := aircraft.MarkOf(c.Address); mark != "" {
		text += " (usually " + mark + ")"
	}
	return fmt.Sprintf("%s, country %s, %s", text, c.Country, c.Protocol)
}

// An audit is that of one row.
type audit struct {
	*List
	row  *Row
	shop *shop.Shop
	// code is what the listed ID holds.
	code frame.Code
	// rules are the row's, or else those of its register. They are empty beside a bare country code.
	rules string
}

func (a *audit) says(f field) bool { return a.value(a.row, f) != "" }

func (a *audit) run() error {
	r := a.row
	request, err := a.request(r)
	if err != nil {
		return err
	}
	if faults := r.ID.Message().Faults(); len(faults) > 0 {
		return fmt.Errorf("the ID is no working beacon's: %s", strings.Join(faults, "; "))
	}
	if a.code.Test && a.value(r, encoder.Test) != "yes" {
		return fmt.Errorf("the ID is a test code (%s), whose alerts may reach no rescue centre. Recode the beacon", r.Says())
	}
	compared, err := a.compareAircraft()
	if err = cmp.Or(err, a.checkCountry()); err != nil {
		return err
	}
	if r.Plan, err = a.reproduce(); err != nil {
		// The row's own plan says best what the ID should have been.
		if request.Set(encoder.Rules, a.rules) == nil && errors.Is(err, errOther) {
			if own, refused := a.shop.Rulebook.Plan(request); refused == nil {
				return errors.New(bench.Difference(own.Message.ID(), r.ID))
			}
		}
		return fmt.Errorf("the ID says %s: %w", r.Says(), err)
	}
	r.Warnings = append(r.Warnings, r.Plan.Warnings...)
	if r.Unconfirmed = !compared && !a.comparedOtherwise(); r.Unconfirmed {
		what := "holds no aircraft's identity, and the row gives no serial to compare it with"
		if a.code.Mark != "" || a.code.Address != 0 || a.code.MMSI != 0 || a.code.CallSign != "" {
			what = "names its craft in a way that the row does not, so the two cannot be compared"
		}
		r.warn("Not confirmed: the ID %s. It says %s. Check that against the register", what, r.Says())
	}
	return nil
}

// comparedOtherwise reports whether the row confirms an identity that is not an aircraft's.
func (a *audit) comparedOtherwise() bool {
	c := a.code
	serial, err := strconv.Atoi(cmp.Or(a.value(a.row, encoder.Serial), a.value(a.row, someSerial)))
	bySerial := c.Mark == "" && c.Address == 0 && c.MMSI == 0 && c.CallSign == ""
	return bySerial && err == nil && serial == c.Serial || c.MMSI != 0 && a.says(encoder.MMSI) || c.CallSign != "" && a.says(encoder.CallSign)
}

// stem returns a mark without the suffix that numbers a further beacon.
func stem(mark string) string {
	mark, _, _ = strings.Cut(mark, "/")
	return mark
}

func markKey(mark string) string { return bench.Key(strings.ReplaceAll(stem(mark), "−", "")) }

// compareAircraft finds the ID of another aircraft. Where one side has the mark
// and the other the address, it goes by the country's usual scheme.
func (a *audit) compareAircraft() (compared bool, err error) {
	c, mark := a.code, a.value(a.row, encoder.Mark)
	switch {
	case c.Mark != "" && mark != "":
		if markKey(c.Mark) != markKey(mark) {
			return true, fmt.Errorf("the ID is another aircraft's: it says %s, not %s", a.row.Says(), mark)
		}
		return true, nil
	case c.Address != 0 && a.says(encoder.Address):
		if listed := a.address(); listed != c.Address {
			return true, fmt.Errorf("the ID is another aircraft's: it says %s, not address %s", a.row.Says(), listed)
		}
		return true, nil
	}
	address := c.Address
	if c.Mark != "" {
		mark, address = c.Mark, a.address()
	}
	usual, _ := aircraft.AddressOf(markKey(mark))
	if usual == 0 || address == 0 {
		return false, nil
	}
	if usual != address {
		return true, fmt.Errorf("the ID is another aircraft's: it says %s, and by its country's usual scheme %s has address %s, not %s. If the register has it otherwise, list both mark and address", a.row.Says(), mark, usual, address)
	}
	return true, nil
}

// address returns the row's address as the encoder reads it, or zero.
func (a *audit) address() frame.Address {
	const anyCountry = "366"
	var request encoder.Request
	if errors.Join(request.Set(encoder.Country, anyCountry), request.Set(encoder.Address, a.value(a.row, encoder.Address))) != nil {
		return 0
	}
	plan, _ := a.shop.Rulebook.Plan(request)
	return plan.Address
}

// checkCountry settles whose rules apply, and finds an ID of another country.
func (a *audit) checkCountry() error {
	holder := tables.CountryOf(int(a.code.Country))
	holds := func(iso string) bool { return holder.State == iso || slices.Contains(holder.ISO, iso) }
	if a.rules = a.value(a.row, encoder.Rules); a.says(encoder.Country) {
		return nil
	}
	if a.rules == "" {
		a.rules = holder.State
		registers := tables.RegistersOf(markKey(a.value(a.row, encoder.Mark)))
		if len(registers) > 0 && !slices.ContainsFunc(registers, func(r tables.Register) bool { return holds(r.State) || slices.ContainsFunc(r.ISO, holds) }) {
			a.rules = registers[0].State
		}
	}
	rules, err := a.shop.Rules.Named(a.rules)
	if err == nil && !holds(rules.ISO) && !slices.Contains(rules.Countries, a.code.Country) {
		err = fmt.Errorf("the ID says %s, which is not a country code of %s. An aircraft that changes register must be recoded", a.row.Says(), rules.Name)
	}
	return err
}

var errOther = errors.New("no coding that the row's facts allow gives that")

// reproduce looks for the plan that gives the listed ID. What the row does not
// say is taken from the ID, and what the ID does not tell is tried every way.
func (a *audit) reproduce() (encoder.Plan, error) {
	name := string(a.code.Protocol)
	if a.value(a.row, encoder.GPS) == "no" && (strings.HasPrefix(name, "standard-") || a.code.Protocol == frame.NationalELT) {
		return encoder.Plan{}, errors.New("that is a location protocol, but the row says that the beacon has no GPS")
	}
	requests := a.requests()
	units := []string{strconv.Itoa(a.code.Number + 1)}
	if strings.Contains(a.code.Mark, "/") {
		units = strings.Fields("1 2 3 4 5 6 7 8 9")
	}
	requests = a.vary(requests, encoder.Kind, a.kinds()...)
	requests = a.vary(requests, encoder.Unit, units...)
	requests = a.vary(requests, encoder.GPS, "no", "yes")
	var refusal error
	for _, request := range requests {
		switch plan, err := a.shop.Rulebook.Plan(request); {
		case err != nil:
			refusal = cmp.Or(refusal, err)
		case plan.Message.ID().Matches(a.row.ID):
			return plan, nil
		default:
			refusal = errOther
		}
	}
	return encoder.Plan{}, cmp.Or(refusal, errOther)
}

// kinds returns the kinds of beacon that the ID may be for.
func (a *audit) kinds() []string {
	switch name := string(a.code.Protocol); {
	case a.code.Beacon == frame.BeaconPLB, strings.HasSuffix(name, "-plb"):
		return []string{"plb"}
	case a.code.Beacon == frame.BeaconEPIRB, strings.Contains(name, "-epirb"), a.code.MMSI != 0, a.code.CallSign != "":
		return []string{"epirb"}
	}
	return []string{"fixed", "portable", "survival"}
}

// vary returns each request with each of the values, unless the row gives its own.
func (a *audit) vary(requests []encoder.Request, f field, values ...string) (varied []encoder.Request) {
	if a.says(f) {
		return requests
	}
	for _, request := range requests {
		for _, value := range values {
			if request.Set(f, value) == nil {
				varied = append(varied, request)
			}
		}
	}
	return varied
}

// requests returns the row's facts, completed from the ID: first all of them,
// and then without those that the ID leaves out, as a coding may.
func (a *audit) requests() (requests []encoder.Request) {
	c := a.code
	number := func(n int) string {
		if n == 0 {
			return ""
		}
		return strconv.Itoa(n)
	}
	held := map[field]string{
		encoder.Rules: a.rules, encoder.Country: number(int(c.Country)), encoder.Protocol: string(c.Protocol),
		encoder.Mark: stem(c.Mark), encoder.Address: "", encoder.Operator: c.Operator, encoder.CallSign: c.CallSign,
		encoder.Serial: strconv.Itoa(c.Serial), encoder.OperatorSerial: number(c.OperatorSerial),
		encoder.TAC: number(int(c.TAC)), encoder.MMSI: number(int(c.MMSI)),
	}
	if c.Address != 0 {
		held[encoder.Address] = c.Address.String()
	}
	// Only a user protocol has the homer in its ID.
	if strings.Contains(string(c.Protocol), "user") {
		held[encoder.Homer] = cmp.Or(string(c.Homer), "none")
	}
	if c.Protocol == frame.ELTDT {
		held[encoder.Tracking] = "yes"
	}
	var unused []field
	for f, value := range held {
		if value == "" && f != encoder.Rules {
			unused = append(unused, f)
		}
	}
	for _, without := range [][]field{nil, unused} {
		request, err := a.request(a.row, without...)
		for f, value := range held {
			// The marks are known to agree but for the hyphen, on which only the rules may insist.
			if !a.says(f) || f == encoder.Mark && !strings.Contains(a.value(a.row, f), "/") {
				err = cmp.Or(err, request.Set(f, value))
			}
		}
		if err == nil {
			requests = append(requests, request)
		}
	}
	return requests
}
