package gdt

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/cone"
)

// A Chain is a Value with all that it depends on. Its forms may hold further atoms, which count as zero.
type Chain struct {
	Value
	Atoms       []int // in the order of their keys
	Constraints []cone.Constraint
	Parts       []Placed // those that place the features
	Controlled  []string // the features whose zones count in it
	Warnings    []message.Message
}

// Placed is how far a part is from its nominal place: how far its origin has moved, and then its turn.
type Placed struct {
	Part  string
	Twist Twist
}

// Chain works out a requirement.
func (a *Assembly) Chain(measure *model.Measure) (*Chain, error) {
	value, err := a.valueOf(measure)
	if err != nil {
		return nil, err
	}
	c, parts := &Chain{Value: value}, partsOf(measure)
	lever := 1.0
	if value.Angle {
		lever = a.part(measure.To.Part).radius
	}
	weights := c.gather(a, lever)
	if err := a.checkHeld(weights, parts); err != nil {
		return nil, err
	}
	if measure.Part != "" || parts[0] != parts[1] {
		c.place(a, parts, weights)
	}
	c.note(a, weights)
	c.noteAssumptions(a, parts, weights)
	c.noteLeftOut(a, weights)
	return c, nil
}

func partsOf(measure *model.Measure) []string {
	if measure.Part != "" {
		return []string{measure.Part}
	}
	return []string{measure.From.Part, measure.To.Part}
}

// PartsRead returns the parts on which the chain of a requirement, or its error, can depend: its own, and all that their mates
// lead to. It looks into none of them.
func (a *Assembly) PartsRead(measure *model.Measure) []string {
	parts, seen := partsOf(measure), map[string]bool{}
	for i := 0; i < len(parts); i++ {
		for _, mate := range a.mates[parts[i]] {
			if under := mate.From.Part; !seen[under] {
				seen[under], parts = true, append(parts, under)
			}
		}
	}
	return parts
}

// gather finds the atoms of the value, the constraints on those, the atoms of those, and so on. It returns the greatest weight of
// each atom anywhere, where one in the value itself is multiplied by a lever.
func (c *Chain) gather(a *Assembly, lever float64) (weights map[int]float64) {
	weights = map[int]float64{}
	bounds := map[string]*bound{}
	var visit func(constraints []cone.Constraint, lever float64)
	visit = func(constraints []cone.Constraint, lever float64) {
		for _, constraint := range constraints {
			for _, form := range constraint.Rows() {
				for _, term := range form.Terms {
					weights[term.Variable] = max(weights[term.Variable], lever*math.Abs(term.Weight))
					for _, b := range a.Atoms[term.Variable].bounds {
						if bounds[b.key] == nil {
							bounds[b.key] = b
							visit(b.constraints, 1)
						}
					}
				}
			}
		}
	}
	visit(c.Pieces, lever)
	for _, key := range slices.Sorted(maps.Keys(bounds)) {
		c.Constraints = append(c.Constraints, bounds[key].constraints...)
	}
	for _, atom := range a.sorted(weights) {
		if kind := a.Atoms[atom].Kind; kind != free && kind != note {
			c.Atoms = append(c.Atoms, atom)
		}
	}
	return weights
}

func (a *Assembly) sorted(weights map[int]float64) []int {
	return slices.SortedFunc(maps.Keys(weights), func(x, y int) int { return cmp.Compare(a.Atoms[x].Key, a.Atoms[y].Key) })
}

// checkHeld reports a motion that no mate takes, and that a chain depends on. Of two parts that nothing joins, either could be
// named, and it is the one that is measured to. A slide is named in the place of a turn that would have the same effect.
func (a *Assembly) checkHeld(weights map[int]float64, parts []string) error {
	loose := map[string][]Motion{}
	for _, number := range a.sorted(weights) {
		if atom := a.Atoms[number]; atom.Kind == free && weights[number] > slight {
			loose[atom.Owner] = append(loose[atom.Owner], atom.motion)
		}
	}
	if len(loose) == 0 {
		return nil
	}
	rank := func(part string) int {
		switch {
		case a.mates[part] != nil:
			return 0
		case part == a.model.BasePart():
			return 3
		case slices.Contains(a.under(parts[len(parts)-1:]), part):
			return 1
		}
		return 2
	}
	part := slices.MinFunc(slices.Sorted(maps.Keys(loose)), func(x, y string) int { return rank(x) - rank(y) })
	var names []message.Message
	for _, motion := range loose[part] {
		if motion.Turns == loose[part][0].Turns {
			names = append(names, motion.Name())
		}
	}
	return message.Errorf("gdt.free_motion", "no mate holds %s, which can %s, and it depends on that; add a mate that takes that freedom", part, message.ListOf(names))
}

// under returns some parts, and all that they are placed on.
func (a *Assembly) under(parts []string) []string {
	parts = slices.Compact(slices.Clone(parts))
	for i := 0; i < len(parts); i++ {
		for _, other := range a.seat(parts[i]).on {
			if !slices.Contains(parts, other) {
				parts = append(parts, other)
			}
		}
	}
	return slices.Sorted(slices.Values(parts))
}

// place lists the parts of a chain, with the warnings of the floats that count in it.
func (c *Chain) place(a *Assembly, parts []string, weights map[int]float64) {
	for _, id := range a.under(parts) {
		s := a.seat(id)
		c.Parts = append(c.Parts, Placed{id, s.twist.At(a.part(id).origin)})
		if s.float == c.Float || slices.ContainsFunc(s.float.Atoms, func(atom int) bool { return weights[atom] > 0 }) {
			c.Warnings = append(c.Warnings, s.warnings...)
		}
	}
}

// note warns of the features in a chain that are taken to be exact, or not to shift.
func (c *Chain) note(a *Assembly, weights map[int]float64) {
	named := map[noteKind][]string{}
	for _, number := range a.sorted(weights) {
		if atom := a.Atoms[number]; atom.Kind == note && weights[number] > slight {
			named[atom.says] = slices.Compact(append(named[atom.says], atom.Owner))
		}
	}
	if features := named[uncontrolled]; features != nil {
		c.Warnings = append(c.Warnings, message.New("gdt.uncontrolled", "nothing controls the place of %s, so that is taken to be exact", message.List(features)))
	}
	if features := named[unlocated]; features != nil {
		c.Warnings = append(c.Warnings, message.New("gdt.unlocated", "nothing locates %s, so that is taken to lean about its centre, and not to shift", message.List(features)))
	}
}

// noteAssumptions warns of the controls and the mates in a chain that an import has assumed. A dimension warns for itself.
func (c *Chain) noteAssumptions(a *Assembly, parts []string, weights map[int]float64) {
	var features, mates []string
	for _, number := range a.sorted(weights) {
		if atom := a.Atoms[number]; atom.Kind == Zone && atom.assumed && !slices.Contains(features, atom.Owner) {
			features = append(features, atom.Owner)
		}
	}
	first, last := a.under(parts[:1]), a.under(parts[len(parts)-1:])
	for _, part := range a.under(parts) {
		carriesBoth := len(parts) > 1 && slices.Contains(first, part) && slices.Contains(last, part)
		for _, mate := range a.mates[part] {
			if mate.Assumed && !carriesBoth {
				mates = append(mates, mate.ID)
			}
		}
	}
	if features != nil {
		c.Warnings = append(c.Warnings, message.New("gdt.assumed_controls", "the CAD file does not locate %s, so the general tolerance is assumed", message.List(features)))
	}
	if mates != nil {
		c.Warnings = append(c.Warnings, message.New("gdt.assumed_mates", "nobody has confirmed %s, which the shapes in the CAD file suggest", message.List(mates)))
	}
}
