package layout

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"unicode/utf16"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Characters that our own fonts lack are drawn as outlines from a font of the
// shop or the system. That takes any kind of font file, and embeds none.

// A library is the fonts that a PDF has borrowed from, and the files not yet tried.
type library struct {
	own    string
	opened []*sfnt.Font
	files  []*os.File
	paths  []string
	listed bool
}

// A borrowed character is its outline and its width, at 1,000 units to the em.
type borrowed struct {
	outline sfnt.Segments
	em      float64
}

func systemFonts() []string {
	home, _ := os.UserHomeDir()
	switch runtime.GOOS {
	case "windows":
		return []string{filepath.Join(os.Getenv("SystemRoot"), "Fonts"), filepath.Join(os.Getenv("LocalAppData"), "Microsoft", "Windows", "Fonts")}
	case "darwin":
		return []string{"/System/Library/Fonts", "/Library/Fonts", filepath.Join(home, "Library", "Fonts")}
	}
	return []string{"/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(home, ".local", "share", "fonts"), filepath.Join(home, ".fonts")}
}

var (
	fontFile = regexp.MustCompile(`(?i)\.(ttf|ttc|otf|otc)$`)
	// These have a box for every character, or pictures in place of outlines.
	useless = regexp.MustCompile(`(?i)lastresort|emoji|blank`)
	// Plain faces that cover Chinese and Japanese are tried first.
	likely = regexp.MustCompile(`(?i)sanscjk-regular|msyh\.|yugothr|msgothic|pingfang|hiragino sans|arial unicode|fallback|wqy`)
)

func (l *library) list() {
	for i, dir := range append([]string{l.own}, systemFonts()...) {
		_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
			if name := filepath.Base(path); fontFile.MatchString(name) && !useless.MatchString(name) {
				l.paths = append(l.paths, path)
			}
			return nil
		})
		if i == 0 {
			continue
		}
		rank := func(path string) int {
			if l.own != "" && strings.HasPrefix(path, l.own) || likely.MatchString(filepath.Base(path)) {
				return 0
			}
			return 1
		}
		slices.SortStableFunc(l.paths, func(a, b string) int { return rank(a) - rank(b) })
	}
	l.listed = true
}

// borrow returns a character from the first font that has it, or nil.
func (l *library) borrow(r rune) *borrowed {
	if !l.listed {
		l.list()
	}
	for i := 0; i < len(l.opened) || l.openNext(); i++ {
		f, size := l.opened[i], fixed.I(1000)
		index, err := f.GlyphIndex(nil, r)
		if err != nil || index == 0 {
			continue
		}
		outline, err := f.LoadGlyph(nil, index, size, nil)
		if advance, unknown := f.GlyphAdvance(nil, index, size, font.HintingNone); err == nil && unknown == nil {
			return &borrowed{outline, float64(advance.Round()) / 1000}
		}
	}
	return nil
}

// openNext opens one more font, passing over files that are none.
func (l *library) openNext() bool {
	for len(l.paths) > 0 {
		file, err := os.Open(l.paths[0])
		if l.paths = l.paths[1:]; err != nil {
			continue
		}
		if all, err := sfnt.ParseCollectionReaderAt(file); err == nil {
			if first, err := all.Font(0); err == nil {
				l.opened, l.files = append(l.opened, first), append(l.files, file)
				return true
			}
		}
		_ = file.Close()
	}
	return false
}

func (l *library) close() {
	for _, f := range l.files {
		_ = f.Close()
	}
}

// trace draws a borrowed character from x on the baseline y. An unseen box in the
// current font stands for it as text, so that it can be searched for and copied.
func (p *pen) trace(x, y, size float64, g glyph, shade int) {
	p.pdf.SetFillColor(shade, shade, shade)
	var at [2]float64
	for _, s := range g.borrowed.outline {
		var to [3][2]float64
		for i, point := range s.Args {
			to[i] = [2]float64{x + float64(point.X)/64000*size, y + float64(point.Y)/64000*size}
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			at = to[0]
			p.pdf.MoveTo(at[0], at[1])
		case sfnt.SegmentOpLineTo:
			at = to[0]
			p.pdf.LineTo(at[0], at[1])
		case sfnt.SegmentOpQuadTo:
			p.pdf.CurveBezierCubicTo((at[0]+2*to[0][0])/3, (at[1]+2*to[0][1])/3, (to[1][0]+2*to[0][0])/3, (to[1][1]+2*to[0][1])/3, to[1][0], to[1][1])
			at = to[1]
		case sfnt.SegmentOpCubeTo:
			at = to[2]
			p.pdf.CurveBezierCubicTo(to[0][0], to[0][1], to[1][0], to[1][1], at[0], at[1])
		}
	}
	if len(g.borrowed.outline) > 0 {
		p.pdf.DrawPath("F")
	}
	var actual strings.Builder
	for _, unit := range utf16.AppendRune(nil, g.char) {
		fmt.Fprintf(&actual, "%04X", unit)
	}
	stretch := 100 * g.borrowed.em / p.advance(g.face, box)
	p.pdf.RawWriteStr(fmt.Sprintf("/Span <</ActualText <FEFF%s>>> BDC q 3 Tr %.1f Tz", &actual, stretch))
	p.pdf.Text(x, y, string(box))
	p.pdf.RawWriteStr("Q EMC")
}
