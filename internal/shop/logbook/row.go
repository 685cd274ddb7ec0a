package logbook

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// Columns head the rows that [Row] gives.
var Columns = []string{
	"record", "time", "task", "stage", "verdict", "id_only", "simulated", "standing", "hex_id", "heard_id", "old_id", "message",
	"mark", "address", "owner", "beacon_maker", "beacon_model", "beacon_serial", "battery_expiry", "work_order", "technician", "summary", "sha256",
	"certificate_kind", "certificate", "instruments", "checklist", "checklist_answers", "frequency_mhz", "power_dbm", "readings",
	"total_time", "battery_part", "vessel", "release_expiry",
}

// Row sums a record up for a spreadsheet. It is not signed, and cannot be imported.
func Row(r *bench.Record) []string {
	heard, _ := r.Heard()
	var address string
	if r.Aircraft.Address != 0 {
		address = r.Aircraft.Address.String()
	}
	return []string{
		strconv.Itoa(r.Number), r.Started.Format(time.RFC3339), string(r.Task), string(r.Stage), string(r.Verdict),
		strconv.FormatBool(r.IDOnly), strconv.FormatBool(r.Simulated), r.AmendmentNote(),
		r.IntendedID.String(), heard.Message.ID().String(), r.Old.ID().String(), heard.Message.String(),
		string(r.Aircraft.Mark), address, r.Owner, r.BeaconMaker, r.BeaconModel, r.BeaconSerial, string(r.BatteryExpiry), r.WorkOrder, r.Technician,
		r.Summary().WithoutAdvice().Worded(prose.OnPaper), r.Proof.Digest,
		r.CertificateKind, r.Certificate, instruments(r), checklists(r), answers(r),
		figure(r, device.Frequency, 1e6), figure(r, device.Power, 1), readings(r),
		r.TotalTime, r.BatteryPart, r.Vessel(), string(r.ReleaseExpiry),
	}
}

// cell puts in one cell a text for each of some items.
func cell[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, "; ")
}

func instruments(r *bench.Record) string {
	return cell(r.Equipment(), func(i bench.Instrument) string { return i.String() })
}

func checklists(r *bench.Record) string {
	return cell(r.Inspections, func(i bench.Inspection) string { return i.Name })
}

func answers(r *bench.Record) string {
	return cell(r.Inspections, func(i bench.Inspection) string {
		return cell(i.Answers, func(a bench.Answer) string {
			return strings.TrimSuffix(fmt.Sprintf("%s: %s (%s)", a.Key, a.Result, a.Note), " ()")
		})
	})
}

func readings(r *bench.Record) string {
	return cell(r.Readings, func(reading bench.Reading) string {
		return fmt.Sprintf("%s: %s (%s)", reading.Label(), reading.Figure(), reading.ResultWords())
	})
}

// figure returns the worst reading of a quantity as a bare number, in some multiple of its unit.
func figure(r *bench.Record, q device.Quantity, unit float64) string {
	all := slices.DeleteFunc(slices.Clone(r.Readings), func(reading bench.Reading) bool { return reading.Quantity != q })
	if len(all) == 0 {
		return ""
	}
	worst := slices.MinFunc(all, func(a, b bench.Reading) int { return a.Result.Compare(b.Result) })
	return strconv.FormatFloat(math.Round(worst.Value*1e3)/1e3/unit, 'g', 12, 64)
}
