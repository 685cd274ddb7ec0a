package layout

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"time"

	"github.com/boombuler/barcode/code128"
)

// A TooSmallError is for a page on which a tag would not be legible, or its barcode would not scan.
type TooSmallError struct {
	// Width and Height are those of the nearest page that would do.
	Width, Height float64
}

func (e *TooSmallError) Error() string {
	return fmt.Sprintf("it needs a page of %.0f by %.0f points", e.Width, e.Height)
}

// labelMargin is left blank at each edge, since a label never runs quite straight.
const labelMargin = 16 * dot

// Labels writes each tag as one page of exactly the sheet's size, in the largest type that fits it.
// A tag is turned to run along the page if it then fits much better. The error may be a [*TooSmallError].
func Labels(w io.Writer, sheet Sheet, title string, date time.Time, tags ...Tag) (warnings []string, err error) {
	p, err := begin(sheet, title, date)
	if err != nil {
		return nil, err
	}
	defer p.library.close()
	for _, t := range tags {
		const muchBetter = 1.25
		upright, turned := t.largest(p, sheet.Width, sheet.Height), t.largest(p, sheet.Height, sheet.Width)
		switch {
		case upright == 0 && turned == 0:
			return nil, needs(p, sheet, tags)
		case turned > muchBetter*upright:
			p.pdf.AddPage()
			p.pdf.TransformBegin()
			p.pdf.TransformTranslateX(sheet.Width)
			p.pdf.TransformRotate(-90, 0, 0)
			t.fill(p, sheet.Height, sheet.Width, turned)
			p.pdf.TransformEnd()
		default:
			p.pdf.AddPage()
			t.fill(p, sheet.Width, sheet.Height, upright)
		}
	}
	return p.finish(w)
}

// largest returns the largest size of type in which the tag fits a page, or zero if it fits in none.
func (t Tag) largest(p *pen, width, height float64) float64 {
	const mostType, step = 24, 0.25
	for size := float64(mostType); size >= leastType; size -= step {
		if wide, tall := t.extent(p, width, size); wide <= width && tall <= height {
			return size
		}
	}
	return 0
}

// extent returns the least width of a page for the tag, and its height on a page of the given width.
func (t Tag) extent(p *pen, width, size float64) (least, tall float64) {
	s := t.set(p, max(width-2*labelMargin, leastType), size)
	return s.least + 2*labelMargin, height(s.strips) + 2*labelMargin
}

// fill draws the tag with the page's spare height shared out between its lines.
func (t Tag) fill(p *pen, width, tall, size float64) {
	strips := t.set(p, width-2*labelMargin, size).strips
	spare := tall - 2*labelMargin - height(strips)
	between := min(spare/float64(len(strips)), size)
	y := labelMargin + (spare-between*float64(len(strips)-1))/2
	for _, s := range strips {
		s.draw(labelMargin, y)
		y += s.height + between
	}
}

// needs returns a page that every tag fits. A roll's width is kept, unless a wider label can be much smaller.
func needs(p *pen, sheet Sheet, tags []Tag) error {
	const muchSmaller = 0.6
	var best *TooSmallError
	for width := sheet.Width; best == nil || width*sheet.Height < muchSmaller*best.Width*best.Height; width += millimetre {
		length := sheet.Height
		for _, t := range tags {
			length = max(length, t.shortest(p, width))
		}
		// A longer label than this is more awkward than a wider one.
		handy := length <= max(sheet.Height, 3*width)
		if handy && (best == nil || width*length < muchSmaller*best.Width*best.Height) {
			best = &TooSmallError{Width: width, Height: length}
		}
	}
	return best
}

// shortest returns the least height of a page of some width that the tag fits, upright or turned.
func (t Tag) shortest(p *pen, width float64) float64 {
	least, upright := t.extent(p, width, leastType)
	if least > width {
		upright = math.Inf(1)
	}
	for length := least; length < min(upright, 3*width); length += millimetre {
		if _, across := t.extent(p, length, leastType); across <= width {
			return length
		}
	}
	return upright
}

// dotBarcode sets Code 128 with every bar a whole number of a printer's dots, and on their grid.
func (p *pen) dotBarcode(text string, width, size float64) (s strip, least float64) {
	code, err := code128.Encode(text)
	if err != nil {
		p.pdf.SetErrorf("%q cannot be a barcode: %v", text, err)
		return strip{draw: func(_, _ float64) {}}, 0
	}
	const mostModule = 5 * dot
	modules := code.Bounds().Dx()
	// The page's margin serves as part of each quiet zone.
	span := func(module float64) float64 { return float64(modules+2*quietZone)*module - labelMargin }
	module := leastModule
	for module < mostModule && span(module+dot) <= width {
		module += dot
	}
	tall := max(6*millimetre, 2.5*size)
	return strip{height: tall + size/2, draw: func(x, y float64) {
		x = dot * math.Round((x+(width-module*float64(modules))/2)/dot)
		darkRuns(modules, func(i int) color.Color { return code.At(i, 0) }, func(start, length float64) {
			// Each bar is drawn a little inside its dots, so that no rounding adds a dot to it.
			const inset = dot / 8
			p.fill(x+start*module+inset, y+size/4, length*module-2*inset, tall, black)
		})
	}}, span(leastModule)
}
