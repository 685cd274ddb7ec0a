package layout

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensedbold"
	"codeberg.org/go-fonts/dejavu/dejavusansmono"
	"codeberg.org/go-fonts/dejavu/dejavusansmonobold"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"beaconbench/internal/text/printable"
)

// A face is one of four fonts. The fixed-width ones mark their zero, and keep
// C, D, 8 and B well apart.
type face uint8

const (
	regular face = 0
	bold    face = 1
	mono    face = 2
)

func (f face) file() (name string, ttf []byte) {
	return [...]string{"sans", "sansbold", "mono", "monobold"}[f],
		[...][]byte{dejavusanscondensed.TTF, dejavusanscondensedbold.TTF, dejavusansmono.TTF, dejavusansmonobold.TTF}[f]
}

// Shades of grey. Those of text are dark enough to survive a copier.
const (
	black    = 0
	dark     = 70
	hairline = 190
	pale     = 226
	white    = 255
)

// An ink is how text is drawn.
type ink struct {
	face  face
	size  float64
	shade int
}

const bodySize = 8.0

func (s Style) ink() ink {
	return [...]ink{
		Plain:  {regular, bodySize, black},
		Strong: {bold, bodySize, black},
		Quiet:  {regular, bodySize, dark},
		Code:   {mono, bodySize + 0.5, black},
		ID:     {mono | bold, bodySize + 2.5, black},
		Alert:  {bold, bodySize, white},
	}[s]
}

// box stands in for a character that cannot be printed.
const box = '□'

// A pen measures and draws the text of one PDF.
type pen struct {
	pdf      *fpdf.Fpdf
	fonts    [4]*sfnt.Font
	embedded [4]bool
	advances map[faceChar]float64
	library  library
	loans    map[rune]*borrowed
	// lacking are the characters drawn as a box.
	lacking []rune
	// bitmaps are the pictures in the file, and unprinted says why others are not.
	bitmaps   []bitmap
	unprinted []string
}

type faceChar struct {
	face face
	char rune
}

func newPen(pdf *fpdf.Fpdf) (*pen, error) {
	p := &pen{pdf: pdf, advances: map[faceChar]float64{}, loans: map[rune]*borrowed{}}
	for f := range p.fonts {
		name, ttf := face(f).file()
		var err error
		if p.fonts[f], err = sfnt.Parse(ttf); err != nil {
			return nil, fmt.Errorf("font %s: %w", name, err)
		}
	}
	return p, nil
}

// advance returns a character's width in ems, or -1 if the face lacks it.
func (p *pen) advance(f face, r rune) float64 {
	em, known := p.advances[faceChar{f, r}]
	if known {
		return em
	}
	em = -1
	// fpdf embeds only the Basic Multilingual Plane, and rounds widths to 1/1000 em.
	if index, err := p.fonts[f].GlyphIndex(nil, r); err == nil && index != 0 && r <= math.MaxUint16 {
		if units, err := p.fonts[f].GlyphAdvance(nil, index, fixed.I(1000), font.HintingNone); err == nil {
			em = float64(units.Round()) / 1000
		}
	}
	p.advances[faceChar{f, r}] = em
	return em
}

func (p *pen) glyph(r rune, f face, size float64) glyph {
	// The two direction marks are at home in Hebrew text, and reorder nothing far off.
	acts := printable.Acts(r) && r != '\u200e' && r != '\u200f' || unicode.In(r, unicode.Zl, unicode.Zp)
	for _, f := range []face{f, f &^ mono, regular} {
		if em := p.advance(f, r); em >= 0 && !acts {
			return glyph{char: r, face: f, width: em * size}
		}
	}
	if _, sought := p.loans[r]; !sought && !acts {
		p.loans[r] = p.library.borrow(r)
	}
	if b := p.loans[r]; b != nil {
		return glyph{char: r, face: f, width: b.em * size, borrowed: b}
	}
	if !slices.Contains(p.lacking, r) {
		p.lacking = append(p.lacking, r)
	}
	return glyph{char: box, face: f, width: p.advance(f, box) * size}
}

// shape measures text.
func (p *pen) shape(text string, in ink) (shaped passage) {
	for _, paragraph := range paragraphs(norm.NFC.String(text)) {
		chars := joined([]rune(paragraph))
		l := make(line, 0, len(chars))
		for len(chars) > 0 {
			// The shortest thing that must be read digit by digit is a 15 Hex ID.
			n, f := 0, in.face
			for n < len(chars) && strings.ContainsRune("0123456789ABCDEF", chars[n]) {
				n++
			}
			if n >= 15 {
				f |= mono
			}
			n = max(n, 1)
			for _, r := range chars[:n] {
				l = append(l, p.glyph(r, f, in.size))
			}
			chars = chars[n:]
		}
		l.resolve()
		shaped = append(shaped, l)
	}
	return shaped
}

func (p *pen) shapeCell(c Cell) passage { return p.shape(c.Text, c.Style.ink()).mark(c.Marked) }

func (p passage) mark(places []int) passage {
	for _, i := range places {
		if i >= 0 && i < len(p[0]) {
			p[0][i].marked = true
		}
	}
	return p
}

// fitted measures text as one line, and makes it smaller if it is wider than width.
func (p *pen) fitted(text string, in ink, width float64) (line, ink) {
	text = strings.Join(paragraphs(text), " ")
	if natural := p.shape(text, in)[0].width(); natural > width {
		in.size *= width / natural
	}
	return p.shape(text, in)[0], in
}

// write draws a line from x along the baseline y.
func (p *pen) write(x, y float64, l line, in ink) {
	for l = l.visual(); len(l) > 0; {
		first, n := l[0], 1
		for n < len(l) && l[n].face == first.face && l[n].marked == first.marked && l[n].borrowed == nil && first.borrowed == nil {
			n++
		}
		run, shade := l[:n], in.shade
		if first.marked {
			p.fill(x, y-0.88*in.size, run.width(), 1.06*in.size, black)
			shade = white
		}
		name, ttf := first.face.file()
		if !p.embedded[first.face] {
			// fpdf writes into the font's bytes as it makes a subset.
			p.pdf.AddUTF8FontFromBytes(name, "", slices.Clone(ttf))
			p.embedded[first.face] = true
		}
		p.pdf.SetFont(name, "", in.size)
		p.pdf.SetTextColor(shade, shade, shade)
		if first.borrowed != nil {
			p.trace(x, y, in.size, first, shade)
		} else {
			p.pdf.Text(x, y, run.String())
		}
		x, l = x+run.width(), l[n:]
	}
}

// place draws one line within width: align is 0 for left, 0.5 for centred, 1 for right.
func (p *pen) place(x, y, width, align float64, text string, in ink) {
	l, in := p.fitted(text, in, width)
	p.write(x+align*(width-l.width()), y, l, in)
}

func (p *pen) fill(x, y, width, height float64, shade int) {
	p.pdf.SetFillColor(shade, shade, shade)
	p.pdf.Rect(x, y, width, height, "F")
}

func (p *pen) outline(x, y, width, height, weight float64) {
	p.pdf.SetLineWidth(weight)
	p.pdf.Rect(x, y, width, height, "D")
}

func (p *pen) warnings() (warnings []string) {
	for _, r := range p.lacking {
		name := fmt.Sprintf("%U", r)
		if unicode.IsPrint(r) {
			name += " (" + string(r) + ")"
		}
		warnings = append(warnings, "no font here has "+name+", so it is printed as a box. Put a font that has it in the fonts folder inside the data folder")
	}
	return append(warnings, p.unprinted...)
}
