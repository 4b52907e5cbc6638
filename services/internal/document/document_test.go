package document

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tolchain/services/internal/picture"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "40", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

func textsOf(page picture.Page) (texts []string) {
	for _, t := range page.Texts() {
		texts = append(texts, t.Text)
	}
	return texts
}

func TestALongTableRepeatsItsHeads(t *testing.T) {
	table := Table{Title: "Sizes", Heads: []Cell{{Text: "Id"}}}
	for i := range 130 {
		table.Rows = append(table.Rows, []Cell{{Text: fmt.Sprint("d", i)}})
	}
	pages := (&Document{Footer: "r7", Blocks: []Block{table}}).Pages()
	if len(pages) != 3 {
		t.Fatalf("it takes %d pages", len(pages))
	}
	for i, page := range pages {
		texts := textsOf(page)
		if got := slices.Concat(texts[:2], texts[len(texts)-2:]); !slices.Equal(got, []string{"Sizes", "Id", "r7", fmt.Sprint(i+1, " / 3")}) {
			t.Errorf("page %d begins and ends with %q", i+1, got)
		}
	}
}

func TestPageBreaksLeaveNoPageEmpty(t *testing.T) {
	d := Document{Blocks: []Block{PageBreak{}, Paragraph{Text: "a"}, PageBreak{}, PageBreak{}, Paragraph{Text: "b"}, PageBreak{}}}
	if pages := d.Pages(); len(pages) != 2 || textsOf(pages[1])[0] != "b" {
		t.Errorf("it takes %d pages", len(pages))
	}
}

func TestAHeadingDoesNotEndAPage(t *testing.T) {
	for count := 62; count < 72; count++ {
		d := Document{Blocks: []Block{Paragraph{Text: strings.Repeat("line\n", count)}, Heading{Text: "Title"}, Paragraph{Text: "body"}}}
		for _, page := range d.Pages() {
			if texts := textsOf(page); slices.Contains(texts, "Title") != slices.Contains(texts, "body") {
				t.Errorf("after %d lines, the heading is parted from its text", count)
			}
		}
	}
}

func TestMissingLettersAreOwnedUpTo(t *testing.T) {
	for text, noted := range map[string]bool{"Вал": false, "轴": true} {
		d := Document{Unprintable: "see the HTML", Blocks: []Block{Paragraph{Text: text}}}
		if got := slices.Contains(textsOf(d.Pages()[0]), d.Unprintable); got != noted {
			t.Errorf("%s: the note is there: %v", text, got)
		}
	}
}

func TestTextStaysTextInHTML(t *testing.T) {
	const bad = `"</style><script>`
	c := Cell{Text: bad, ID: bad, Detail: bad}
	page, err := (&Document{Title: bad, Footer: bad, Blocks: []Block{
		Heading{bad, bad, c}, Paragraph{Text: bad}, Notice{Text: bad}, Table{Title: bad, Heads: []Cell{c}, Rows: [][]Cell{{c}}}, Form{{{Label: bad, Value: c}}},
	}}).HTML()
	if err != nil || strings.Contains(string(page), "<script") || strings.Count(string(page), "</style>") != 1 {
		t.Errorf("%v\n%s", err, page)
	}
}

// Every letter of a document is on some page, within the margins, and under no other.
func TestNothingIsLostOrOverlaps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		letters := 0
		text := func() string {
			word, count := rapid.IntRange(1, 60).Draw(t, "word"), rapid.SampledFrom([]int{0, 1, 1, 2, 3, 30}).Draw(t, "words")
			letters += word * count
			return strings.Repeat(strings.Repeat("W", word)+" ", count)
		}
		d := Document{Landscape: rapid.Bool().Draw(t, "landscape")}
		for range 2 {
			table := Table{Ruled: rapid.Bool().Draw(t, "ruled"), Heads: make([]Cell, rapid.IntRange(1, 9).Draw(t, "columns"))}
			for range 2 {
				row := make([]Cell, len(table.Heads))
				for i := range row {
					row[i] = Cell{Text: text(), ID: text(), Right: i%2 == 1, Whole: i%3 == 1}
				}
				table.Rows = append(table.Rows, row)
			}
			d.Add(Section{Heading{Text: text(), Detail: text()}, Notice{Text: text()}, Row{table, Paragraph{Text: text()}}}, Form{{{Label: text()}, {Value: Cell{Text: text()}}}})
		}
		for _, page := range d.Pages() {
			texts, margin := page.Texts(), (page.Width-d.width())/2-0.01
			for i, a := range texts[:len(texts)-1] {
				letters -= strings.Count(a.Text, "W")
				if a.Left < margin || a.Right > page.Width-margin || a.Bottom > page.Height-bottomMargin {
					t.Fatalf("%+v is outside the margins", a)
				}
				if slices.ContainsFunc(texts[:i], func(b picture.PlacedText) bool {
					return a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom
				}) {
					t.Fatalf("%+v lies on another text", a)
				}
			}
		}
		if letters != 0 {
			t.Fatalf("%d letters are lost", letters)
		}
	})
}
