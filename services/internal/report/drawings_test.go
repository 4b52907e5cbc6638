package report

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"tolchain/services/internal/picture"
)

// The ids of some files, which drawingWriter has at hand.
var (
	pngFile  = strings.Repeat("1", 64)
	pdfFile  = strings.Repeat("2", 64)
	svgFile  = strings.Repeat("3", 64)
	lostFile = strings.Repeat("4", 64)
)

// drawingWriter returns a writer of the gearbox with some drawings, and the ids of the files that it has read.
func drawingWriter(t *testing.T, language, drawings string) (*writer, *[]string) {
	t.Helper()
	var page bytes.Buffer
	if err := png.Encode(&page, image.NewAlpha(image.Rect(0, 0, 600, 300))); err != nil {
		t.Fatal(err)
	}
	files := map[string][]byte{pngFile: page.Bytes(), pdfFile: []byte("%PDF-1.7"), svgFile: []byte("<svg/>")}
	ids := strings.NewReplacer("PNG", pngFile, "PDF", pdfFile, "SVG", svgFile, "LOST", lostFile)
	s, read := source(t, `{"dimensions": {"collar": {"name": "Collar"}, "length": {"name": null}}, "drawings": {`+ids.Replace(drawings)+`}}`), new([]string)
	s.Language, s.File = language, func(id string) ([]byte, error) {
		if *read = append(*read, id); files[id] == nil {
			return nil, errors.New("no such file")
		}
		return files[id], nil
	}
	w, err := newWriter(s)
	if err != nil {
		t.Fatal(err)
	}
	return w, read
}

func labelsOf(pictures []*picture.Picture) (labels []string) {
	for _, p := range pictures {
		labels = append(labels, p.Label)
	}
	return labels
}

func markTextWith(t *testing.T, p *picture.Picture, part string) picture.PlacedText {
	t.Helper()
	texts := p.Texts()
	at := slices.IndexFunc(texts, func(placed picture.PlacedText) bool { return strings.Contains(placed.Text, part) })
	if at < 0 {
		t.Fatalf("no text has %q: %v", part, texts)
	}
	return texts[at]
}

const someDrawings = `
	"shaft": {"name": "Shaft", "number": "GB-1", "revision": "B", "part": "shaft", "file": "PNG", "marks": {
		"a": {"of": "dimensions/collar", "label": "1", "from": [0.2, 0.5], "to": [0.8, 0.5]},
		"b": {"of": "dimensions/length", "label": "77", "at": [0.25, 0.8]},
		"c": {"of": "processes/route/cuts/S1", "label": "3", "at": [0.5, 0.2], "tip": [0.4, 0.3]}}},
	"whole": {"requirement": "end_play", "file": "PDF", "page": 2, "picture": "PNG", "picture_of": "PDF/2", "marks": {
		"a": {"of": "requirements/end_play", "at": [0.1, 0.1]}}},
	"spare": {"file": "PNG", "marks": {"a": {"of": "processes/route/cuts/S3", "at": [0.1, 0.1]}}}`

func TestEachDrawingIsShownWhereItBelongsAndReadOnce(t *testing.T) {
	w, read := drawingWriter(t, "en", someDrawings)
	ofRequirement, _ := w.drawingsOfRequirement("end_play", w.Results.Requirements["end_play"])
	others, _ := w.otherDrawings()
	ofPart, _ := w.drawingsOfPart("shaft", nil)
	got := [][]string{labelsOf(ofRequirement), labelsOf(others), labelsOf(ofPart)}
	if want := "[[whole, page 2 Shaft, GB-1, rev. B] [spare] [Shaft, GB-1, rev. B]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v", got)
	}
	for _, cut := range []string{"S3", "route.S3", "processes/route/cuts/S3"} {
		if withCut, _ := w.drawingsOfPart("shaft", []string{cut}); !slices.Contains(labelsOf(withCut), "spare") {
			t.Errorf("%s gives %v", cut, labelsOf(withCut))
		}
	}
	if !slices.Equal(*read, []string{pngFile}) {
		t.Errorf("it has read %v", *read)
	}
}

func TestMarksShowTheirSizesAtTheirPlaces(t *testing.T) {
	w, _ := drawingWriter(t, "en", someDrawings)
	r := w.Results.Requirements["end_play"]
	pictures, notes := w.drawingsOfRequirement("end_play", r)
	if len(pictures) != 2 || notes != nil {
		t.Fatalf("got %v and %v", labelsOf(pictures), notes)
	}
	markTextWith(t, pictures[0], "limits 0.26 … 0.58 mm, pass")
	markTextWith(t, pictures[1], "(1) Collar: 50 ±0.05")
	markTextWith(t, pictures[1], "length: 100 ±0.2")
	// The page of 600 × 300 lies in the middle, below the caption.
	number := markTextWith(t, pictures[1], "77")
	x, y := (number.Left+number.Right)/2, (number.Top+number.Bottom)/2
	if math.Hypot(x-(45+0.25*600), y-(drawingCaption+0.8*300)) > 1 {
		t.Errorf("the balloon is at %v, %v", x, y)
	}
	if chain := w.chainMarks("end_play", r); !chain["dimensions/collar"] || !chain["processes/route/cuts/S5"] || chain["dimensions/length"] {
		t.Errorf("these are lit: %v", chain)
	}
}

func TestAFeatureShowsItsControlsAndIsLitWithItsSize(t *testing.T) {
	const feature = "parts/shaft/features/land"
	s := source(t, `{"parts": {"shaft": {"features": {"land": {"pin": "collar", "datum": "A", "controls": "roundness 0.01"}}}},
		"drawings": {"d": {"file": "`+pngFile+`", "marks": {"m": {"of": "`+feature+`", "at": [0.5, 0.5]}}}}}`)
	w, err := newWriter(s)
	if err != nil {
		t.Fatal(err)
	}
	if text, _ := w.markText(feature); text != "land: Ø50 ±0.05; roundness 0.01; datum A" {
		t.Errorf("it shows %q", text)
	}
	if !w.chainMarks("end_play", s.Results.Requirements["end_play"])[feature] {
		t.Error("it is not lit")
	}
}

func TestATextWithNoRoomGoesIntoANote(t *testing.T) {
	var marks []string
	for i := range 3 {
		marks = append(marks, fmt.Sprintf(`"m%d": {"of": "dimensions/collar", "label": "%[1]d", "from": [0.2, 0.5], "to": [0.8, 0.5]}`, i+1))
	}
	w, _ := drawingWriter(t, "en", `"d": {"part": "shaft", "file": "PNG", "marks": {`+strings.Join(marks, ",")+`}}`)
	if _, notes := w.drawingsOfPart("shaft", nil); !slices.Equal(notes, []string{"On d: 3 – Collar: 50 ±0.05."}) {
		t.Errorf("got %q", notes)
	}
}

func TestADocumentSaysWhatIsWrongWithADrawing(t *testing.T) {
	for _, c := range []struct {
		name, language, fields, note string
		pictures                     int
	}{
		{"a PDF with no picture", "en", `"file": "PDF"`, "its PDF has no picture yet", 0},
		{"a picture of another page", "en", `"file": "PDF", "picture": "PNG", "picture_of": "PDF/2"`, "its PDF has no picture yet", 0},
		{"an SVG", "en", `"file": "SVG"`, "The drawing d is left out, since its file is not a PNG or a JPEG.", 0},
		{"a lost file", "ru", `"file": "LOST"`, "его файл недоступен", 0},
		{"a new revision", "en", `"file": "PNG", "placed_on": "PDF/1", "marks": {"m": {"of": "dimensions/seat", "at": [0.5, 0.5]}}`, "earlier revision", 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			w, _ := drawingWriter(t, c.language, `"d": {`+c.fields+`}`)
			if pictures, notes := w.otherDrawings(); len(pictures) != c.pictures || len(notes) != 1 || !strings.Contains(notes[0], c.note) {
				t.Errorf("got %d pictures and %q", len(pictures), notes)
			}
		})
	}
}

func TestDrawingsReachTheReportAndTheOperationSheet(t *testing.T) {
	w, _ := drawingWriter(t, "en", someDrawings)
	for _, kind := range []string{"report", "operations.html"} {
		page, err := Kinds[kind].Write(w.Source)
		if err != nil {
			t.Fatal(err)
		}
		mustHold(t, string(page), `aria-label="Shaft, GB-1, rev. B"`, `aria-label="spare"`, ">GB-1 rev. B<")
	}
	if names := w.shopPages(); names[len(names)-1].name != "shaft Drawing" {
		t.Errorf("the last worksheet is %s", names[len(names)-1].name)
	}
}
