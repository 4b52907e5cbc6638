package model_test

import (
	"math"
	"strconv"
	"testing"

	"tolchain/model"
)

// readsBack checks that a model comes back from YAML and from JSON as it was, and in its order.
func readsBack(t *testing.T, m *model.Model) {
	yaml, err := m.YAML()
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range [][]byte{yaml, []byte(asJSON(m))} {
		if again, err := model.Read(file); err != nil || asJSON(again) != asJSON(m) {
			t.Fatalf("%v in\n%s\nfrom %s", err, file, asJSON(m))
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte(`{"tolchain": 1, "name": "a: b", "note": " two\nlines ", "dimensions": {"null": "1", "y": {"size": "14e8", "note": "~"}}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := model.Read(data); err == nil {
			readsBack(t, m)
		}
	})
}

func FuzzSize(f *testing.F) {
	for _, size := range []string{"15 ±0.009", "10 +0,2/-0,1", "Ø14h6", "18 H7 (+0.018/0)", "30°15' ±20'", "12.10/12.00", "90±5%", "(1 in)", "25 mm ±20 µm"} {
		f.Add(size)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if size, err := model.ParseSize(text, "mm"); err == nil && (!(size.Min <= size.Max) || math.IsInf(size.Width(), 0) || math.IsNaN(size.Nominal)) {
			t.Fatalf("%q is %+v", text, size)
		}
	})
}

func FuzzFormula(f *testing.F) {
	for _, formula := range []string{"a - 2*b^2", "max(a, hypot(b, 1e-3)) / sin(9°)", "-(a + pi) * x(f, origin)"} {
		f.Add(formula)
	}
	f.Fuzz(func(t *testing.T, formula string) {
		m, err := model.Read([]byte(`{"tolchain": 1, "dimensions": {"a": "1", "b": "2"}, "frames": {"f": {}}, "requirements": {"r": ` + strconv.Quote(formula) + "}}"))
		if err != nil {
			return
		}
		edits, err := m.Rename("dimensions/a", "renamed")
		if err == nil {
			m, _, err = m.Merge(edits)
		}
		if err != nil {
			t.Fatalf("%q: %v", formula, err)
		}
		readsBack(t, m)
	})
}
