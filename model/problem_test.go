package model_test

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"tolchain/internal/message"
	"tolchain/internal/modeltest"
	"tolchain/model"
)

// twoWords finds prose. A list of keys has a comma before each space.
var twoWords = regexp.MustCompile(`[a-z]{2} [a-z]{2}`)

// checkCoded fails unless a message has a code, and all the prose in its arguments has one too. What the user typed needs none.
func checkCoded(t *testing.T, typed string, m message.Message) {
	t.Helper()
	if m.Code == "" {
		t.Errorf("%q has no code", m.Text)
	}
	for _, arg := range m.Args {
		if arg.Code != "" || twoWords.MatchString(arg.Text) && !strings.Contains(typed, strings.Trim(arg.Text, `"`)) {
			checkCoded(t, typed, arg)
		}
	}
}

func checkError(t *testing.T, typed string, err error) {
	t.Helper()
	if err == nil {
		t.Fatal("there is no error")
	}
	problems, _ := errors.AsType[model.Problems](err)
	for _, p := range problems {
		if p.Coded == nil || p.Coded.Text != p.Message {
			t.Fatalf("%q is coded as %v", p.Message, p.Coded)
		}
		checkCoded(t, typed, *p.Coded)
	}
	conflicts, _ := errors.AsType[model.Conflicts](err)
	for _, c := range conflicts {
		if c.Coded == nil || c.Coded.Text != c.Message {
			t.Fatalf("%q is coded as %v", c.Message, c.Coded)
		}
		checkCoded(t, typed, *c.Coded)
	}
	checkCoded(t, typed, message.Of(err))
}

func TestFaultsOfAFileAreCoded(t *testing.T) {
	for _, file := range modeltest.FaultyFiles() {
		t.Run(fmt.Sprintf("%.80s", strings.TrimPrefix(file, "tolchain: 1\n")), func(t *testing.T) {
			_, err := model.Read([]byte(file))
			checkError(t, file, err)
		})
	}
}

func TestConflictsAreCoded(t *testing.T) {
	base := read(t, "tolchain: 1\ndimensions: {d1: {size: 1, note: n1}}")
	patch := func(entry string) string { return `{"dimensions": {"d1": ` + entry + `}}` }
	for _, c := range []struct{ ours, theirs, code string }{
		{`{"size": "2.5"}`, `{"size": "3.5"}`, "model.changed_by_other"},
		{`{"note": null}`, `{"note": "n2"}`, "model.clearing_of_changed"},
		{`{"note": "n2"}`, `{"note": null}`, "model.cleared_by_other"},
		{`{"name": "n2"}`, `{"name": "n3"}`, "model.set_by_other"},
		{`null`, `{"note": "n2"}`, "model.removal_of_changed"},
		{`{"note": "n2"}`, `null`, "model.removed_by_other"},
	} {
		t.Run(c.code, func(t *testing.T) {
			head, err := write(base, base, patch(c.theirs))
			if err != nil {
				t.Fatal(err)
			}
			_, err = write(base, head, patch(c.ours))
			checkError(t, "", err)
			if conflicts, _ := errors.AsType[model.Conflicts](err); len(conflicts) != 1 || conflicts[0].Coded.Code != c.code {
				t.Errorf("got %#v", err)
			}
		})
	}
}

func TestErrorsOfAccessorsAndEditsAreCoded(t *testing.T) {
	// Apply judges nothing, so it can store what no accessor can read.
	m, err := read(t, "tolchain: 1\ndimensions: {d1: 1, d2: 1}").Apply([]model.Edit{
		{Op: model.Added, Path: "dimensions/bad", New: []byte(`{"size": "15 H"}`)},
		{Op: model.Added, Path: "requirements/bad", New: []byte(`{"formula": "1 +"}`)},
		{Op: model.Added, Path: "frames/bad", New: []byte(`{"move": ["(", 0, 0]}`)},
		{Op: model.Added, Path: "processes/bad", New: []byte(`{"form_errors": {"A": "IT7"}}`)},
		{Op: model.Added, Path: "processes/bad/cuts/S1", New: []byte(`{"tolerance": "wide"}`)},
		{Op: model.Added, Path: "service/links/bad", New: []byte(`{"dimension": "d1", "size": "1°"}`)},
	})
	if err != nil {
		t.Fatal(err)
	}
	second := func(_ any, err error) error { return err }
	for name, err := range map[string]error{
		"Dimension":         second(m.Dimension("bad")),
		"Requirement":       second(m.Requirement("bad")),
		"Frame":             second(m.Frame("bad")),
		"Process":           second(m.Process("bad")),
		"ServiceLink":       second(m.ServiceLink("bad")),
		"StandardTolerance": second(m.StandardTolerance(4000, 7)),
		"ParseSize":         second(model.ParseSize("15 H", "mm")),
		"Rename of nothing": second(m.Rename("dimensions/d9", "d3")),
		"Rename to another": second(m.Rename("dimensions/d1", "d2")),
		"Patch":             second(m.Patch([]byte(`[1]`))),
		"Apply to nothing":  second(m.Apply([]model.Edit{{Op: model.Removed, Path: "dimensions/d9"}})),
		"Apply elsewhere":   second(m.Apply([]model.Edit{{Op: model.Removed, Path: "gears/g1"}})),
	} {
		t.Run(name, func(t *testing.T) { checkError(t, "", err) })
	}
}

func TestWarningsAreCoded(t *testing.T) {
	m := read(t, "tolchain: 1\nname: \xe4\xe5\xf2\xe0\xeb\xfc\ndefaults: {general: m}\ndimensions: {d1: (7), d2: 30 deg, d3: {size: 1..2, distribution: uniform, cpk: 1}}")
	checkError(t, "", model.Problems(m.Warnings()))
	for _, id := range m.IDs("dimensions") {
		d, err := m.Dimension(id)
		if err != nil || len(d.Warnings) != 1 || len(d.WarningsCoded) != 1 || d.WarningsCoded[0].Text != d.Warnings[0] {
			t.Fatalf("%s is %+v, %v", id, d, err)
		}
		checkCoded(t, "", d.WarningsCoded[0])
	}
}
