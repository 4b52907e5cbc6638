package model

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// gauged returns the edits that build a model which is large enough to be shared.
func gauged(t *testing.T) []Edit {
	text := "tolchain: 1\nname: gauged\ndimensions: {bore: {size: 20 ±0.1, part: housing}}\nmeasurements:\n"
	builds := "builds:\n"
	for i := range 60 {
		text += fmt.Sprintf("  b%d: {of: bore, values: [20, 20.01], serials: [A%[1]d, B%[1]d], note: %s}\n", i, strings.Repeat("x", 3000))
		builds += fmt.Sprintf("  u%d: {serials: [A%[1]d]}\n", i)
	}
	m, err := Read([]byte(text + builds))
	if err != nil {
		t.Fatal(err)
	}
	return Diff(&Model{}, m)
}

// plainly applies edits to an empty model, and shares nothing.
func plainly(edits []Edit) (*Model, error) {
	steps, err := parsed(edits)
	m := new(Model).draft()
	for i := 0; err == nil && i < len(steps); i++ {
		err = m.apply(steps[i])
	}
	return m, err
}

// contents returns all that a model holds.
func contents(m *Model) []any {
	var mentions []mention
	m.mentions.Ascend(func(use mention) bool {
		mentions = append(mentions, use)
		return true
	})
	return []any{m.all(), mentions, m.ranks, m.extent}
}

func TestAModelThatSharesIsTheSameAsOneThatDoesNot(t *testing.T) {
	original := gauged(t)
	base, _ := new(Model).Apply(original)
	untouched, _ := plainly(original)
	random, shared := rand.New(rand.NewPCG(1, 2)), 0
	for round := range 60 {
		edits := slices.Clone(original)
		for range random.IntN(4) {
			i, j := 2+random.IntN(len(edits)-2), 2+random.IntN(len(edits)-2)
			switch e := edits[i]; random.IntN(7) {
			case 0:
				edits = slices.Delete(edits, i, i+1)
			case 1:
				edits[i], edits[j] = edits[j], e
			case 2:
				edits[i].New = json.RawMessage(strings.Replace(string(e.New), `"A`, `"C`, 1))
			case 3:
				edits = slices.Insert(edits, j, e)
			case 4:
				edits = slices.Insert(edits, j, Edit{Op: Removed, Path: e.Path})
			case 5:
				edits = slices.Insert(edits, j, Edit{Op: Renamed, Path: e.Path, New: json.RawMessage(`"b7"`)})
			case 6:
				edits = slices.Insert(edits, j, Edit{Op: Changed, Path: e.Path, Field: "serials", New: json.RawMessage(`["D1", "D2"]`)})
			}
		}
		inMemory.note(base, base)
		got, err := new(Model).Apply(edits)
		want, wantErr := plainly(edits)
		if fmt.Sprint(err) != fmt.Sprint(wantErr) || err == nil && !reflect.DeepEqual(contents(got), contents(want)) {
			t.Fatalf("round %d gives another model, or the error %v and not %v", round, err, wantErr)
		}
		if err == nil && got.fields("measurements/b1") == base.fields("measurements/b1") {
			shared++
		}
	}
	if shared < 20 {
		t.Errorf("only %d models share a batch with the first", shared)
	}
	if !reflect.DeepEqual(contents(base), contents(untouched)) {
		t.Error("the model that was shared has changed")
	}
}

func TestAModelOnOfferIsNotKeptAlive(t *testing.T) {
	edits := gauged(t)
	m, _ := plainly(edits)
	var offers largeModels
	offers.note(&Model{}, m)
	if offers.mostLike(edits) != m {
		t.Error("the model is not on offer")
	}
	runtime.GC()
	if offers.mostLike(edits) != nil {
		t.Error("the model is still in memory")
	}
}
