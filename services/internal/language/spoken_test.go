package language

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tolchain/examples"
	"tolchain/internal/message"
	"tolchain/internal/modeltest"
	"tolchain/model"
	"tolchain/services/internal/intake"
	"tolchain/solver"
)

// These tests make the product say many things, and so find a sentence that reaches a user without a code.

var (
	quotedText = regexp.MustCompile(`"(\\.|[^"\\])*"`)
	latinWord  = regexp.MustCompile(`[A-Za-z_][A-Za-z0-9_]*`)
	// listed matches the keys and values that a message offers for typing.
	listed = regexp.MustCompile(`(допустимы:?|методы:|ролей|полей:) [^;]*`)
	// typedWords are the other keys, values and names that the Russian keeps.
	typedWords = strings.Fields(`ISO YAML JSON UTF XML QIF XLSX XLS ODS CSV Windows Pp Ppk dimensions requirements from to x y z a b lx ly about_z left right outside bore
		faces extents diameters diameter_tolerance diameter_tolerances min_stock op step datums hole pin length values count mean deviation life_hours load grows
		lean_x lean_y unknowns equations parent frame zone fit type feature axis plane point line material sigma_level shift minus plus lower width mm in _
		size d1_2 by_part by_characteristic A B C D E F G H`)
	// ownIDs matches the ids of the inputs.
	ownIDs = regexp.MustCompile(`\b([A-Za-z]\d+|cut_|nothing_|\w+_d)\b`)
)

// checkRussian fails if a message keeps a word that the input lacks, or loses a quoted text or an id.
func checkRussian(t *testing.T, input string, said message.Message) {
	t.Helper()
	english, russian := said.Text, Russian.Say(said)
	if !regexp.MustCompile(`[а-я]`).MatchString(russian) || russian == english {
		t.Errorf("%q is not translated", english)
		return
	}
	typed := latinWord.FindAllString(input, -1)
	for _, word := range latinWord.FindAllString(listed.ReplaceAllString(quotedText.ReplaceAllString(russian, ""), ""), -1) {
		if !slices.Contains(typed, word) && !slices.Contains(typedWords, word) {
			t.Errorf("%q is left in %q", word, russian)
		}
	}
	for _, kept := range append(quotedText.FindAllString(english, -1), ownIDs.FindAllString(english, -1)...) {
		if strings.Contains(input, strings.Trim(kept, `"`)) && !strings.Contains(russian, kept) {
			t.Errorf("%s is lost from %q", kept, russian)
		}
	}
}

func checkProblems(t *testing.T, input string, err error) {
	t.Helper()
	var problems model.Problems
	if !errors.As(err, &problems) {
		t.Errorf("%q gives %v", input, err)
	}
	for _, p := range problems {
		checkRussian(t, input, *p.Coded)
	}
}

func TestFaultsOfAModel(t *testing.T) {
	for _, input := range modeltest.FaultyFiles() {
		_, err := model.Read([]byte(input))
		checkProblems(t, input, err)
	}
}

func patched(t *testing.T, m *model.Model, patch string) (*model.Model, []model.Edit) {
	t.Helper()
	edits, err := m.Patch([]byte(patch))
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		t.Fatalf("%s: %v", patch, err)
	}
	return m, edits
}

func read(t *testing.T, text []byte) *model.Model {
	t.Helper()
	m, err := model.Read(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestConflicts(t *testing.T) {
	base := read(t, []byte("tolchain: 1\ndimensions: {d1: {size: 1, note: n1}}"))
	for _, pair := range [][2]string{
		{`{"size": "2.5"}`, `{"size": "3.5"}`}, {`{"note": null}`, `{"note": "n2"}`}, {`{"note": "n2"}`, `{"note": null}`}, {`{"name": "n2"}`, `{"name": "n3"}`},
		{`null`, `{"note": "n2"}`}, {`{"note": "n2"}`, `null`},
	} {
		_, ours := patched(t, base, `{"dimensions": {"d1": `+pair[0]+`}}`)
		theirs, _ := patched(t, base, `{"dimensions": {"d1": `+pair[1]+`}}`)
		if _, _, err := theirs.Merge(ours); err == nil {
			t.Errorf("%s do not conflict", pair)
		} else {
			checkRussian(t, "d1 n1 size note name"+pair[0]+pair[1], message.Of(err))
		}
	}
}

// sentences returns the errors, warnings and causes anywhere in a document, each as its coded twin if it has one.
func sentences(document any) (found []message.Message) {
	var walk func(value any)
	walk = func(value any) {
		switch v := value.(type) {
		case map[string]any:
			for key, item := range v {
				if slices.Contains([]string{"error", "warnings", "cause", "message", "skipped", "doubt"}, key) {
					found = append(found, twinsOf(item, v[key+"_coded"])...)
				}
				walk(item)
			}
		case []any:
			for _, item := range v {
				walk(item)
			}
		}
	}
	var value any
	data, _ := json.Marshal(document)
	_ = json.Unmarshal(data, &value)
	walk(value)
	return found
}

// twinsOf pairs a text, or a list of texts, with what the document has beside it.
func twinsOf(english, coded any) (found []message.Message) {
	switch v := english.(type) {
	case string:
		said := message.Plain(v)
		data, _ := json.Marshal(coded)
		_ = json.Unmarshal(data, &said)
		if v != "" {
			found = append(found, said)
		}
	case []any:
		twins, _ := coded.([]any)
		twins = append(twins, make([]any, len(v))...)
		for i, item := range v {
			found = append(found, twinsOf(item, twins[i])...)
		}
	}
	return found
}

func checkDocument(t *testing.T, input string, document any) {
	t.Helper()
	found := sentences(document)
	if len(found) == 0 {
		t.Errorf("nothing is said of %q", input[max(len(input)-200, 0):])
	}
	for _, said := range found {
		checkRussian(t, input, said)
	}
}

func TestWhatTheSolverSaysOfChains(t *testing.T) {
	const input = `tolchain: 1
dimensions:
  d1: {size: 5 ±1, from: p.A, to: p.B}
  d2: {size: 5 ±1, from: p.B, to: p.C}
  d3: {size: 10 ±1, from: p.A, to: p.C}
  d4: {size: 1 ±1, from: q.A, to: q.B}
  d5: {size: 30° ±1°, from: s.A, to: s.B}
  frame: {size: 3 ±0.5, distribution: uniform, cpk: 1}
  cut_: (7)
  d6: 5 mm ±1 mm
frames: {f1: {parent: f2}, f2: {parent: f1}, f3: {move: [d5, 0, 0]}, f4: {move: [1.5, 0, 0], at: [2.5, 0, 0]}, f5: {move: [x(f5), 0, 0]}}
requirements:
  r1: {from: p.A, to: p.C}
  r2: {from: p.A, to: q.B}
  r3: {from: q.A, to: z.Z}
  r4: {from: s.A, to: s.B}
  r5: r1 + 1
  r6: r7
  r7: r6
  r8: {formula: 1 / (d1 - 5.5), limits: 0..1}
  r9: sqrt(4 - d1)
  r10: asin(d1)
  r11: r9 * 2
  r12: sin(frame) + cut_
  r13: sin(d6)
  r14: {formula: d5, limits: 1 mm..2 mm}
  r15: {formula: d6, limits: 1°..2°}
  r16: {formula: u1, unknowns: {u1: 1}, equations: [u1 * u1 = -d1]}
  r17: {formula: u1, unknowns: {u1: 1, u2: 1}, equations: [u1 = d1]}
  r18: sin(d5 * pi / 180)
  r19: ln(d4 - 0.5)
`
	m := read(t, []byte(input))
	results, err := solver.Solve(t.Context(), m, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkDocument(t, input, results)
	for _, id := range []string{"r1", "r5", "r12", "r99"} {
		_, err := solver.Centre(t.Context(), m, id, solver.Options{})
		checkRussian(t, input, message.Of(err))
	}
}

func TestWhatTheSolverSaysOfPlans(t *testing.T) {
	route := func(patch string) string { return `{"processes": {"route": ` + patch + `}}` }
	for example, patches := range map[string][]string{
		"gearbox": {
			route(`{"cuts": {"S5": {"datum": "A"}}}`), route(`{"cuts": {"S5": {"tolerance": 0.5, "min_stock": null}}}`), route(`{"cuts": {"S5": {"datum": "Q"}}}`),
			route(`{"cuts": {"S2": {"step": 1}}}`), route(`{"blank": {"Z4": {"from": "B", "to": "C", "tolerance": 1}}}`), route(`{"blank": {"Z1": null}}`),
			route(`{"form_errors": {"Q": 0.1}}`), route(`{"cuts": {"S6": {"op": 40, "surface": "Q", "datum": "A", "tolerance": 0.1}}}`),
			`{"parts": {"shaft": {"faces": null}}}`, `{"dimensions": {"d9": {"size": "70 ±1", "from": "shaft.A", "to": "shaft.C"}}}`, `{"service": {"life_hours": null}}`,
			`{"measurements": {"m1": {"of": "route.S5", "values": [50.01, 49.9, 50.1]}, "m2": {"of": "bore", "values": [1.5, 1.6]}, "m3": {"of": "seat", "values": [20, 20]}}}`,
		},
		"flange": {
			`{"parts": {"flange": {"extents": null, "diameters": {"rim": null}}}}`, `{"parts": {"flange": {"faces": {"hub": null}}}}`,
			`{"processes": {"turning": {"diameter_tolerances": null}}}`, `{"processes": {"turning": {"cuts": {"R2": {"method": null}}}}}`,
			`{"processes": {"tilts": {"cuts": {"g3": {"datum": "Q"}}}}}`, `{"processes": {"p2": {"part": "flange"}}}`,
		},
	} {
		file := examples.File(example)
		base, _ := patched(t, read(t, file), `{"measurements": null}`)
		for _, patch := range patches {
			m, _ := patched(t, base, patch)
			results, err := solver.Solve(t.Context(), m, solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			checkDocument(t, regexp.MustCompile(`(?m)(note:|#).*`).ReplaceAllString(string(file), "")+patch, results)
		}
	}
}

func TestWhatTheSolverSaysOfAnAllocation(t *testing.T) {
	const input = `tolchain: 1
dimensions: {d1: {size: 5 ±1, fixed: true}, d2: {size: 5 ±1, fixed: true}, d3: {size: 5 ±1, cost: {b: 1, k: 1}, range: [0.1, 2]}}
requirements: {r1: {formula: d1 + d2 + d3, limits: 14.9..15.1}}`
	allocation, err := solver.Allocate(t.Context(), read(t, []byte(input)), solver.AllocateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	checkDocument(t, input, allocation)
	checkRussian(t, "zones operations wear", message.Of(solver.AllocateOptions{Vary: []string{"part"}}.Check()))
}

func TestWhatTheReadersSay(t *testing.T) {
	for _, input := range []string{
		"", "Who,What\nx,y", "Name,Nominal,Upper\nd1,5,0.1", "Name,Nominal,Tol,Tol\nd1,5,0.1,0.2", "PK\x03\x04",
		"Name,Nominal,Tol,Maker,Colour,Bin\nd1,5,0.1,a,b,c\nd1,-6,+0.2,a,b,c\nName,Nominal,Tol,Maker,Colour,Bin\nd3,,,a,b,c\nTotal,12.5,,,,\nd4,1,1,,,",
		"Name;Nominal, mm;Tol;Dir;Qty\nd1;5,5;pins and nuts;+;1\nd2;15 H;;+;1\nd3;(5);1;+;1\nd4;5;1;aside;1\nd5;-5;1;-;1\nd6;5;1;+;0\nd7;5;1;+;3\nd8;5;;+;1\nd9;5;1°;+;1",
		"Name,Nominal,Upper,Lower\nd1,5,0.2,0.1\nd2,5,0.3,0.1", "Name,Nominal,Upper,Lower\nd1,5,0.2,-0.1\nd2,5,0.3,0.1\nd3,5,0.1,", "Name,Nominal,Upper,Lower\nd1,5,0.1,0.2",
		"Name,Min,Max,Unit\nd1,6,5,mm\nd2,1,2,ell\nd3,1,2,%\nd4,1,2,mm,7,8", "Name,Nominal,Min,Max\nd1,50,-0.1,0.1\nd2,60,-0.1,0.1", "Name,Size,Unit\nd1,5 ±1,cm\nd2,5 ±,mm",
	} {
		checkDocument(t, input, intake.ReadStackup([]byte(input), intake.Options{}))
	}
	for _, options := range []intake.Options{{Sheet: "total"}, {Units: "ell"}, {Columns: map[string]intake.Role{"Q": "part"}}, {Limits: "3..2"}} {
		const input = "Name,Size\nd1,5 ±1"
		checkDocument(t, input+" stack limits", intake.ReadStackup([]byte(input), options))
	}
	m := read(t, []byte("tolchain: 1\ndimensions: {d1: 50 ±0.1}"))
	for _, input := range []string{
		"just words", "<a/>", "Serial,d1,Who\n1,5.1,x\n2,,y\n3,5.3,z\nMean,5.2,", "Serial;d1\n1;50,1\n2;oops\n3;50,2\n4;50,0",
		"Name,Nominal,Tol,x1,x2\nd1,50,0.2,50,50.1\nd1,50,0.2,50,50.1\n,1,1,1,1\nd2,1,what,1,1\nd3,1,1,,", "Name,Min,Max,x1,x2\nd1,2,1,50,50.1\nd2,,1,1,2",
		"K0100 2\nK2001/1 d1\nK2110/1 low\nK2001/2 d2\nK2004/2 1\nK0001/1 high",
	} {
		in := intake.ReadInspection([]byte(input), intake.Options{})
		in.Match(m, nil, "")
		checkDocument(t, input+" K2110", in)
	}
}
