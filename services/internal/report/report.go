// Package report writes what leaves the product: the report for a reviewer, the workbook, and the operation sheet.
package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"tolchain/internal/cad"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/language"
	"tolchain/services/internal/stack"
	"tolchain/solver"
)

// A Source is what a document is made from.
type Source struct {
	Model     *model.Model
	Results   *solver.Results
	Origin    string // the file or the project
	Revision  int    // or 0 for a file
	Baseline  string
	Proposal  string // the title of the proposal whose branch it is
	Version   string // of tolchain, which gave the results
	Time      time.Time
	Signoffs  []Signoff
	Waivers   []Waiver
	Concluded *Concluded               // or nil if it is not known who wrote the conclusion
	Language  string                   // en or ru
	CAD       map[string]*cad.Assembly // the files that its parts come from, by their ids, as far as they are at hand
	Unit      *Unit                    // of a build record, which needs no Results
	// File returns the bytes of a drawing or a logo, by its id. It is nil, or gives an error, where they are not at hand.
	File func(id string) ([]byte, error)
}

// Concluded says who wrote the conclusion, and when.
type Concluded struct {
	Author   string
	Time     time.Time
	Revision int
	Outdated bool // The model has changed since, in more than its descriptions.
}

// A Signoff is a baseline that was made or released, or a proposal that was made, edited, approved or merged.
type Signoff struct {
	Act, What, Author, Remark string
	Areas                     []string // that were approved
	Time                      time.Time
	Waived                    bool // the remark is the waiver of a release
	NoWaiver                  bool // the baseline was released without one, though it does not pass
}

// A Waiver says why the very state that a document shows was released as it is. With no text, the release needed one and
// has none.
type Waiver struct{ Baseline, Author, Text string }

// waiverNotices returns what stands beside the verdict.
func (w *writer) waiverNotices() (all []cell) {
	for _, waiver := range w.Waivers {
		if waiver.Text == "" {
			text := w.text("report.released_without_waiver", "The baseline %s does not pass, and %s released it without a waiver.", waiver.Baseline, waiver.Author)
			all = append(all, cell{Text: text, Class: solver.Fail})
		} else {
			all = append(all, cell{Text: w.text("report.released_with_waiver", "%s released the baseline %s with this waiver: %s", waiver.Author, waiver.Baseline, waiver.Text)})
		}
	}
	return all
}

// A writer holds a source, with its model's entries as they were typed.
type writer struct {
	Source
	typesetter
	file     map[string]any
	placed   *solver.Geometry // nil until it is needed
	sections int              // that have been drawn
	// printing says that the document is for the eye alone. A workbook keeps ids, ppm and sizes as programs read them.
	printing bool
	drawings *album                    // nil until it is needed
	stacks   map[string]*stack.Section // by their directions
	warnings map[string][]cell         // by requirement; the summary and the sections both ask for them
}

func newWriter(s Source) (*writer, error) {
	chosen, err := ParseLanguage(cmp.Or(s.Language, string(language.English)))
	if err != nil {
		return nil, err
	}
	w := &writer{Source: s, typesetter: typesetter{chosen}, stacks: map[string]*stack.Section{}, warnings: map[string][]cell{}}
	data, err := s.Model.MarshalJSON()
	if err == nil {
		err = json.Unmarshal(data, &w.file)
	}
	return w, err
}

// ParseLanguage returns the language with a name, or the problem of the field lang.
func ParseLanguage(name string) (language.Language, error) {
	if l := language.Language(name); l == language.English || l == language.Russian {
		return l, nil
	}
	return language.English, refusal("lang", message.New("report.unknown_language", "the language is en or ru"))
}

func refusal(field string, m message.Message) model.Problems {
	return model.Problems{{Field: field, Message: m.Text, Coded: &m}}
}

// at returns the value at a path of the model file, or nil.
func (w *writer) at(path ...string) any {
	var value any = w.file
	for key := range strings.SplitSeq(strings.Join(path, "/"), "/") {
		holder, _ := value.(map[string]any)
		value = holder[key]
	}
	return value
}

// typed returns the text, the number or the list at a path of the model file. The fields of an entry are for described.
func (w *writer) typed(path ...string) string { return textOf(w.at(path...)) }

func textOf(value any) string {
	switch v := value.(type) {
	case nil, map[string]any:
		return ""
	case float64:
		return figures.Plain(v)
	case []any:
		var items []string
		for _, item := range v {
			items = append(items, textOf(item))
		}
		return strings.Join(items, "; ")
	}
	return fmt.Sprint(value)
}

func (w *writer) title() string { return cmp.Or(w.Model.Name(), w.Origin) }

// stamp says what the figures are of.
func (w *writer) stamp() string {
	parts := []string{w.Origin}
	if w.Proposal != "" {
		parts = append(parts, w.text("report.stamp_proposal", "proposal, not merged: %s", w.Proposal))
	}
	if w.Baseline != "" {
		parts = append(parts, w.text("report.stamp_baseline", "baseline %s", w.Baseline))
	}
	if w.Revision > 0 {
		parts = append(parts, w.text("report.stamp_revision", "revision %d", w.Revision))
	}
	return strings.Join(append(parts, w.date(w.Time), "tolchain "+w.Version), " · ")
}

// A view is a requirement as drawn, as made, worn or in a condition.
type view struct {
	title     string
	moment    string // of the life, if something wears
	condition string
	*solver.Requirement
}

func (v view) isCondition() bool { return v.condition != "" }

// fullTitle also says which moment of the life the figures are of.
func (v view) fullTitle() string { return joined(", ", v.title, v.moment) }

func (w *writer) views(id string) (views []view) {
	for _, v := range figures.Views(w.Results.Requirements[id], w.conditions()) {
		title := w.say(v.Name())
		if name := w.conditionTitle(v.Condition); name != v.Condition {
			title = name
		}
		views = append(views, view{title, w.say(figures.Moment(v.Requirement)), v.Condition, v.Requirement})
	}
	return views
}

// viewsAndEnd returns a requirement's views, with the end of the life if that is not its worst moment.
func (w *writer) viewsAndEnd(id string) []view {
	views := w.views(id)
	if end := figures.EndOfLife(w.Results.Requirements[id].Worn); end != nil {
		afterWorn := len(views) - len(views[0].Conditions)
		views = slices.Insert(views, afterWorn, view{title: w.say(figures.Worn), moment: w.say(figures.AtEndOfLife), Requirement: end})
	}
	return views
}

// requirements returns their ids, with those that do not hold first.
func (w *writer) requirements() []string {
	var failing, holding []string
	for _, id := range w.Model.IDs("requirements") {
		r := w.Results.Requirements[id]
		if r == nil {
			continue
		}
		if verdict, _ := r.Standing(); figures.Bad(verdict) {
			failing = append(failing, id)
		} else {
			holding = append(holding, id)
		}
	}
	return append(failing, holding...)
}
