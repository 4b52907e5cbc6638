package model_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"tolchain/model"
)

const sample = `tolchain: 1
name: "Вал: 1"
defaults: {method: statistical}
parts:
  shaft: {faces: {B: right, A: left}}
dimensions:
  z: 12.10
  a: {size: 14e8, from: shaft.A, to: shaft.B, cost: {b: 0.50, k: 1}, note: "two\n lines "}
  длина: '34,6 -0,39'
correlations:
  k: {between: [a, z], r: .5}
joints:
  seat: {from: shaft.A, to: case.A, hole: a, pin: z}
requirements:
  gap: {formula: a - z, limits: ">= 0"}
  loop: {unknowns: {v: 1, u: 2°}, equations: [v = a + gap, u = 3°], formula: 'max(v, длина)'}
methods: {honing: 5}
processes:
  route:
    part: shaft
    blank: {Z: {from: A, to: B, tolerance: 1.0}}
    cuts: {S: {op: 10, surface: B, datum: A, method: honing, min_stock: 0.2 mm}}
measurements:
  lot: {of: route.S, values: [13.95, 13.96]}
service:
  life_hours: 100
  links: {worn: {dimension: a, per_1000_hours: -0.01 ±0.001}}
`

func read(t interface{ Fatal(...any) }, text string) *model.Model {
	m, err := model.Read([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func asJSON(m *model.Model) string {
	text, _ := m.MarshalJSON()
	return string(text)
}

func TestAModelKeepsItsOrderAndWhatWasTyped(t *testing.T) {
	m := read(t, sample)
	want := `"dimensions":{"z":{"size":"12.10"},"a":{"size":"14e8","from":"shaft.A","to":"shaft.B","cost":{"b":0.5,"k":1},"note":"two\n lines "},"длина"`
	if !strings.Contains(asJSON(m), want) {
		t.Errorf("got %s", asJSON(m))
	}
	yaml, err := m.YAML()
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{string(yaml), asJSON(m)} {
		if again := asJSON(read(t, text)); again != asJSON(m) {
			t.Errorf("%s\nreads back as %s", text, again)
		}
	}
}

func TestEncodings(t *testing.T) {
	plain := strings.ReplaceAll(sample, "\n", "\r\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	russian, _ := charmap.Windows1251.NewEncoder().String(plain)
	for text, warnings := range map[string]int{"\uFEFF" + plain: 0, wide: 0, russian: 1} {
		if m := read(t, text); asJSON(m) != asJSON(read(t, sample)) || len(m.Warnings()) != warnings {
			t.Errorf("got %s with %v", asJSON(m), m.Warnings())
		}
	}
}

func TestFaultsNameTheirPlaceAndCause(t *testing.T) {
	aliases := "name: &a0 [x, x]\n"
	for i := 1; i < 15; i++ {
		aliases += fmt.Sprintf("n%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 9))
	}
	for body, want := range map[string]string{
		"dimensions:\n  h: {size: 1, distribtion: uniform}": `3 dimensions/h/distribtion: unknown key "distribtion"; did you mean "distribution"?`,
		"dimension: {}":                                                       `2 dimension: unknown key "dimension"; did you mean "dimensions"?`,
		"units: cm":                                                           `2 units: units is "cm", and must be one of mm, in`,
		"dimensions:\n  h:":                                                   `3 dimensions/h/size: a dimension needs "size"`,
		"dimensions:\n  h: 1\n  h: 2":                                         `4 "h" is given twice, first on line 3`,
		"dimensions:\n  1h: 1":                                                "start it with a letter",
		"dimensions:\n  pi: 1":                                                "reserved",
		"dimensions:\n  h: {size: 34,6 -0,39}":                                "3 \"6 -0\" has no value: YAML needs quotes around a comma inside braces",
		"requirements:\n  r:\n    limits: >= 0":                               "4 YAML needs quotes",
		"dimensions: {bore: 1}\nrequirements:\n  r: bare + 1":                 `4 requirements/r/formula: formula uses "bare", and there is no such dimension or requirement; did you mean "bore"?`,
		"dimensions: {h: 1}\nrequirements: {h: '1'}":                          "is also the id of a",
		"requirements: {r: sine(1)}":                                          `did you mean "sin"?`,
		"requirements: {r: 2 +}":                                              "the formula ends where a name or a number should follow",
		"requirements: {r: {from: p.A}}":                                      `"to" is needed too`,
		"dimensions: {h: {size: 1, from: A, to: B}}":                          "part.surface",
		"dimensions: {h: {size: 1, sigma_level: 0}}":                          "must be from 0.1 to 30",
		"defaults: {general: ISO 2768-m}\ndimensions: {h: '0.2'}":             "no general tolerance",
		"processes: {r: {part: p, cuts: {S: {op: 1, surface: A, datum: B}}}}": "a tolerance or a method is needed",
		"processes: {r: {part: p, cuts: {S: {op: 1, surface: A, datum: B, method: griding}}}}":        `did you mean "grinding"?`,
		"processes: {r: {part: p, direction: about_x, blank: {Z: {from: A, to: B, tolerance: 0.1}}}}": "could be degrees or a slope",
		"processes: {r: {part: p, blank: {Z: {from: A, to: B, tolerance: 30 ±0.1}}}}":                 "is not a width",
		"dimensions: {d: 1}\nmeasurements: {m: {of: d, count: 5, mean: 1}}":                           "either values, or a count",
		"measurements: {m: {of: r.S, values: [1]}}":                                                   "there is no such process",
		"dimensions: {d: 1}\nservice: {links: {w: {dimension: d}}}":                                   "exactly one of size",
		"frames: {f: {zone: {type: parallelism, feature: plane, tolerance: 1}}}":                      "needs its size",
		"frames: {f: {parent: g}}":                  "no such frame",
		"frames: {f: {}}\nrequirements: {r: f + 1}": "no such dimension",
		"requirements: {r: x(1)}":                   "takes a frame",
		"frames: {f: {move: [1, 2]}}":               "must have 3",
		"dimensions: {a: 1, b: 1, c: 1}\ncorrelations: {p: {between: [a, b], r: 0.9}, q: {between: [b, c], r: 0.9}}": "no real parts can have the correlations p, q",
		"dimensions: {a: 1, b: 1}\ncorrelations: {p: {between: [a, b], r: 0.9}, q: {between: [b, a], r: 0.9}}":       "keep one",
		"requirements: {r: " + strings.Repeat("(", 101) + "1" + strings.Repeat(")", 101) + "}":                       "limit of 100 levels",
		"requirements: {r: " + strings.Repeat("1+", 50_001) + "1}":                                                   "limit of 100000 bytes",
		"name: " + strings.Repeat("[", 40) + strings.Repeat("]", 40):                                                 "limit of 32 levels",
		aliases: "aliases expand past the limit",
		"#" + strings.Repeat(" ", model.MaxBytes): "limit of 32 MiB",
	} {
		_, err := model.Read([]byte("tolchain: 1\n" + body))
		var problems model.Problems
		if !errors.As(err, &problems) || !strings.Contains(fmt.Sprint(problems[0].Line, " ", problems[0]), want) {
			t.Errorf("%.80s\ngot %.300v\nwant %s", body, err, want)
		}
	}
	if _, err := model.Read([]byte("tolchain: 2")); err == nil || !strings.Contains(err.Error(), `the format is "2"`) {
		t.Errorf("got %v for a newer format", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte(asJSON(read(f, sample))))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := model.Read(data)
		if err != nil {
			return
		}
		yaml, err := m.YAML()
		if err != nil || asJSON(read(t, string(yaml))) != asJSON(m) {
			t.Fatalf("%v: %s does not read back", err, yaml)
		}
	})
}
