package main

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/order"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/text/calendar"
)

// An outcome is the JSON of a job, and with Checks left out, of a row of the logbook.
type outcome struct {
	Verdict   bench.Verdict `json:"verdict"`
	Record    int           `json:"record"`
	HexID     frame.ID      `json:"hex_id"`
	HeardID   frame.ID      `json:"heard_id,omitzero"`
	IDOnly    bool          `json:"id_only"`
	Simulated bool          `json:"simulated"`
	Alarm     bool          `json:"alarm"`
	Summary   string        `json:"summary"`
	Task      bench.Task    `json:"task"`
	Stage     bench.Stage   `json:"stage"`
	Time      time.Time     `json:"time,omitzero"`

	Mark         aircraft.Mark `json:"mark,omitempty"`
	Owner        string        `json:"owner,omitempty"`
	BeaconSerial string        `json:"beacon_serial,omitempty"`
	SHA256       string        `json:"sha256,omitempty"`
}

func outcomeOf(r *bench.Record) outcome {
	heard, _ := r.Heard()
	return outcome{
		Verdict:      r.Verdict,
		Record:       r.Number,
		HexID:        r.IntendedID,
		HeardID:      heard.Message.ID(),
		IDOnly:       r.IDOnly,
		Simulated:    r.Simulated,
		Alarm:        r.Alarm,
		Summary:      withFlags(r.Summary()),
		Task:         r.Task,
		Stage:        r.Stage,
		Time:         r.Started,
		Mark:         r.Aircraft.Mark,
		Owner:        r.Owner,
		BeaconSerial: r.BeaconSerial,
		SHA256:       r.Proof.Digest,
	}
}

// A jobJSON is all that a job prints.
type jobJSON struct {
	outcome
	OldID         frame.ID           `json:"old_id,omitzero"`
	BeaconState   string             `json:"beacon_state,omitempty"`
	Checks        []checkJSON        `json:"checks"`
	Warnings      []string           `json:"warnings"`
	Readings      []bench.Reading    `json:"readings,omitempty"`
	Bursts        []device.Burst     `json:"bursts,omitempty"`
	Unjudged      []device.Burst     `json:"unjudged_bursts,omitempty"`
	NoBurst       bool               `json:"no_burst,omitempty"`
	Inspections   []bench.Inspection `json:"inspections,omitempty"`
	Due           []history.Due      `json:"due"`
	AircraftType  string             `json:"aircraft_type,omitempty"`
	BeaconModel   string             `json:"beacon_model,omitempty"`
	BatteryExpiry calendar.Date      `json:"battery_expiry,omitempty"`
	NewBattery    bool               `json:"new_battery,omitempty"`
	BatteryPart   string             `json:"battery_part,omitempty"`
	ReleaseExpiry calendar.Date      `json:"release_expiry,omitempty"`
	TotalTime     string             `json:"total_time,omitempty"`
	VesselName    string             `json:"vessel_name,omitempty"`
	Flashes       string             `json:"flashes,omitempty"`
	Directives    []bench.Compliance `json:"directives,omitempty"`
	Performance   *bench.Performance `json:"performance,omitempty"`
	Report        *bench.Report      `json:"report,omitempty"`
	RegisteredID  frame.ID           `json:"registered_id,omitzero"`
	ToRegister    bench.Handover     `json:"to_register,omitzero"`
	Remembered    []bench.Memory     `json:"remembered,omitempty"`
}

func jobOf(r *bench.Record) jobJSON {
	warnings := append([]string{}, r.Notices...)
	for _, c := range r.Checks {
		if c.Result == bench.Warned {
			warnings = append(warnings, withFlags(c.Detail))
		}
	}
	return jobJSON{
		outcome:       outcomeOf(r),
		OldID:         r.Old.ID(),
		BeaconState:   r.BeaconState(),
		Checks:        checksJSON(r.Checks),
		Warnings:      warnings,
		Readings:      r.Readings,
		Bursts:        burstsJSON(r.Bursts),
		Unjudged:      burstsJSON(r.Unjudged),
		NoBurst:       r.NoBurst,
		Inspections:   r.Inspections,
		Due:           append([]history.Due{}, r.Due...),
		AircraftType:  r.AircraftType,
		BeaconModel:   r.BeaconModel,
		BatteryExpiry: r.BatteryExpiry,
		NewBattery:    r.NewBattery,
		BatteryPart:   r.BatteryPart,
		ReleaseExpiry: r.ReleaseExpiry,
		TotalTime:     r.TotalTime,
		VesselName:    r.VesselName,
		Flashes:       r.Flashes,
		Directives:    r.Directives,
		Performance:   r.Performance,
		Report:        r.Report,
		RegisteredID:  r.Registered,
		ToRegister:    r.Handover,
		Remembered:    r.Remembered,
	}
}

func (a *app) printOutcome(r *bench.Record) error {
	if a.json {
		a.progress("%s", hanging(r.Headline()+": ", withFlags(r.Explanation())))
		return printJSON(a, jobOf(r))
	}
	a.printf("\n")
	a.printReport(r.Report)
	width := nameWidth
	for _, c := range r.Checks {
		width = max(width, len(c.Result.Words())+1)
	}
	for _, c := range r.Checks {
		result := cmp.Or(map[bench.Result]string{bench.Failed: "FAILED", bench.Passed: "ok"}[c.Result], c.Result.Words())
		a.printf("%s\n", hanging(fmt.Sprintf("%-*s%-17s", width, result, c.Title()), withFlags(c.Detail)))
	}
	a.printf("\n")
	if !r.IntendedID.IsZero() && !r.Task.Has(bench.Examines|bench.Removes) {
		a.row("Intended", bench.IDAndOwner(r.IntendedID.Message()))
	}
	if heard, ok := r.Heard(); ok {
		a.row("Received", bench.IDAndOwner(heard.Message))
		if places := bench.Differing(r.IntendedID, heard.Message.ID()); places != nil {
			carets := []byte(strings.Repeat(" ", nameWidth+places[len(places)-1]+1))
			for _, i := range places {
				carets[nameWidth+i] = '^'
			}
			a.printf("%s\n", carets)
		}
	}
	a.row("Beacon", r.BeaconState())
	for _, i := range r.Inspections {
		for _, answer := range i.Answers {
			if figure := answer.Measured.String(); figure != "" {
				a.row("Measured", answer.Key+": "+figure)
			}
		}
	}
	for _, m := range r.Remembered {
		a.row("On file", fmt.Sprintf("%s: %s (record %d)", order.Named(order.Name(m.Field)).Label, m.Value, m.Record))
	}
	for _, due := range r.DueByDate() {
		a.row("Due", fmt.Sprintf("%s  %s", due.Date, due.Qualified(due.What)))
	}
	if r.Number != 0 {
		a.row("Record", fmt.Sprint(r.Number))
	}
	headline := r.Headline()
	if r.Simulated {
		headline += " (SIMULATED)"
	}
	a.printf("\n%s\n%s\n", headline, hanging("", withFlags(r.Explanation())))
	if r.Verdict == bench.Recorded && r.Aircraft.Mark != "" {
		a.progress("For the cockpit: beaconbench form placard --record %d -o placard.pdf", r.Number)
	}
	if r.Verdict == bench.Fail && !r.Stopped.IsZero() {
		a.printf("%s\n", hanging("", withFlags(r.Stopped)))
	}
	return nil
}

// printReport says what was taken from a tester's report, and which lines with figures were not.
func (a *app) printReport(report *bench.Report) {
	if report == nil {
		return
	}
	for _, line := range report.Lines {
		if line.Took != "" {
			a.row("Took", line.Text+"  ->  "+line.Took)
		}
	}
	for _, line := range report.PassedOver() {
		a.row("Passed over", strings.TrimSuffix(line.Text+"  ("+line.Why+")", "  ()"))
	}
	a.printf("\n")
}
