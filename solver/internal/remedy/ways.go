package remedy

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/whatif"
)

// The ways to mend a requirement on the drawing alone. The others are the ways of closing, which the model names.
const (
	ByCentring   = "centre"
	ByTightening = "tighten"
	ByStatistics = "statistical"
)

// Choices say how a requirement would be closed. The zero value leaves both to be chosen.
type Choices struct {
	Link     string // the dimension that would be shimmed, fitted or set
	Accuracy string // the full width of the error of measuring or setting; by default that of the present closing, or none
}

// A comparison tries the ways on one requirement.
type comparison struct {
	Choices
	id      string
	options live.Options
	present *model.Model
	whole   live.Solution            // the first estimates of that, which say what each requirement reads
	solved  map[string]live.Solution // its settled solutions, by the requirements that they hold
	open    *trial                   // the present model with the requirement's closing taken away
	centred *trial                   // that with the best nominal moved, or nil if it needs none or none helps
	// centring is what the search for that nominal found, and whyNotCentred its error.
	centring      *result.Centring
	whyNotCentred error
	links         []string // to close by, in the order in which they are tried
}

// A trial is a changed model, with the requirement solved in it.
type trial struct {
	model    *model.Model
	solution live.Solution
	drawn    *analysis.Analysis
	cases    []live.Case // that, and each condition
	warnings []message.Message
}

// passes reports whether the requirement holds as drawn and in every condition.
func (t *trial) passes() bool {
	fails := func(c live.Case) bool { return c.Result.Verdict == result.Fail || c.Result.Verdict == result.Error }
	return t != nil && !slices.ContainsFunc(t.cases, fails)
}

// Ways tries each way to mend a requirement, and says what it would need and what it would do to the rest of the model. Each way
// starts from the requirement with no closing.
func Ways(ctx context.Context, m *model.Model, id string, choices Choices, options live.Options) (*result.Ways, error) {
	options.Only, options.Detail = nil, analysis.Outcomes
	c := &comparison{Choices: choices, id: id, options: options, present: m, solved: map[string]live.Solution{}}
	if err := c.prepare(ctx); err != nil {
		return nil, err
	}
	found := &result.Ways{Requirement: id, Unit: c.open.drawn.Chain.Unit, Links: c.closingLinks()}
	if err := c.chooseLinks(found.Links); err != nil {
		return nil, err
	}
	for _, way := range []struct {
		name string
		try  func(context.Context) (*trial, error)
	}{
		{ByCentring, c.centre}, {ByTightening, c.tighten}, {ByStatistics, c.acceptStatistically},
		{model.Selection, c.sort}, {model.Shims, c.byEachLink(c.shim)}, {model.Fitting, c.byEachLink(c.fit)}, {model.Adjustment, c.byEachLink(c.adjust)},
	} {
		described := result.Way{Way: way.name}
		tried, err := way.try(ctx)
		if err == nil {
			err = c.describe(ctx, &described, tried)
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			obstacle := message.Of(err)
			described = result.Way{Way: way.name, Obstacle: obstacle.Text, ObstacleCoded: &obstacle}
		}
		found.Ways = append(found.Ways, described)
	}
	return found, nil
}

// prepare solves the requirement with no closing, as it stands and centred.
func (c *comparison) prepare(ctx context.Context) error {
	if !c.present.Has(string(entry.Requirements.Path(c.id))) {
		return message.Errorf("solver.no_requirement", "there is no requirement %q", c.id)
	}
	c.whole = live.Estimate(c.present, c.options)
	opening := map[string]any{}
	if r, _ := c.present.Requirement(c.id); r != nil && r.Closing != nil {
		opening[r.Closing.Way] = nil
		if c.Accuracy == "" {
			c.Accuracy = r.Closing.Accuracy.Text
		}
	}
	var err error
	if c.open, err = c.solve(ctx, &trial{model: c.present}, c.requirementPatch(opening)); err != nil {
		return whatif.Unsolved(message.Plain(c.id), message.Of(err))
	}
	if !c.open.solution.Requirement(c.id).Limited() {
		return message.Errorf("ways.no_limits", "%s has no limits, so there is nothing to mend", c.id)
	}
	c.centring, c.whyNotCentred = Centre(ctx, c.open.model, c.id, c.options)
	if c.whyNotCentred != nil || len(c.centring.Remedies) == 0 {
		return ctx.Err()
	}
	best := c.centring.Remedies[0]
	if c.centred, err = c.solve(ctx, c.open, c.sizePatch(best.Dimension, best.Size)); err == nil {
		c.centred.warnings = c.centring.WarningsCoded
	}
	return err
}

func (c *comparison) requirementPatch(fields map[string]any) map[string]any {
	return map[string]any{string(entry.Requirements): map[string]any{c.id: fields}}
}

func (c *comparison) sizePatch(dimension, size string) map[string]any {
	size = withMarks(c.present, dimension, size)
	return map[string]any{string(entry.Dimensions): map[string]any{dimension: map[string]any{"size": size}}}
}

// solve returns the trial that some patches lead to from another. It is an error if the requirement then cannot be solved.
func (c *comparison) solve(ctx context.Context, from *trial, patches ...map[string]any) (t *trial, err error) {
	t = &trial{model: from.model, warnings: slices.Clip(from.warnings)}
	for _, patch := range patches {
		if t.model, err = whatif.Patched(t.model, patch); err != nil {
			return nil, err
		}
	}
	options := c.options
	options.Only, options.Detail = []string{c.id}, analysis.Verdicts
	if t.solution, err = live.Settle(ctx, t.model, options); err != nil {
		return nil, err
	}
	t.cases = t.solution.Requirement(c.id).CasesIn(result.Drawn)
	t.drawn = t.cases[0].Analysis
	if t.drawn.Result.Verdict == result.Error {
		return nil, t.drawn.Result.ErrorCoded.Err()
	}
	return t, nil
}

// firstThatPasses tries some changes in turn. If none passes, it returns the first that can be solved, or else the first error.
func firstThatPasses(attempts ...func() (*trial, error)) (solved *trial, firstError error) {
	for _, attempt := range attempts {
		t, err := attempt()
		if t.passes() {
			return t, nil
		}
		if solved == nil {
			solved = t
		}
		if firstError == nil {
			firstError = err
		}
	}
	if solved != nil {
		return solved, nil
	}
	return nil, firstError
}

// describe says what a trial changes, and what that does to every requirement that reads any of it.
func (c *comparison) describe(ctx context.Context, way *result.Way, t *trial) error {
	edits := model.Diff(c.present, t.model)
	if len(edits) == 0 {
		return message.Errorf("ways.in_use", "this is how it is already")
	}
	way.Patch, way.Sizes = patchOf(edits), resized(edits)
	options := c.options
	options.Only = c.readersOf(edits, t)
	before, err := c.before(ctx, options)
	if err != nil {
		return err
	}
	after, err := live.Settle(ctx, t.model, options)
	if err != nil {
		return err
	}
	effects, r := whatif.Compare(before, after), after.Requirement(c.id).Result()
	way.Effects, way.Breaks, way.BreaksCoded = effects.Requirements, message.Texts(effects.Breaks), effects.Breaks
	way.Closing = r.Closing
	if r.WorstCase != nil {
		way.WorstCase = &result.Range{Min: r.WorstCase.Min, Max: r.WorstCase.Max}
	}
	if r.Method == model.Statistical {
		way.MaxRejectPPM = r.MaxRejectPPM
	}
	way.Warnings, way.WarningsCoded = message.Texts(t.warnings), t.warnings
	return nil
}

// before solves some requirements of the present model. Most ways touch the same ones, so the solutions are kept.
func (c *comparison) before(ctx context.Context, options live.Options) (solution live.Solution, err error) {
	key := strings.Join(options.Only, " ")
	solution, known := c.solved[key]
	if !known {
		solution, err = live.Settle(ctx, c.present, options)
		c.solved[key] = solution
	}
	return solution, err
}

// readersOf returns the requirements that read what some edits change, or a link of the old or the new closing.
func (c *comparison) readersOf(edits []model.Edit, t *trial) []string {
	var paths []entry.Path
	for _, edit := range edits {
		paths = append(paths, entry.Path(edit.Path))
	}
	for _, link := range slices.Concat(c.present.ClosingLinks(c.id), t.model.ClosingLinks(c.id)) {
		paths = append(paths, entry.Dimensions.Path(link))
	}
	readers := map[string]bool{c.id: true}
	for _, path := range paths {
		for _, reader := range c.whole.Readers(path) {
			readers[reader.ID] = true
		}
	}
	return slices.Sorted(maps.Keys(readers))
}

// patchOf returns the merge patch that makes some edits of fields.
func patchOf(edits []model.Edit) map[string]any {
	patch := map[string]any{}
	for _, edit := range edits {
		keys, holder := append(entry.Path(edit.Path).Keys(), strings.Split(edit.Field, ".")...), patch
		for _, key := range keys[:len(keys)-1] {
			if holder[key] == nil {
				holder[key] = map[string]any{}
			}
			holder = holder[key].(map[string]any)
		}
		var value any
		_ = json.Unmarshal(edit.New, &value) // A field that is removed has no text, and stays nil.
		holder[keys[len(keys)-1]] = value
	}
	return patch
}

// resized lists the edits that are not of the requirement itself.
func resized(edits []model.Edit) (sizes []result.Resized) {
	for _, edit := range edits {
		if path := entry.Path(edit.Path); path.Section() != entry.Requirements {
			sizes = append(sizes, result.Resized{ID: path.ID(), Before: textOf(edit.Old), After: textOf(edit.New)})
		}
	}
	return sizes
}

// textOf returns a string without its quotes, and any other value as its JSON.
func textOf(value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return text
}
