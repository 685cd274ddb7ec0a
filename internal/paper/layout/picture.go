package layout

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"slices"

	"codeberg.org/go-pdf/fpdf"

	"beaconbench/internal/text/picture"
)

// A Picture is a JPEG or PNG file. It is printed only if Data has the digest given.
type Picture struct {
	Name, SHA256 string
	// Data is nil if the picture is not at hand.
	Data []byte
}

// A Plate is a picture with a page to itself, beneath its caption.
type Plate struct {
	Caption Block
	Picture Picture
}

// The longest sides, in pixels: about 200 to the inch across a page, and more for a logo.
const (
	plateSide = 1600
	logoSide  = 600
)

// A bitmap is a picture that has been put in the file.
type bitmap struct {
	name          string
	width, height float64
	// stored is its width in the file, which may have blank columns at the right.
	stored int
}

// load puts a picture in the file, once however often it is shown. One that
// cannot be printed is warned of, and does not keep the rest from the page.
func (p *pen) load(pic Picture, side int) (bitmap, error) {
	b, err := p.store(pic, side)
	if err != nil {
		if warning := fmt.Sprintf("picture %q is not printed: %v", pic.Name, err); !slices.Contains(p.unprinted, warning) {
			p.unprinted = append(p.unprinted, warning)
		}
	}
	return b, err
}

func (p *pen) store(pic Picture, side int) (bitmap, error) {
	if pic.Data == nil {
		return bitmap{}, errors.New("it is not available")
	}
	name := fmt.Sprint(pic.SHA256, "/", side)
	if i := slices.IndexFunc(p.bitmaps, func(b bitmap) bool { return b.name == name }); i >= 0 {
		return p.bitmaps[i], nil
	}
	if picture.Digest(pic.Data) != pic.SHA256 {
		return bitmap{}, errors.New("its SHA-256 is not the one recorded")
	}
	upright, err := picture.Upright(pic.Data, side)
	if err != nil {
		return bitmap{}, err
	}
	size := upright.Rect.Size()
	b := bitmap{name, float64(size.X), float64(size.Y), size.X}
	// fpdf orders pictures by width, and those of one width by chance.
	for slices.ContainsFunc(p.bitmaps, func(other bitmap) bool { return other.stored == b.stored }) {
		b.stored++
	}
	padded := image.NewRGBA(image.Rect(0, 0, b.stored, size.Y))
	draw.Draw(padded, padded.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(padded, upright.Rect, upright, image.Point{}, draw.Src)
	quality := 75
	if side == logoSide {
		quality = 95 // sharp edges on white show any loss
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, padded, &jpeg.Options{Quality: quality}); err != nil {
		return bitmap{}, err
	}
	p.pdf.RegisterImageOptionsReader(name, fpdf.ImageOptions{ImageType: "jpg"}, &file)
	p.bitmaps = append(p.bitmaps, b)
	return b, nil
}

// within returns the largest size at which b fits a box.
func (b bitmap) within(width, height float64) (float64, float64) {
	scale := min(width/b.width, height/b.height)
	return b.width * scale, b.height * scale
}

func (p *pen) show(b bitmap, x, y, width, height float64) {
	if float64(b.stored) > b.width {
		p.pdf.ClipRect(x, y, width, height, false)
		defer p.pdf.ClipEnd()
	}
	p.pdf.ImageOptions(b.name, x, y, width*float64(b.stored)/b.width, height, false, fpdf.ImageOptions{}, 0, "")
}

// strips sets the plate under head, with the picture as large as the room that is left.
func (plate Plate) strips(p *pen, head []strip, width, room float64) []strip {
	const gap = 8.0
	strips := slices.Concat(head, plate.Caption.strips(p, width))
	b, err := p.load(plate.Picture, plateSide)
	if err != nil {
		return append(strips, Stack{Space(gap), Notice{Text: "The picture cannot be shown: " + err.Error() + "."}}.strips(p, width)...)
	}
	wide, tall := b.within(width, max(room-height(strips), room/2)-2*gap)
	return append(strips, strip{height: gap + tall, draw: func(x, y float64) {
		x, y = x+(width-wide)/2, y+gap
		p.show(b, x, y, wide, tall)
		p.outline(x, y, wide, tall, 0.4)
	}})
}
