package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/services/internal/picture"
	"tolchain/solver"
)

// platesInASlot returns the writer of a model with a gap, a formula, and a path that is broken.
func platesInASlot(t *testing.T, count int, language string) *writer {
	t.Helper()
	dimensions, joints, before := fmt.Sprintf("dimensions:\n  slot: {size: %d.2 ±0.1, from: frame.a, to: frame.b}\n", 4*count), "joints:\n", "frame.a"
	for i := range count {
		dimensions += fmt.Sprintf("  t%d: {name: Thickness of plate %[1]d, size: 4 ±0.01, from: plate%[1]d.l, to: plate%[1]d.r}\n", i)
		joints += fmt.Sprintf("  j%d: {from: %s, to: plate%[1]d.l}\n", i, before)
		before = fmt.Sprintf("plate%d.r", i)
	}
	requirements := "requirements:\n  sum: t0 + t1\n  lost: {from: a.A, to: b.B}\n  gap: {name: Gap, to: frame.b, from: " + before + "}\n"
	m, err := model.Read([]byte("tolchain: 1\n" + dimensions + joints + requirements))
	if err != nil {
		t.Fatal(err)
	}
	w, err := newWriter(Source{Model: m, Results: solver.NewLive(m, solver.Options{}).Results(), Language: language})
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestTheStackIsDrawnWithLabelsThatNeverOverlap(t *testing.T) {
	for name, c := range map[string]struct {
		plates   int
		language string
		wanted   []string
	}{
		"three plates": {3, "en", []string{"plate1", "− Thickness of plate 2", "4 ±0.01", "+ slot", "Gap", "= 0.200 mm", "are schematic"}},
		"in Russian":   {12, "ru", []string{"= 0,200 мм", "условны"}},
		"200 plates":   {200, "en", []string{"800.2 ±0.1", "no room"}},
	} {
		t.Run(name, func(t *testing.T) {
			w := platesInASlot(t, c.plates, c.language)
			p := w.stackPicture("gap", w.Results.Requirements["gap"])
			texts := p.Texts()
			for _, wanted := range c.wanted {
				if !slices.ContainsFunc(texts, func(text picture.PlacedText) bool { return strings.Contains(text.Text, wanted) }) {
					t.Errorf("there is no %q in %v", wanted, texts)
				}
			}
			for i, a := range texts {
				if a.Left < -0.01 || a.Right > p.Width+0.01 || a.Top < 0 || a.Bottom > p.Height {
					t.Errorf("%v lies outside the picture", a)
				}
				for _, b := range texts[:i] {
					if a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom {
						t.Errorf("%q overlaps %q", a.Text, b.Text)
					}
				}
			}
		})
	}
}

func TestOnlyAPathHasAStack(t *testing.T) {
	w := platesInASlot(t, 2, "en")
	for _, id := range []string{"sum", "lost"} {
		if w.stackPicture(id, w.Results.Requirements[id]) != nil {
			t.Errorf("%s has a picture", id)
		}
	}
}

func TestADocumentLaysItsStackOutOnce(t *testing.T) {
	w := platesInASlot(t, 2, "en")
	if first, second := w.stackIn("x"), w.stackIn("x"); first != second {
		t.Error("it was laid out twice")
	}
}

func TestALabelKeepsClearOfTheExtensionLines(t *testing.T) {
	for name, c := range map[string]struct {
		edges []float64
		left  float64
	}{
		"beside its arrow": {[]float64{0, 50, 100, 150, stackWidth}, 155},
		"with no room":     {[]float64{0, 50, 100, 150, 200, stackWidth}, 75},
	} {
		arrow := stackArrow{left: 75, right: 175}
		arrow.from[0], arrow.to[0] = 100, 150
		if got := arrow.clearOf(c.edges); got.left != c.left || got.right != c.left+100 {
			t.Errorf("%s, the label runs from %v to %v", name, got.left, got.right)
		}
	}
}
