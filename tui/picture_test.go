package tui

import (
	"bytes"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"codeberg.org/go-fonts/dejavu/dejavusansmono"
	"codeberg.org/go-fonts/dejavu/dejavusansmonobold"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

var pictures = flag.String("pictures", "", "draw each golden screen as a PNG file in this `folder`")

const cellWidth, cellHeight, border = 9, 18, 10

// TestMain draws in colour if pictures are wanted.
func TestMain(m *testing.M) {
	flag.Parse()
	if *pictures != "" {
		lipgloss.SetColorProfile(termenv.ANSI256)
	}
	m.Run()
}

// savePicture draws a screen into the folder of -pictures, if one was named.
func savePicture(t *testing.T, name string, size tea.WindowSizeMsg, screen string) {
	t.Helper()
	if *pictures == "" {
		return
	}
	canvas := image.NewRGBA(image.Rect(0, 0, size.Width*cellWidth+2*border, size.Height*cellHeight+2*border))
	paint(t, canvas, screen)
	var file bytes.Buffer
	must(t, png.Encode(&file, canvas))
	must(t, os.WriteFile(filepath.Join(*pictures, name+".png"), file.Bytes(), 0o600))
}

var (
	styledRun = regexp.MustCompile(`(?:\x1b\[([\d;]*)m)?([^\x1b]*)`)
	night     = color.RGBA{0x1c, 0x20, 0x26, 0xff}
	palette   = map[string]color.RGBA{
		"2": {0x7d, 0x85, 0x90, 0xff}, "31": {0xff, 0x6b, 0x6b, 0xff}, "32": {0x5f, 0xd7, 0x87, 0xff},
		"172": {0xe8, 0x9c, 0x20, 0xff}, "36": {0x5f, 0xd0, 0xe0, 0xff},
	}
)

// paint draws a screen as a dark terminal would.
func paint(t *testing.T, window *image.RGBA, screen string) {
	t.Helper()
	faces := map[bool]font.Face{}
	for bold, ttf := range map[bool][]byte{false: dejavusansmono.TTF, true: dejavusansmonobold.TTF} {
		parsed, err := opentype.Parse(ttf)
		if err == nil {
			faces[bold], err = opentype.NewFace(parsed, &opentype.FaceOptions{Size: 15, DPI: 72})
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	fill := func(r image.Rectangle, c color.RGBA) {
		draw.Draw(window, r, image.NewUniform(c), image.Point{}, draw.Src)
	}
	fill(window.Rect, night)
	for row, line := range strings.Split(screen, "\n") {
		box := image.Rect(0, 0, cellWidth, cellHeight).Add(window.Rect.Min).Add(image.Pt(border, border+row*cellHeight))
		for _, run := range styledRun.FindAllStringSubmatch(line, -1) {
			codes, ink, ground := strings.Split(run[1], ";"), color.RGBA{0xe0, 0xe4, 0xe8, 0xff}, night
			for _, code := range codes {
				if c, ok := palette[code]; ok {
					ink = c
				}
			}
			if slices.Contains(codes, "7") {
				ink, ground = ground, ink
			}
			for _, r := range run[2] {
				fill(box, ground)
				// A terminal fills the cell with a block, where a font would leave seams.
				if halves, ok := map[rune][2]int{'█': {0, 2}, '▀': {0, 1}, '▄': {1, 2}}[r]; ok {
					fill(image.Rect(box.Min.X, box.Min.Y+halves[0]*cellHeight/2, box.Max.X, box.Min.Y+halves[1]*cellHeight/2), ink)
				} else {
					pen := font.Drawer{Dst: window, Src: image.NewUniform(ink), Face: faces[slices.Contains(codes, "1")], Dot: fixed.P(box.Min.X, box.Max.Y-4)}
					pen.DrawString(string(r))
				}
				box = box.Add(image.Pt(cellWidth, 0))
			}
		}
	}
}
