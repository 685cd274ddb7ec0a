package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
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

	Mark         string `json:"mark,omitempty"`
	Owner        string `json:"owner,omitempty"`
	BeaconSerial string `json:"beacon_serial,omitempty"`
	SHA256       string `json:"sha256,omitempty"`
}

func outcomeOf(r *bench.Record) outcome {
	heard, _ := r.Heard()
	return outcome{
		r.Verdict, r.Number, r.IntendedID, heard.Message.ID(), r.IDOnly, r.Simulated, r.Alarm, r.Summary(),
		r.Task, r.Stage, r.Started, r.Aircraft.Mark, r.Owner, r.BeaconSerial, r.Proof.Digest,
	}
}

func (a *app) printOutcome(r *bench.Record) error {
	warnings := slices.Clone(r.Notices)
	for _, c := range r.Checks {
		if c.Result == bench.Warned {
			warnings = append(warnings, c.Detail)
		}
	}
	if a.json {
		a.progress("%s", hanging(r.Headline()+": ", r.Summary()))
		return printJSON(a, struct {
			outcome
			OldID         frame.ID           `json:"old_id,omitzero"`
			BeaconState   string             `json:"beacon_state,omitempty"`
			Checks        []bench.Check      `json:"checks"`
			Warnings      []string           `json:"warnings"`
			Readings      []bench.Reading    `json:"readings,omitempty"`
			Bursts        []device.Burst     `json:"bursts,omitempty"`
			Inspections   []bench.Inspection `json:"inspections,omitempty"`
			Due           []bench.Due        `json:"due"`
			AircraftType  string             `json:"aircraft_type,omitempty"`
			BeaconModel   string             `json:"beacon_model,omitempty"`
			BatteryExpiry string             `json:"battery_expiry,omitempty"`
			RegisteredID  frame.ID           `json:"registered_id,omitzero"`
			Remembered    []bench.Memory     `json:"remembered,omitempty"`
		}{outcomeOf(r), r.Old.ID(), r.BeaconState(), append([]bench.Check{}, r.Checks...), append([]string{}, warnings...), r.Readings, r.Bursts, r.Inspections, append([]bench.Due{}, r.Due...),
			r.AircraftType, r.BeaconModel, string(r.BatteryExpiry), r.Registered, r.Remembered})
	}
	a.printf("\n")
	for _, c := range r.Checks {
		result := cmp.Or(map[bench.Result]string{bench.Failed: "FAILED", bench.Passed: "ok"}[c.Result], string(c.Result))
		a.printf("%s\n", hanging(fmt.Sprintf("%-*s%-17s", nameWidth, result, c.Name), c.Detail))
	}
	a.printf("\n")
	if !r.IntendedID.IsZero() && !r.Task.Examines() {
		a.row("Intended", bench.Whose(r.IntendedID.Message()))
	}
	if heard, ok := r.Heard(); ok {
		a.row("Heard", bench.Whose(heard.Message))
		if places := bench.Differing(r.IntendedID, heard.Message.ID()); places != nil {
			carets := []byte(strings.Repeat(" ", nameWidth+places[len(places)-1]+1))
			for _, i := range places {
				carets[nameWidth+i] = '^'
			}
			a.printf("%s\n", carets)
		}
	}
	a.row("Beacon", r.BeaconState())
	for _, m := range r.Remembered {
		a.row("Remembered", fmt.Sprintf("%s: %s (record %d)", order.Named(order.Name(m.Field)).Label, m.Value, m.Record))
	}
	for _, due := range r.Due {
		text := fmt.Sprintf("%s  %s", due.Date, due.What)
		if due.Assumed {
			text += ", at the latest"
		}
		a.row("Due", text)
	}
	if r.Number != 0 {
		a.row("Record", fmt.Sprint(r.Number))
	}
	headline := r.Headline()
	if r.Simulated {
		headline += " (SIMULATED)"
	}
	a.printf("\n%s\n%s\n", headline, hanging("", r.Summary()))
	if r.Verdict == bench.Fail && r.Stopped != "" {
		a.printf("%s\n", hanging("", r.Stopped))
	}
	return nil
}
