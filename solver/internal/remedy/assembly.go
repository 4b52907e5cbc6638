package remedy

import (
	"cmp"
	"context"
	"math"
	"slices"
	"unicode"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model"
	"tolchain/solver/internal/chain"
)

// This file holds the ways that close a chain at assembly.

// mostLinksTried bounds the links that are tried in turn for a shim, a fitting or an adjustment.
const mostLinksTried = 4

// slopeOf returns the size of a dimension's sensitivity in the open chain, or 0 if it has none.
func (c *comparison) slopeOf(id string) float64 {
	if link := c.open.drawn.Result.Links[id]; link != nil && link.Sensitivity != nil {
		return math.Abs(*link.Sensitivity)
	}
	return 0
}

// movers returns the dimensions that move the requirement, and that no other requirement is closed by.
func (c *comparison) movers() (links []*chain.Link) {
	var taken []string
	for _, id := range c.open.model.IDs(string(entry.Requirements)) {
		taken = append(taken, c.open.model.ClosingLinks(id)...)
	}
	for _, link := range c.open.drawn.Chain.Listed() {
		if link.Kind == chain.Dimension && !link.Magnitude && !link.Controlled && link.Unit != model.Per100 && c.slopeOf(link.ID) > 0 && !slices.Contains(taken, link.ID) {
			links = append(links, link)
		}
	}
	return links
}

func (c *comparison) isFixed(id string) bool {
	return c.present.Cost(string(entry.Dimensions.Path(id))).Fixed
}

// closingLinks returns the dimensions that could close the chain. The one that closes it now goes first, and bought parts last.
// Otherwise the thinnest go first, since a shim or a spacer is most often the thinnest part of its chain. A shared part is not made
// into shims, fitted or set, unless it closes the chain already.
func (c *comparison) closingLinks() []string {
	rank := func(link *chain.Link) int {
		switch {
		case slices.Equal(c.present.ClosingLinks(c.id), []string{link.ID}):
			return 0
		case c.isFixed(link.ID):
			return 3
		case link.Nominal <= 0 || link.Unit != c.open.drawn.Chain.Unit:
			return 2
		}
		return 1
	}
	links, ids := c.movers(), []string{}
	slices.SortStableFunc(links, func(a, b *chain.Link) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Nominal, b.Nominal)) })
	for _, link := range links {
		if !isPinned(c.present, link.ID) || rank(link) == 0 {
			ids = append(ids, link.ID)
		}
	}
	return ids
}

// chooseLinks keeps the link that was asked for, or else the likeliest few.
func (c *comparison) chooseLinks(possible []string) error {
	switch {
	case c.Link == "":
		c.links = possible[:min(len(possible), mostLinksTried)]
	case slices.Contains(possible, c.Link):
		c.links = []string{c.Link}
	case isPinned(c.present, c.Link):
		return errPinned(c.present, entry.Dimensions.Path(c.Link))
	default:
		return message.Errorf("ways.not_a_link", "%.100q cannot close %s; choose one of %s", c.Link, c.id, message.List(possible))
	}
	return nil
}

// byEachLink returns a way that tries to close the chain by one link after another.
func (c *comparison) byEachLink(closeBy func(context.Context, *model.Dimension) (*trial, error)) func(context.Context) (*trial, error) {
	return func(ctx context.Context) (*trial, error) {
		if len(c.links) == 0 {
			return nil, c.withPins(message.New("ways.no_link", "its chain has no dimension that could close it"))
		}
		var attempts []func() (*trial, error)
		for _, id := range c.links {
			link, _ := c.open.model.Dimension(id)
			attempts = append(attempts, func() (*trial, error) { return closeBy(ctx, link) })
		}
		return c.notingAccuracy(firstThatPasses(attempts...))
	}
}

// notingAccuracy passes on a closed trial, with the assumption that it rests on if no accuracy was given.
func (c *comparison) notingAccuracy(t *trial, err error) (*trial, error) {
	if err == nil && c.Accuracy == "" {
		t.warnings = append(t.warnings, message.New("ways.exact_measuring", "measuring is taken to be exact"))
	}
	return t, err
}

func (c *comparison) closingPatch(way string, fields map[string]any) map[string]any {
	if c.Accuracy != "" {
		fields["accuracy"] = c.Accuracy
	}
	return c.requirementPatch(map[string]any{way: fields})
}

// sort sorts the two dimensions that spread the requirement most. Groups hold only where those spread it alike, so if need be
// one takes the tolerance that matches the other.
func (c *comparison) sort(ctx context.Context) (*trial, error) {
	spread := func(link *chain.Link) float64 { return c.slopeOf(link.ID) * link.Limits.Width() }
	links := slices.DeleteFunc(c.movers(), func(link *chain.Link) bool { return spread(link) == 0 })
	if len(links) < 2 {
		return nil, message.Errorf("ways.nothing_to_sort", "sorting needs two dimensions with tolerances")
	}
	slices.SortStableFunc(links, func(a, b *chain.Link) int { return cmp.Compare(spread(b), spread(a)) })
	selection := c.closingPatch(model.Selection, map[string]any{"sort": []string{links[0].ID, links[1].ID}})
	changed, kept := links[0].ID, links[1]
	if c.isFixed(changed) {
		changed, kept = links[1].ID, links[0]
	}
	matched := func() (*trial, error) {
		from := cmp.Or(c.centred, c.open)
		d, _ := from.model.Dimension(changed)
		return c.solve(ctx, from, c.sizePatch(changed, withWidth(d.Size, spread(kept)/c.slopeOf(changed))), selection)
	}
	attempts := []func() (*trial, error){func() (*trial, error) { return c.asItIsOrCentred(ctx, selection) }}
	if !c.isFixed(changed) {
		attempts = append(attempts, matched)
	}
	t, err := firstThatPasses(attempts...)
	if err == nil && !t.passes() {
		return nil, message.Errorf("ways.cannot_sort", "no number of groups of %s and %s holds it, as the other links and the accuracy leave too little room", links[0].ID, links[1].ID)
	}
	return c.notingAccuracy(t, err)
}

// withWidth writes a size with another tolerance about the same middle.
func withWidth(size model.Size, width float64) string {
	offset := size.Middle() - size.Nominal
	return notation.Write(size.Nominal, offset+width/2, offset-width/2, size.Unit)
}

// room returns the width of the limits, or else that of the worst case, as a change of one link.
func (c *comparison) room(link *model.Dimension) float64 {
	width := c.open.drawn.Chain.Limits.Width()
	if w := c.open.drawn.Result.WorstCase; math.IsInf(width, 0) && w != nil {
		width = w.Max - w.Min
	}
	return width / c.slopeOf(link.ID)
}

// grain returns the power of ten to which a size is rounded, so that it has two digits of some width.
func grain(width float64) float64 {
	if !(width > 0) || math.IsInf(width, 0) {
		return 1e-3
	}
	return math.Pow10(int(math.Floor(math.Log10(width)+1e-9)) - 1)
}

func roundUp(value, grain float64) float64   { return math.Ceil(value/grain-1e-6) * grain }
func roundDown(value, grain float64) float64 { return -roundUp(-value, grain) }

// shim makes a link into a set of shims. A tolerance that takes more than half the room would need a great many, so it is
// narrowed to a quarter.
func (c *comparison) shim(ctx context.Context, link *model.Dimension) (*trial, error) {
	patches, room := []map[string]any{c.closingPatch(model.Shims, map[string]any{"link": link.ID})}, c.room(link)
	if link.Size.Width() > room/2 && room > 0 && !c.isFixed(link.ID) {
		patches = append(patches, c.sizePatch(link.ID, withWidth(link.Size, roundDown(room/4, 2*grain(room/4)))))
	}
	return c.solve(ctx, c.open, patches...)
}

// fit takes metal from a link, and moves its nominal so that there is always enough to take. A link that is written as the class
// of a hole grows, as does one whose shrinking could not help.
func (c *comparison) fit(ctx context.Context, link *model.Dimension) (*trial, error) {
	grows := link.Class != "" && unicode.IsUpper(rune(link.Class[0]))
	t, err := c.fitOneWay(ctx, link, grows)
	if err != nil && message.Of(err).Code == "closing.fitting_wrong_way" && link.Class == "" {
		return c.fitOneWay(ctx, link, true)
	}
	return t, err
}

func (c *comparison) fitOneWay(ctx context.Context, link *model.Dimension, grows bool) (*trial, error) {
	fields, round := map[string]any{"link": link.ID}, roundUp
	assumption := message.New("ways.shrinks", "taking metal is taken to make %s smaller", link.ID)
	if grows {
		fields["grows"], round = true, roundDown
		assumption = message.New("ways.grows", "taking metal is taken to make %s larger, as it does a bore", link.ID)
	}
	t, err := c.solve(ctx, c.open, c.closingPatch(model.Fitting, fields))
	if err != nil {
		return nil, err
	}
	t.warnings = append(t.warnings, assumption)
	correction, size := t.drawn.Result.Closing.Correction, link.Size
	if correction == nil || *correction == 0 {
		return t, nil
	}
	nominal := round(size.Nominal+*correction, grain(c.room(link)))
	if nominal*size.Nominal < 0 && size.Unit != model.Degrees {
		return nil, errTooThin(link)
	}
	return c.solve(ctx, t, c.sizePatch(link.ID, notation.Write(nominal, size.Max-size.Nominal, size.Min-size.Nominal, size.Unit)))
}

func errTooThin(link *model.Dimension) error {
	return message.Errorf("ways.too_thin", "%s would have to go below zero; change another nominal to leave it more room", link.ID)
}

// adjust gives a link the travel that it needs.
func (c *comparison) adjust(ctx context.Context, link *model.Dimension) (*trial, error) {
	size, room := link.Size, c.room(link)
	t, err := c.solve(ctx, c.open, c.sizePatch(link.ID, withWidth(size, room)), c.closingPatch(model.Adjustment, map[string]any{"link": link.ID}))
	if err != nil {
		return nil, err
	}
	travel := t.drawn.Result.Closing.Travel
	if travel == nil {
		return t, nil
	}
	least, greatest := roundDown(travel.Min, grain(room)), roundUp(travel.Max, grain(room))
	greatest = max(greatest, least+grain(room))
	if least < 0 && size.Min >= 0 && size.Unit != model.Degrees {
		return nil, errTooThin(link)
	}
	half := (greatest - least) / 2
	return c.solve(ctx, t, c.sizePatch(link.ID, notation.Write(least+half, half, -half, size.Unit)))
}
