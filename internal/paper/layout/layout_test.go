package layout

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"codeberg.org/go-pdf/fpdf"
)

func testPen(t *testing.T) *pen {
	t.Helper()
	p, err := newPen(fpdf.New("", "pt", "", ""))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// As in the examples of UAX #9, capitals stand for right-to-left letters.
func TestVisualOrder(t *testing.T) {
	hebrew := func(r rune) rune {
		if r >= 'A' && r <= 'Z' {
			return 'א' + r - 'A'
		}
		return r
	}
	p := testPen(t)
	for logical, want := range map[string]string{
		"car means CAR.":         "car means RAC.",
		"CAR MEANS car.":         ".car SNAEM RAC",
		"ABC 123 DEF":            "FED 123 CBA",
		"ABC (DE) 4x-niv":        "4x-niv (ED) CBA",
		"at ABC 12.5 DEF, later": "at FED 12.5 CBA, later",
		"at ABC 12 then":         "at 12 CBA then",
		"at ABC 4x-niv":          "at CBA 4x-niv",
		"12 ABC":                 "CBA 12",
	} {
		got := p.shape(strings.Map(hebrew, logical), Plain.ink())[0].visual().String()
		if want = strings.Map(hebrew, want); got != want {
			t.Errorf("%s: got %+q, want %+q", logical, got, want)
		}
	}
}

func TestWrapKeepsEveryCharacterWithinTheWidth(t *testing.T) {
	p := testPen(t)
	random, alphabet := rand.New(rand.NewPCG(406, 1)), []rune("  \niW0שЖ(")
	for range 200 {
		chars := make([]rune, random.IntN(300))
		for i := range chars {
			chars[i] = alphabet[random.IntN(len(alphabet))]
		}
		text, width := string(chars), 12+200*random.Float64()
		var got string
		for _, l := range p.shape(text, Plain.ink()).wrap(width) {
			if got += l.String(); l.width() > width+slack || len(l.visual()) != len(l) {
				t.Fatalf("%q is %g wide", l, l.width())
			}
		}
		if solid := strings.NewReplacer(" ", "", "\n", ""); solid.Replace(got) != solid.Replace(text) {
			t.Fatalf("got %q", got)
		}
	}
}

func TestPagesAreNeverOverfilledAndRepeatTheirHeads(t *testing.T) {
	table := Table{Head: []string{"Mark", "Remark"}}
	for i := range 200 {
		table.Pair("4X-NIV", strings.Repeat("word ", 1+i*i%900))
	}
	const room = 700
	pages := paginate(Stack{Titled("Fleet", table), Boxes{"Signature"}}.strips(testPen(t), 500), room)
	if len(pages) < 2 {
		t.Fatalf("%d pages", len(pages))
	}
	for i, page := range pages {
		if height(page) > room+slack {
			t.Errorf("page %d is %g high", i+1, height(page))
		}
		if heads := page[len(page)-2].head; i > 0 && (len(heads) == 0 || height(page[:len(heads)]) != height(heads)) {
			t.Errorf("page %d does not begin with the heads", i+1)
		}
	}
}

func TestEachDocumentBeginsAPage(t *testing.T) {
	var pdf bytes.Buffer
	if _, err := PDF(&pdf, Sheet{Width: 612, Height: 792}, Document{Title: "One"}, Document{Title: "Two"}); err != nil {
		t.Fatal(err)
	}
	if n := bytes.Count(pdf.Bytes(), []byte("/Type /Page\n")); n != 2 {
		t.Errorf("%d pages", n)
	}
}
