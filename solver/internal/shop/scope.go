package shop

import (
	"maps"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/compile"
)

// A scope is what the shop works out again after some edits. It is closed: with a plan come the other plans of its part, whose
// skews it may need, and every size that it reads or makes, before the edits or after them; with a size come the plans that read
// or make it. So nothing outside a scope depends on anything within it, but for the wear, which comes last.
type scope struct {
	shop    *Shop
	plans   map[string]*Plan // unsolved; nil for one that is gone
	parts   map[string]bool
	sizes   map[string]bool // dimensions, and operations as "process.id"
	links   map[string]bool // service links
	service bool            // every service link is in it
}

func (s *Shop) newScope() *scope {
	return &scope{shop: s, plans: map[string]*Plan{}, parts: map[string]bool{}, sizes: map[string]bool{}, links: map[string]bool{}}
}

// unread are the sections whose edits the shop passes over, and followed those of which it knows what rests on each entry. An edit
// of any other section makes it work everything out again, so a section that is missing here costs time, and never leaves a result
// stale.
var (
	unread = []entry.Section{
		entry.Joints, entry.Frames, entry.Requirements, entry.Parameters, entry.SheetLayouts, entry.InspectionLayouts, entry.Mates,
		compile.OnSizes.Top(), compile.OnFeatures.Top(), compile.Mixes,
	}
	followed = []entry.Section{
		entry.Dimensions, entry.Parts, entry.Processes, entry.Methods, entry.Measurements, entry.Correlations, serviceSection,
		compile.OnGraph.Top(),
	}
)

const serviceSection entry.Section = "service"

// isKnown reports whether the shop can tell what rests on a path. It cannot for the order of the plans.
func isKnown(path entry.Path) bool {
	top := path.Top()
	return (slices.Contains(unread, top) || slices.Contains(followed, top)) && path != entry.Path(entry.Processes)
}

// wholeScope reads the model afresh, and returns the scope of everything.
func (s *Shop) wholeScope() *scope {
	s.drawings, s.aged = nil, nil
	s.readOrder()
	s.readCorrelations()
	s.readBatches()
	sc := s.newScope()
	sc.service = true
	for _, ids := range [][]string{slices.Collect(maps.Keys(s.order)), slices.Collect(maps.Keys(s.Plans))} {
		for _, id := range ids {
			sc.addPlan(id)
		}
	}
	for _, sizes := range [][]string{slices.Collect(maps.Keys(s.batches)), slices.Collect(maps.Keys(s.Measured))} {
		for _, of := range sizes {
			sc.addSize(of)
		}
	}
	return sc
}

// scopeOf returns the scope of some touched paths, which are all known. The indexes come first, as a scope grows along them.
func (s *Shop) scopeOf(touched []entry.Path) *scope {
	var parts, plans, links, sizes []string
	if slices.Contains(touched, compile.OnGraph) && s.drawings != nil {
		before := s.drawings
		s.readDrawings()
		for _, r := range differing(before, s.drawings, slices.Equal) {
			parts = append(parts, r.part)
		}
	}
	if slices.ContainsFunc(touched, s.bearsOnCorrelations) {
		correlations, couplings := s.correlations, s.couplings
		s.readCorrelations()
		plans = differing(correlations, s.correlations, slices.Equal)
		links = differing(couplings, s.couplings, func(a, b coupling) bool { return a == b })
	}
	if slices.ContainsFunc(touched, func(path entry.Path) bool { return path.Top() == entry.Measurements }) {
		before := s.batches
		s.readBatches()
		sizes = differing(before, s.batches, slices.Equal)
	}
	if slices.ContainsFunc(touched, func(path entry.Path) bool { return path.Section() == entry.Processes }) {
		s.readOrder()
	}
	sc := s.newScope()
	for _, part := range parts {
		sc.addPart(part)
	}
	for _, id := range plans {
		sc.addPlan(id)
	}
	for _, id := range links {
		sc.links[id] = true
	}
	for _, of := range sizes {
		sc.addSize(of)
	}
	for _, path := range touched {
		sc.addTouched(path)
	}
	return sc
}

// bearsOnCorrelations reports whether a touched path outdates what readCorrelations found. A coupling depends on whether the other
// link is an envelope, and so on that link and on its dimension.
func (s *Shop) bearsOnCorrelations(path entry.Path) bool {
	id, isDimension := path.In(entry.Dimensions)
	isCoupled := func(link string) bool { return s.couplings[link].tie != "" }
	return path == compile.OnCorrelations || path.Top() == serviceSection || isDimension && slices.ContainsFunc(s.linksOn[id], isCoupled)
}

// differing returns the keys at which two maps differ. A missing value counts as zero.
func differing[K comparable, V any](before, after map[K]V, equal func(a, b V) bool) (keys []K) {
	for key, value := range after {
		if !equal(before[key], value) {
			keys = append(keys, key)
		}
	}
	for key := range before {
		if _, stays := after[key]; !stays {
			keys = append(keys, key)
		}
	}
	return keys
}

// addTouched adds what reads the entry at a path.
func (sc *scope) addTouched(path entry.Path) {
	s := sc.shop
	switch section, id := path.Split(); {
	case path.Top() == serviceSection:
		sc.service = true
	case path.Top() == entry.Processes:
		sc.addPlan(path.Keys()[1])
	case section == entry.Parts:
		sc.addPart(id)
	case section == entry.Methods:
		for _, user := range s.model.Referrers(string(path)) {
			if user := entry.Path(user); user.Top() == entry.Processes {
				sc.addPlan(user.Keys()[1])
			}
		}
	case section == entry.Dimensions:
		if len(s.readers[id]) > 0 || s.batches[id] != nil {
			sc.addSize(id)
		}
		if len(s.links)+len(s.batches) == 0 {
			return
		}
		for _, user := range s.model.Referrers(string(path)) {
			switch section, id := entry.Path(user).Split(); {
			case section == entry.ServiceLinks:
				sc.links[id] = true
			case section == entry.Dimensions && s.batches[id] != nil: // It may be a control that takes its bonus from this size.
				sc.addSize(id)
			}
		}
	}
}

func (sc *scope) addPart(part string) {
	if sc.parts[part] {
		return
	}
	sc.parts[part] = true
	for id := range sc.shop.plansOf[part] {
		sc.addPlan(id)
	}
}

func (sc *scope) addPlan(id string) {
	if _, known := sc.plans[id]; known {
		return
	}
	s := sc.shop
	sc.plans[id] = s.readPlan(id)
	for _, p := range []*Plan{s.Plans[id], sc.plans[id]} {
		if p == nil {
			continue
		}
		sc.addPart(p.Process.Part)
		for _, dimension := range p.reads {
			sc.addSize(dimension)
		}
	}
	for _, of := range s.running[id] {
		sc.addSize(of)
	}
}

func (sc *scope) addSize(of string) {
	if sc.sizes[of] {
		return
	}
	sc.sizes[of] = true
	if plan, _, dotted := strings.Cut(of, "."); dotted {
		sc.addPlan(plan)
	}
	for id := range sc.shop.readers[of] {
		sc.addPlan(id)
	}
}

// readOrder notes the place of each plan.
func (s *Shop) readOrder() {
	s.order = map[string]int{}
	for place, id := range s.model.IDs(string(entry.Processes)) {
		s.order[id] = place
	}
}

// readCorrelations sorts the correlations by the plans and the service links that they are about.
func (s *Shop) readCorrelations() {
	all := s.model.Correlations()
	s.correlations, s.couplings = map[string][]model.Correlation{}, s.couplingsOf(all)
	for _, pair := range all {
		if plan, _, dotted := strings.Cut(pair.Between[0], "."); dotted {
			s.correlations[plan] = append(s.correlations[plan], pair)
		}
	}
}
