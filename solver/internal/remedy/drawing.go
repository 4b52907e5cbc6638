package remedy

import (
	"context"
	"math"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/allocate"
)

// This file holds the ways that change the drawing alone, and ask nothing of the assembly.

func (c *comparison) centre(context.Context) (*trial, error) {
	switch {
	case c.whyNotCentred != nil:
		return nil, c.whyNotCentred
	case c.centring.Offset == 0:
		return nil, message.Errorf("ways.centred", "it is centred already")
	case c.centred == nil:
		return nil, c.withPins(message.New("ways.no_nominal", "no one nominal centres it"))
	}
	return c.centred, nil
}

// start returns the trial that a further change builds on. That is the centred one, unless centring alone is enough: then the
// change is to show what it takes in the place of that.
func (c *comparison) start() *trial {
	if c.centred == nil || c.centred.passes() {
		return c.open
	}
	return c.centred
}

// tighten finds the greatest share of the present tolerances with which the requirement passes, by bisection.
func (c *comparison) tighten(ctx context.Context) (*trial, error) {
	const leastShare, halvings = 0.001, 9
	from := c.start()
	if from.passes() {
		return nil, message.Errorf("ways.tight_enough", "its tolerances are tight enough as they are")
	}
	tightener := allocate.NewTightener(from.model, from.solution, c.id)
	best, err := c.solve(ctx, from, tightener.Patch(leastShare))
	if err != nil {
		return nil, err
	}
	if !best.passes() {
		return nil, c.withPins(message.New("ways.cannot_tighten", "it fails even with every free tolerance at the tight end of its range"))
	}
	holds, fails := leastShare, 1.0
	for range halvings {
		share := math.Sqrt(holds * fails)
		t, err := c.solve(ctx, from, tightener.Patch(share))
		if err != nil {
			return nil, err
		}
		if t.passes() {
			holds, best = share, t
		} else {
			fails = share
		}
	}
	if from == c.open { // A centred trial says so already.
		best.warnings = append(best.warnings, keptByPins(c.present, from.drawn.Chain)...)
	}
	return best, nil
}

func (c *comparison) acceptStatistically(ctx context.Context) (*trial, error) {
	if c.open.drawn.Chain.Method == model.Statistical && c.present.ClosingLinks(c.id) == nil {
		return nil, message.Errorf("ways.statistical_already", "it is judged statistically already")
	}
	t, err := c.asItIsOrCentred(ctx, c.requirementPatch(map[string]any{"method": model.Statistical}))
	if err == nil {
		t.warnings = append(t.warnings, message.New("ways.statistical_assumes", "this holds only if the parts scatter as the model says, and some assemblies will still be outside the requirement's limits"))
	}
	return t, err
}

// asItIsOrCentred applies some patches. It centres the requirement too, unless that passes without.
func (c *comparison) asItIsOrCentred(ctx context.Context, patches ...map[string]any) (*trial, error) {
	t, err := c.solve(ctx, c.open, patches...)
	if t.passes() || c.centred == nil {
		return t, err
	}
	if centred, _ := c.solve(ctx, c.centred, patches...); centred != nil {
		return centred, nil
	}
	return t, err
}
