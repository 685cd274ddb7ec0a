package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/text/printable"
)

// The rows of decode --csv. They are built by appending, because archives of
// millions of messages go through here.

const summaryHeader = "line,hex_id,message,country,protocol,self_test,bch1,bch2,lat,lon,sound,error"

var selfTestCell = map[frame.Sync]string{frame.SyncSelfTest: "true", frame.SyncNormal: "false"}

func appendSummary(row []byte, line int, m frame.Message, sound bool) []byte {
	cell := func(text string) { row = append(append(row, ','), text...) }
	if line > 0 {
		row = strconv.AppendInt(row, int64(line), 10)
	}
	cell(m.ID().String())
	cell(m.String())
	row = strconv.AppendInt(append(row, ','), int64(m.Country()), 10)
	cell(string(m.Protocol()))
	cell(selfTestCell[m.Sync()])
	cell(string(m.BCH1()))
	cell(string(m.BCH2()))
	if p, ok := m.Position(); ok {
		row = appendDegrees(append(appendDegrees(append(row, ','), p.Lat), ','), p.Lon)
	} else {
		cell(",")
	}
	cell(strconv.FormatBool(sound))
	return append(row, ",\n"...)
}

// appendDegrees writes six decimals, which is a tenth of a metre.
func appendDegrees(row []byte, d frame.Degrees) []byte {
	const million = 1_000_000
	if d < 0 {
		row = append(row, '-')
	}
	n := int64(math.Round(math.Abs(float64(d)) * million))
	row = strconv.AppendInt(row, n/million, 10)
	// The fraction is written after a 1 that keeps its zeros, and the point goes over that.
	point := len(row)
	row = strconv.AppendInt(row, million+n%million, 10)
	row[point] = '.'
	return row
}

func unreadableSummary(line int, cause error) string {
	quoted := strings.ReplaceAll(printable.Line(cause.Error()), `"`, `""`)
	return fmt.Sprintf("%d%s\"%s\"\n", line, strings.Repeat(",", strings.Count(summaryHeader, ",")), quoted)
}
