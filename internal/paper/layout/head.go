package layout

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/qr"
)

// masthead has the issuer at the left and the title at the right, or the title alone.
func (d Document) masthead(p *pen, width float64) []strip {
	reference, from := join(d.Watermark, d.Reference), d.Issuer
	var logo bitmap
	if from.Logo.SHA256 != "" {
		logo, _ = p.load(from.Logo, logoSide) // the warning is enough
	}
	if from.Name == "" && from.Note == "" && logo.name == "" {
		return []strip{{height: 21, draw: func(x, y float64) {
			p.place(x, y+12, 0.5*width, 0, d.Title, ink{bold, 15, black})
			p.place(x+0.52*width, y+12, 0.48*width, 1, reference, ink{bold, 10, black})
		}}}
	}
	const tall, beneath, widestLogo, share = 28.0, 7.0, 100.0, 0.6
	var logoWidth, logoHeight, indent float64
	if logo.name != "" {
		logoWidth, logoHeight = logo.within(widestLogo, tall)
		indent = logoWidth + columnGap
	}
	room, nameInk := share*width-indent-gutter, ink{bold, 13, black}
	// What would have to be set too small to read goes across the page instead.
	var below Stack
	for _, text := range []*string{&from.Name, &from.Note} {
		if _, in := p.fitted(*text, nameInk, room); in.size < bodySize {
			below, *text = append(below, Paragraph{Text: *text, Style: Strong}), ""
		}
	}
	head := strip{height: tall, draw: func(x, y float64) {
		if logo.name != "" {
			p.show(logo, x, y+(tall-logoHeight)/2, logoWidth, logoHeight)
		}
		p.place(x+indent, y+12, room, 0, from.Name, nameInk)
		p.place(x+indent, y+25, room, 0, from.Note, ink{regular, 9, black})
		p.place(x+share*width, y+12, (1-share)*width, 1, d.Title, nameInk)
		p.place(x+share*width, y+25, (1-share)*width, 1, reference, ink{bold, 10, black})
	}}
	return slices.Concat([]strip{head}, below.strips(p, width), []strip{{height: beneath}})
}

func (b Banner) strips(p *pen, width float64) []strip {
	const tall, wordWidth, pad = 72.0, 144.0, 10.0
	return []strip{{height: tall + 4, draw: func(x, y float64) {
		framed := width
		if b.QR != "" {
			framed -= tall + pad
			p.qr(x+width-tall, y, tall, b.QR)
		}
		shade, baseline := black, y+47
		if b.Alert {
			p.fill(x, y, wordWidth, tall, black)
			shade = white
		}
		if b.Qualifier != "" {
			baseline -= 8
		}
		p.place(x+pad, baseline, wordWidth-2*pad, 0.5, b.Word, ink{bold, 32, shade})
		p.place(x+pad, baseline+17, wordWidth-2*pad, 0.5, b.Qualifier, ink{bold, 12, shade})
		if b.Struck {
			p.fill(x+pad/2, baseline-13, wordWidth-pad, 3, shade)
		}

		left, room := x+wordWidth+pad, framed-wordWidth-2*pad
		p.place(left, y+13, room, 0.5, b.Label, Quiet.ink())
		p.place(left, y+37, room, 0.5, b.Code, ink{mono | bold, 25, black})
		p.barcode(left-pad/2, y+44, room+pad, tall-51, b.Code)
		p.outline(x, y, framed, tall, 1.5)
		p.outline(x, y, wordWidth, tall, 1.5)
	}}}
}

// darkRuns calls found for each run of black among n modules.
func darkRuns(n int, at func(i int) color.Color, found func(start, length float64)) {
	for start := 0; start < n; start++ {
		end := start
		for end < n && color.GrayModel.Convert(at(end)) == (color.Gray{}) {
			end++
		}
		if end > start {
			found(float64(start), float64(end-start))
		}
		start = end
	}
}

// quietZone is how many modules of white a reader needs at each end of a barcode.
const quietZone = 10

// barcode centres text as Code 128, in drawn bars so that they are sharp on any printer.
func (p *pen) barcode(x, y, width, height float64, text string) {
	if text == "" {
		return
	}
	code, err := code128.Encode(text)
	if err != nil {
		p.pdf.SetErrorf("%q cannot be a barcode: %v", text, err)
		return
	}
	modules := code.Bounds().Dx()
	module := min(1.44, width/float64(modules+2*quietZone))
	x += (width - module*float64(modules)) / 2
	p.fill(x-quietZone*module, y, module*float64(modules+2*quietZone), height, white)
	darkRuns(modules, func(i int) color.Color { return code.At(i, 0) }, func(start, length float64) {
		p.fill(x+start*module, y, length*module, height, black)
	})
}

// qr draws text as a QR code. The space around it is its quiet zone.
func (p *pen) qr(x, y, side float64, text string) {
	code, err := qr.Encode(text, qr.M, qr.Auto)
	if err != nil {
		p.pdf.SetErrorf("%.40q cannot be a QR code: %v", text, err)
		return
	}
	modules := code.Bounds().Dx()
	module := side / float64(modules)
	p.fill(x-2*module, y-2*module, side+4*module, side+4*module, white)
	// As one path, it has no seams, and no module is widened to whole pixels.
	p.pdf.SetFillColor(black, black, black)
	// It is written in units of one module, which takes a fifth of the bytes.
	_, pageHeight := p.pdf.GetPageSize()
	path := fmt.Appendf(nil, "q %.4f 0 0 %.4f %.2f %.2f cm\n", module, -module, x, pageHeight-y)
	for row := range modules {
		darkRuns(modules, func(i int) color.Color { return code.At(i, row) }, func(start, length float64) {
			path = fmt.Appendf(path, "%d %d %d 1 re\n", int(start), row, int(length))
		})
	}
	p.pdf.RawWriteStr(string(path) + "f Q")
}
