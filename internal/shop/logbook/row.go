package logbook

import (
	"strconv"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// Columns head the rows that [Row] gives.
var Columns = []string{
	"record", "time", "task", "stage", "verdict", "id_only", "simulated", "standing", "hex_id", "heard_id", "old_id", "message",
	"mark", "address", "owner", "beacon_maker", "beacon_model", "beacon_serial", "battery_expiry", "work_order", "technician", "summary", "sha256",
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
	}
}
