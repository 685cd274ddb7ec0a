package tui

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
)

// graphs draws a burst's modulation beside its spectrum, or above it in a narrow place, or nothing if it has neither.
func graphs(b device.Burst, width, height int) string {
	modulation, spectrum := limits.Graphs(b)
	return twoGraphs(modulation, spectrum, width, height)
}

// warmUp draws the frequency and the power of a performance test.
func warmUp(r *bench.Record, width int) string {
	frequency, power := r.WarmUpGraphs()
	return twoGraphs(frequency, power, width, 8)
}

func twoGraphs(first, second limits.Graph, width, height int) string {
	each := min(width/2-1, 90)
	if each < 32 {
		return stack(graph(first, width, height), graph(second, width, height))
	}
	if left, right := graph(first, each, height), graph(second, each, height); left+right != "" {
		return beside(left, "  ", right)
	}
	return ""
}

// graph draws a curve in half blocks, which every terminal's font has.
func graph(g limits.Graph, width, height int) string {
	const scaleWidth = 5
	columns, rows := width-scaleWidth, height-2
	if len(g.Values)+len(g.Points) < 2 || columns < 2 || rows < 2 {
		return ""
	}
	dot := func(v float64) int {
		return int(math.Round((g.Top - min(max(v, g.Bottom), g.Top)) / (g.Top - g.Bottom) * float64(2*rows-1)))
	}
	cells := make([][]uint8, rows)
	for i := range cells {
		cells[i] = make([]uint8, columns)
	}
	const ceiling = 4 // in a cell that has nothing of the curve
	for _, p := range g.Points {
		x, y := int((float64(p[0])-g.Left)/(g.Right-g.Left)*float64(columns)), dot(float64(p[1]))
		cells[y/2][min(max(x, 0), columns-1)] |= 1 << (y % 2)
	}
	for x := 0; x < columns && len(g.Values) > 0; x++ {
		// A column spans all its values and the next one's first, so that edges are joined.
		first, last := x*(len(g.Values)-1)/columns, (x+1)*(len(g.Values)-1)/columns
		top, bottom := 2*rows, 0
		for _, v := range g.Values[first : last+1] {
			top, bottom = min(top, dot(float64(v))), max(bottom, dot(float64(v)))
		}
		for y := top; y <= bottom; y++ {
			cells[y/2][x] |= 1 << (y % 2)
		}
		if g.Mask != nil {
			at := &cells[dot(float64(g.Mask[(first+last)/2]))/2][x]
			*at = cmp.Or(*at, ceiling)
		}
	}
	scale := make([]string, rows)
	for _, guide := range g.Guides {
		scale[dot(guide)/2] = fmt.Sprint(guide)
	}
	lines := []string{cell(g.Label, width)}
	for y, row := range cells {
		var curve strings.Builder
		for _, halves := range row {
			curve.WriteRune([]rune(" ▀▄█·")[halves])
		}
		lines = append(lines, faint.Render(fmt.Sprintf("%4s│", scale[y]))+accent.Render(curve.String()))
	}
	return stack(append(lines, faint.Render(spread(fmt.Sprintf("     %.4g", g.Left), fmt.Sprintf("%.4g", g.Right), width)))...)
}
