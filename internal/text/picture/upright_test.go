package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"slices"
	"strings"
	"testing"
)

// tiff returns Exif data with two tags, of which Orientation is the second.
func tiff(order binary.AppendByteOrder, mark string, orientation int) []byte {
	data := order.AppendUint32(order.AppendUint16([]byte(mark), 42), 8)
	data = order.AppendUint16(data, 2)
	for _, entry := range [][2]int{{0x0100, 3}, {0x0112, orientation}} {
		data = order.AppendUint32(order.AppendUint16(order.AppendUint16(data, uint16(entry[0])), 3), 1)
		data = append(order.AppendUint16(data, uint16(entry[1])), 0, 0)
	}
	return order.AppendUint32(data, 0)
}

func asPNG(t testing.TB, m image.Image, exif []byte) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := png.Encode(&file, m); err != nil {
		t.Fatal(err)
	}
	const afterHeader = 33
	body := append([]byte("eXIf"), exif...)
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(exif))), body, binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(body)))
	return slices.Insert(file.Bytes(), afterHeader, chunk...)
}

func asJPEG(t testing.TB, m image.Image, exif []byte) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := jpeg.Encode(&file, m, nil); err != nil {
		t.Fatal(err)
	}
	comment := []byte("\xFF\xFE\x00\x04hi\xFF\xE1")
	return slices.Insert(file.Bytes(), 2, slices.Concat(binary.BigEndian.AppendUint16(comment, uint16(8+len(exif))), []byte("Exif\x00\x00"), exif)...)
}

// squares draws rows of digits as squares of 8 pixels, each digit its own grey.
func squares(rows string) image.Image {
	lines := strings.Fields(rows)
	m := image.NewGray(image.Rect(0, 0, 8*len(lines[0]), 8*len(lines)))
	for i := range m.Pix {
		m.Pix[i] = 30 * (lines[i/m.Stride/8][i%m.Stride/8] - '0')
	}
	return m
}

// TIFF 6.0 says of each value which side the first row is, and which the first column.
func TestOrientation(t *testing.T) {
	stored := squares("123 456")
	for orientation, want := range map[int]string{
		0: "123 456", 9: "123 456",
		1: "123 456",  // top, left
		2: "321 654",  // top, right
		3: "654 321",  // bottom, right
		4: "456 123",  // bottom, left
		5: "14 25 36", // left, top
		6: "41 52 63", // right, top
		7: "63 52 41", // right, bottom
		8: "36 25 14", // left, bottom
	} {
		for _, file := range [][]byte{
			asJPEG(t, stored, tiff(binary.LittleEndian, "II", orientation)),
			asJPEG(t, stored, tiff(binary.BigEndian, "MM", orientation)),
			asPNG(t, stored, tiff(binary.BigEndian, "MM", orientation)),
		} {
			m, err := Upright(file, 3)
			if err != nil {
				t.Fatal(err)
			}
			var got []byte
			for y := range m.Rect.Dy() {
				for x := range m.Rect.Dx() {
					got = append(got, '0'+(m.RGBAAt(x, y).G+15)/30)
				}
				got = append(got, ' ')
			}
			if string(got) != want+" " {
				t.Errorf("orientation %d: got %s, want %s", orientation, got, want)
			}
		}
	}
}

func TestEveryKindOfPictureComesOutOpaqueAndNoLarger(t *testing.T) {
	box := image.Rect(0, 0, 7, 5)
	halfRed := color.NRGBA{255, 0, 0, 128}
	for name, c := range map[string]struct {
		picture image.Image
		side    int
		size    image.Point
		want    color.RGBA
	}{
		"clear":        {image.NewNRGBA(box), 100, image.Pt(7, 5), color.RGBA{255, 255, 255, 255}},
		"clear 16-bit": {image.NewNRGBA64(box), 5, image.Pt(5, 3), color.RGBA{255, 255, 255, 255}},
		"palette":      {image.NewPaletted(box, color.Palette{halfRed}), 3, image.Pt(3, 2), color.RGBA{255, 127, 127, 255}},
		"thread":       {image.NewGray16(image.Rect(0, 0, 1, 900)), 9, image.Pt(1, 9), color.RGBA{0, 0, 0, 255}},
	} {
		m, err := Upright(asPNG(t, c.picture, nil), c.side)
		if err != nil {
			t.Fatal(err)
		}
		if m.Rect.Size() != c.size || !bytes.Equal(m.Pix, bytes.Repeat([]byte{c.want.R, c.want.G, c.want.B, c.want.A}, c.size.X*c.size.Y)) {
			t.Errorf("%s: got %v of %v", name, m.Rect.Size(), m.Pix)
		}
	}
}

func TestWhatIsNoPictureIsRefused(t *testing.T) {
	whole := asPNG(t, squares("12"), nil)
	for want, data := range map[string][]byte{"not a JPEG or PNG": []byte("GIF89a"), "damaged": whole[:len(whole)-20], "larger than": make([]byte, MaxBytes+1)} {
		if _, err := Upright(data, 10); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzOrientation(f *testing.F) {
	f.Add(asJPEG(f, squares("1"), tiff(binary.LittleEndian, "II", 6)))
	f.Add(asPNG(f, squares("1"), tiff(binary.BigEndian, "MM", 6)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m := turn(image.NewRGBA(image.Rect(0, 0, 2, 3)), orientation(exif(data))); len(m.Pix) != 4*6 {
			t.Errorf("the picture became %v", m.Rect)
		}
	})
}
