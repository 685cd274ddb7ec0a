package layout

import (
	"math"
	"strconv"
)

// A Graph is a curve through evenly spaced values. Plain text leaves it out.
type Graph struct {
	// Label names both axes with their units.
	Label string
	// The values run from Left to Right, and are drawn between Bottom and Top.
	Left, Right, Bottom, Top float64
	Values                   []float32
	// Guides are the heights of the lines to read the curve against.
	Guides []float64
	// Mask has a ceiling for each value, and Points are drawn one by one, as x and y.
	Mask   []float32
	Points [][2]float32
}

func (Graph) lines() []string { return nil }

func (g Graph) strips(p *pen, width float64) []strip {
	if len(g.Values)+len(g.Points) < 2 {
		return nil
	}
	const above, tall, beneath, scaleWidth = 4.0, 56.0, 10.0, 20.0
	small := ink{regular, bodySize - 1.5, dark}
	number := func(v float64) string { return strconv.FormatFloat(math.Round(v*10)/10, 'f', -1, 64) }
	return []strip{{height: above + tall + beneath, draw: func(x, y float64) {
		left, top, wide := x+scaleWidth, y+above, width-scaleWidth
		level := func(v float64) float64 { return top + tall*(g.Top-min(max(v, g.Bottom), g.Top))/(g.Top-g.Bottom) }
		for _, guide := range g.Guides {
			p.fill(left, level(guide)-0.15, wide, 0.3, hairline)
			p.place(x, level(guide)+2.3, scaleWidth-3, 1, number(guide), small)
		}
		p.outline(left, top, wide, tall, 0.5)
		curve := func(values []float32) {
			if len(values) < 2 {
				return
			}
			p.pdf.MoveTo(left, level(float64(values[0])))
			for i, v := range values {
				p.pdf.LineTo(left+wide*float64(i)/float64(len(values)-1), level(float64(v)))
			}
			p.pdf.DrawPath("D")
		}
		p.pdf.SetLineJoinStyle("round")
		curve(g.Values)
		p.pdf.SetDashPattern([]float64{2, 1.5}, 0)
		curve(g.Mask)
		p.pdf.SetDashPattern(nil, 0)
		p.pdf.SetLineJoinStyle("miter")
		for _, point := range g.Points {
			across := min(max((float64(point[0])-g.Left)/(g.Right-g.Left), 0), 1)
			p.fill(left+wide*across-0.7, level(float64(point[1]))-0.7, 1.4, 1.4, dark)
		}
		baseline := top + tall + beneath - 2
		p.place(left, baseline, wide, 0, number(g.Left), small)
		p.place(left, baseline, wide, 0.5, g.Label, small)
		p.place(left, baseline, wide, 1, number(g.Right), small)
	}}}
}
