package order

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// settleCode sets the intended code, or what stands in its place.
func (p *preparation) settleCode() (err error) {
	job := &p.job
	switch {
	case p.Plan != nil:
		job.Plan = *p.Plan
	case p.Kind.is(erasing):
		return p.describeErasure()
	case p.Kind.is(removing):
		return p.describeRemoval()
	case p.Kind.is(examining):
		return p.describeCraft()
	case !job.Expect.IsZero():
		return p.describeExpected()
	case p.Kind.is(comparing) && len(p.facts) == 0 && job.From.IsZero():
		return prose.Errorf("there is nothing to compare the burst with. " +
			"Use ‹expect› to enter the ID, or ‹mark› to enter the tail number")
	default:
		job.Plan, err = p.newCode()
	}
	return err
}

// newCode plans the code that the order describes.
func (p *preparation) newCode() (encoder.Plan, error) {
	known, err := p.facts.Known()
	if err != nil {
		return encoder.Plan{}, err
	}
	if !p.job.From.IsZero() {
		return p.shop.Auditor().Recode(p.job.From, known)
	}
	return p.shop.Auditor().Plan(known)
}

// describeErasure takes the mark and the rules for the record, and any country for the test code.
func (p *preparation) describeErasure() error {
	p.job.Plan = encoder.Plan{Rules: p.rulesISO, Mark: strings.ToUpper(strings.TrimSpace(p.facts[encoder.Mark]))}
	country, err := strconv.Atoi(cmp.Or(p.facts[encoder.Country], "0"))
	if err != nil {
		return faultf(Country, "%q is not a three-digit country code", p.facts[encoder.Country])
	}
	p.job.Country = frame.Country(country)
	return nil
}

// describeExpected sets what an expected ID is cross-checked against.
func (p *preparation) describeExpected() (err error) {
	p.job.Known, err = p.facts.Known()
	if err != nil {
		return err
	}
	for _, item := range slices.Sorted(maps.Keys(p.facts)) {
		if !slices.Contains(bench.CraftItems, item) {
			return faultf(Name(item), "use ‹expect› or a code, not both: leave out %s. "+
				"With an expected ID, only the tail number, address, MMSI, "+
				"call sign and rules are cross-checked", prose.Field(item))
		}
	}
	return nil
}

// describeRemoval sets the aircraft that a beacon has left.
func (p *preparation) describeRemoval() (err error) {
	p.job.Known, err = p.facts.Known()
	switch {
	case err != nil:
		return err
	case p.job.NamesNobody():
		return faultf(Mark, "the aircraft or vessel that the beacon was removed from is missing: "+
			"use ‹mark›, ‹mmsi› or ‹call-sign›")
	case new(encoder.Request).Set(encoder.MMSI, p.facts[encoder.Mark]) == nil && p.job.Known.Mark != "":
		return faultf(Mark, "%s is a ship's MMSI, not a tail number. Use ‹mmsi› to enter it", p.job.Known.Mark)
	case prose.Tidy(p.job.Details.Reason) == "":
		return faultf(Reason, "the logbook entry needs the reason for the removal. Use ‹reason› to enter it")
	}
	return nil
}

// describeCraft sets what an inspection holds the beacon against.
func (p *preparation) describeCraft() (err error) {
	job := &p.job
	job.Known, err = p.facts.Known()
	if err != nil {
		return err
	}
	if job.Task.Has(bench.Installs) && !job.Known.NamesAircraft() && !job.Known.NamesShip() {
		return faultf(Mark, "the aircraft or vessel that the beacon is installed in is missing: "+
			"use ‹mark›, ‹mmsi› or ‹call-sign›")
	}
	if job.NamesNobody() && prose.Key(job.Details.BeaconSerial) == "" {
		return faultf(Mark, "the aircraft, vessel or registered ID is missing: "+
			"use ‹mark›, ‹mmsi›, ‹call-sign› or ‹registered›. For a beacon that is not in an aircraft, use ‹beacon-serial›")
	}
	return nil
}

// checkNewBattery demands the date on a battery that the job has fitted.
func (p *preparation) checkNewBattery() error {
	job := &p.job
	if !job.Task.Has(bench.ChangesBattery) && !job.Details.NewBattery {
		return nil
	}
	switch expiry := job.Details.BatteryExpiry; {
	case expiry == "":
		return faultf(BatteryExpiry, "the new battery's expiry date is missing. Use ‹battery-expiry› to enter it")
	case expiry < calendar.Of(p.shop.Now()):
		return faultf(BatteryExpiry, "%s is in the past. Enter the expiry date of the new battery", expiry)
	}
	return nil
}
