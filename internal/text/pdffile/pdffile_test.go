package pdffile_test

import (
	"bytes"
	"compress/zlib"
	"encoding/ascii85"
	"fmt"
	"strings"
	"testing"

	"beaconbench/internal/text/pdffile"
)

const entry = `{"owner":"endstream endobj"}` + "\n"

func deflated(t testing.TB, data []byte) string {
	t.Helper()
	var out bytes.Buffer
	w, err := zlib.NewWriterLevel(&out, zlib.BestSpeed)
	must(t, err)
	_, err = w.Write(data)
	must(t, err)
	must(t, w.Close())
	return out.String()
}

func object(dictionary, stream string) string {
	return "7 0 obj\n<<" + dictionary + ">>\nstream\n" + stream + "\nendstream\nendobj\n"
}

// spellings are ways that ISO 32000-1, 7.3.8 allows of storing the same attached file.
func spellings(t testing.TB) map[string]string {
	t.Helper()
	packed := deflated(t, []byte(entry))
	text := make([]byte, ascii85.MaxEncodedLen(len(packed)))
	text = text[:ascii85.Encode(text, []byte(packed))]
	decoy := object("/Type/EmbeddedFile", "not attached")
	return map[string]string{
		"plain":            object(fmt.Sprintf("/Length %d/Type/EmbeddedFile", len(entry)), entry),
		"length elsewhere": object("/Type /EmbeddedFile /Length 12 0 R", entry),
		"wrong length":     object("/Type /EmbeddedFile /Length 3 ", entry),
		"tight":            fmt.Sprintf("7 0 obj<</Filter[/FlateDecode]/Length %d/Params<</Size 29>>>>stream\r\n%sendstream endobj", len(packed), packed),
		"as text":          object("/Filter [/ASCII85Decode /FlateDecode] /Length 8 0 R /Type /EmbeddedFile", string(text)+"~>"),
		"after a page":     object(fmt.Sprintf("/Length %d", len(decoy)), decoy) + object("/Type/EmbeddedFile", entry),
	}
}

func TestEmbeddedReadsOtherSpellings(t *testing.T) {
	for name, body := range spellings(t) {
		if files, err := pdffile.Embedded([]byte("%PDF-1.7\n" + body)); err != nil || len(files) != 1 || string(files[0]) != entry {
			t.Errorf("%s: got %q, %v", name, files, err)
		}
	}
}

func TestEmbeddedRefusesWhatItCannotRead(t *testing.T) {
	const head, flate = "%PDF-1.7\n", "/Type/EmbeddedFile/Filter/FlateDecode"
	packed := deflated(t, []byte(entry))
	for want, pdf := range map[string]string{
		"not a PDF":        entry,
		"more than 64 MiB": head + strings.Repeat(object(flate, deflated(t, make([]byte, 1<<20))), 65),
		"cannot be read":   head + object(flate, packed[:len(packed)-4]+"0000"),
		"LZW":              head + object("/Type/EmbeddedFile/Filter/LZWDecode", packed),
		"encrypted":        head + object(flate, "scrambled") + "trailer<</Encrypt 9 0 R>>",
	} {
		if files, err := pdffile.Embedded([]byte(pdf)); err == nil || files != nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzEmbedded(f *testing.F) {
	for _, body := range spellings(f) {
		f.Add([]byte(body))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		// Whatever follows an attached file, that file is either read rightly or the whole is refused.
		files, err := pdffile.Embedded(append([]byte("%PDF-1.7\n"+object("/Type/EmbeddedFile", entry)), body...))
		if err == nil && (len(files) == 0 || string(files[0]) != entry) {
			t.Errorf("got %q", files)
		}
	})
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
