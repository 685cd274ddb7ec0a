package layout

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"path"
	"slices"
	"sort"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
)

// A Sheet is the size of the paper, with any folder of fonts to try before the system's.
type Sheet struct {
	Width, Height float64
	Fonts         string
}

const (
	margin     = 32.0
	footHeight = 12.0
)

// PDF writes the documents as one file, titled and dated as the first. The same
// documents always give the same bytes. warnings name what could not be printed
// as it was written.
func PDF(w io.Writer, sheet Sheet, documents ...Document) (warnings []string, err error) {
	return Stream(w, sheet, func(yield func(Document, error) bool) {
		for _, d := range documents {
			if !yield(d, nil) {
				return
			}
		}
	})
}

// Stream is [PDF] for more documents than should be in memory at once. It ends at the first error.
func Stream(w io.Writer, sheet Sheet, documents iter.Seq2[Document, error]) (warnings []string, err error) {
	var p *pen
	var files []File
	for d, err := range documents {
		if err == nil && p == nil {
			p, err = begin(sheet, join(d.Watermark, d.Title, d.Reference), d.Date)
			if err == nil {
				defer p.library.close()
			}
		}
		if err != nil {
			return nil, err
		}
		d.draw(p, sheet)
		files = append(files, d.Files...)
	}
	if p == nil {
		return nil, errors.New("there is nothing to print")
	}
	p.pdf.SetAttachments(attachments(files))
	return p.finish(w)
}

// begin starts a file. The caller closes the pen's library.
func begin(sheet Sheet, title string, date time.Time) (*pen, error) {
	pdf := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: sheet.Width, Ht: sheet.Height}})
	pdf.SetAutoPageBreak(false, 0)
	pdf.SetCatalogSort(true)
	if date.IsZero() {
		date = time.Unix(0, 0) // fpdf takes the zero time for now
	}
	pdf.SetCreationDate(date.UTC())
	pdf.SetModificationDate(date.UTC())
	pdf.SetCreator("beaconbench", false)
	p, err := newPen(pdf)
	if err != nil {
		return nil, err
	}
	p.library.own = sheet.Fonts
	pdf.SetTitle(p.shape(title, Plain.ink())[0].String(), true)
	return p, nil
}

func (p *pen) finish(w io.Writer) (warnings []string, err error) {
	if err := p.pdf.Output(w); err != nil {
		return nil, fmt.Errorf("writing the PDF: %w", err)
	}
	return p.warnings(), nil
}

// attachments numbers the files that share a name, since one would be saved over the other.
func attachments(files []File) (all []fpdf.Attachment) {
	seen := map[string]int{}
	for _, f := range files {
		name, extension := f.Name, path.Ext(f.Name)
		seen[name]++
		if seen[name] > 1 {
			name = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(name, extension), seen[name], extension)
		}
		all = append(all, fpdf.Attachment{Filename: name, Content: f.Content})
	}
	return all
}

func join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), " · ")
}

func (d Document) draw(p *pen, sheet Sheet) {
	width, room := sheet.Width-2*margin, sheet.Height-2*margin-footHeight
	strips, scale := d.fit(p, width, room)
	if d.Brief != nil && height(strips) > room/scale {
		brief := d
		brief.Blocks = d.Brief
		if fewer, smaller := brief.fit(p, width, room); height(fewer) <= room/smaller {
			strips, scale = fewer, smaller
		}
	}
	pages := paginate(strips, room/scale)
	scaled := len(pages)
	for _, plate := range d.Plates {
		pages = append(pages, paginate(plate.strips(p, d.masthead(p, width), width, room), room)...)
	}
	for i, page := range pages {
		if i == scaled {
			scale = 1
		}
		p.pdf.AddPage()
		d.watermark(p, sheet)
		p.pdf.TransformBegin()
		p.pdf.TransformScale(100*scale, 100*scale, margin, margin)
		drawAll(page, margin, margin)
		p.pdf.TransformEnd()

		const numberWidth = 70
		foot, in := sheet.Height-margin, ink{regular, bodySize - 1, dark}
		p.place(margin, foot, width-numberWidth, 0, join(d.Watermark, d.Footer), in)
		p.place(margin+width-numberWidth, foot, numberWidth, 1, fmt.Sprintf("Page %d of %d", i+1, len(pages)), in)
	}
}

// fit sets the document a little smaller if that brings it onto one page.
func (d Document) fit(p *pen, width, room float64) (strips []strip, scale float64) {
	const smallest = 80 // per cent, at which body text is 6.4 points
	if d.Scale != 0 {
		return d.strips(p, width/d.Scale), d.Scale
	}
	full := d.strips(p, width)
	if tall := height(full); tall <= room || tall > 1.5*room {
		return full, 1
	}
	// Fewer lines wrap at a smaller size, so what fits at one fits at all below it.
	const sizes = 100 - smallest
	at := func(step int) ([]strip, float64) {
		scale := float64(99-step) / 100
		return d.strips(p, width/scale), scale
	}
	if step := sort.Search(sizes, func(step int) bool {
		strips, scale := at(step)
		return height(strips) <= room/scale
	}); step < sizes {
		return at(step)
	}
	return full, 1
}

func (d Document) strips(p *pen, width float64) []strip {
	return append(d.masthead(p, width), d.Blocks.strips(p, width)...)
}

func paginate(strips []strip, room float64) [][]strip {
	var pages [][]strip
	var page []strip
	used := 0.0
	for len(strips) > 0 {
		n := 1
		for n < len(strips) && (strips[n-1].keep || strips[n].follows) {
			n++
		}
		tall := height(strips[:n])
		if used+tall > room+slack && len(page) > 0 {
			pages, page = append(pages, page), slices.Clone(strips[0].head)
			used = height(page)
		}
		page, used, strips = append(page, strips[:n]...), used+tall, strips[n:]
	}
	return append(pages, page)
}

func (d Document) watermark(p *pen, sheet Sheet) {
	if d.Watermark == "" {
		return
	}
	x, y := sheet.Width/2, sheet.Height/2
	l, in := p.fitted(d.Watermark, ink{bold, 130, pale}, 0.7*math.Hypot(sheet.Width, sheet.Height))
	// Slanted letters would be strewn through extracted text, which has the word
	// from the head and foot.
	p.pdf.RawWriteStr("/Span <</ActualText ()>> BDC")
	p.pdf.TransformBegin()
	p.pdf.TransformRotate(math.Atan2(y, x)*180/math.Pi, x, y)
	p.write(x-l.width()/2, y+0.36*in.size, l, in)
	p.pdf.TransformEnd()
	p.pdf.RawWriteStr("EMC")
}
