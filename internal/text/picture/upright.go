package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/draw"
)

// Upright returns the picture in data as it goes on paper: turned as its camera
// asks, on white where it was transparent, and with no side longer than side.
func Upright(data []byte, side int) (*image.RGBA, error) {
	decoded, err := Decode(data)
	if err != nil {
		return nil, err
	}
	return turn(shrink(decoded, side), orientation(exif(data))), nil
}

// shrink averages the pixels that fall in each new one. It works a row at a
// time, where the scalers of x/image would need several times the picture's memory.
func shrink(src image.Image, side int) *image.RGBA {
	from := src.Bounds()
	longest := max(from.Dx(), from.Dy(), side)
	width, height := max(1, from.Dx()*side/longest), max(1, from.Dy()*side/longest)
	dst := image.NewRGBA(image.Rect(0, 0, width, height))
	row := image.NewRGBA(image.Rect(0, 0, from.Dx(), 1))
	sums := make([]struct{ r, g, b, n int }, width)
	for y := range height {
		clear(sums)
		for line := y * from.Dy() / height; line < (y+1)*from.Dy()/height; line++ {
			draw.Draw(row, row.Rect, src, from.Min.Add(image.Pt(0, line)), draw.Src)
			for x := range from.Dx() {
				// The colours are premultiplied, so white shows through by what alpha lacks.
				p, s := row.Pix[4*x:4*x+4], &sums[x*width/from.Dx()]
				white := 255 - int(p[3])
				s.r, s.g, s.b, s.n = s.r+int(p[0])+white, s.g+int(p[1])+white, s.b+int(p[2])+white, s.n+1
			}
		}
		for x, s := range sums {
			n := max(s.n, 1)
			copy(dst.Pix[dst.PixOffset(x, y):], []uint8{uint8(s.r / n), uint8(s.g / n), uint8(s.b / n), 255})
		}
	}
	return dst
}

// turn applies an Orientation, which says where the first row and column belong: TIFF 6.0, section 8.
func turn(src *image.RGBA, orientation int) *image.RGBA {
	how, needed := map[int]struct{ mirror, flip, transpose bool }{
		2: {mirror: true}, 3: {mirror: true, flip: true}, 4: {flip: true},
		5: {transpose: true}, 6: {flip: true, transpose: true}, 7: {true, true, true}, 8: {mirror: true, transpose: true},
	}[orientation]
	if !needed {
		return src
	}
	width, height := src.Rect.Dx(), src.Rect.Dy()
	bounds := src.Rect
	if how.transpose {
		bounds = image.Rect(0, 0, height, width)
	}
	dst := image.NewRGBA(bounds)
	for y := range height {
		for x := range width {
			toX, toY := x, y
			if how.mirror {
				toX = width - 1 - x
			}
			if how.flip {
				toY = height - 1 - y
			}
			if how.transpose {
				toX, toY = toY, toX
			}
			dst.SetRGBA(toX, toY, src.RGBAAt(x, y))
		}
	}
	return dst
}

// exif returns what follows the start of a PNG's eXIf chunk or a JPEG's Exif segment, or nil.
func exif(data []byte) []byte {
	if chunks, isPNG := bytes.CutPrefix(data, []byte("\x89PNG\r\n\x1a\n")); isPNG {
		for len(chunks) >= 12 {
			if string(chunks[4:8]) == "eXIf" {
				return chunks[8:]
			}
			chunks = after(chunks, 12+int64(binary.BigEndian.Uint32(chunks)))
		}
		return nil
	}
	const app1, startOfScan, fill = 0xE1, 0xDA, 0xFF
	for segments := after(data, 2); len(segments) >= 4 && segments[0] == 0xFF && segments[1] != startOfScan; {
		if segments[1] == fill {
			segments = segments[1:]
			continue
		}
		if tiff, found := bytes.CutPrefix(segments[4:], []byte("Exif\x00\x00")); found && segments[1] == app1 {
			return tiff
		}
		segments = after(segments, 2+int64(binary.BigEndian.Uint16(segments[2:])))
	}
	return nil
}

// orientation returns that tag of the first directory, or 0.
func orientation(tiff []byte) int {
	const tag, entrySize = 0x0112, 12
	if len(tiff) < 8 {
		return 0
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := after(tiff, int64(order.Uint32(tiff[4:])))
	if len(directory) < 2 {
		return 0
	}
	for n, entries := order.Uint16(directory), directory[2:]; n > 0 && len(entries) >= entrySize; n, entries = n-1, entries[entrySize:] {
		if order.Uint16(entries) == tag {
			return int(order.Uint16(entries[8:]))
		}
	}
	return 0
}

func after(data []byte, n int64) []byte { return data[min(n, int64(len(data))):] }
