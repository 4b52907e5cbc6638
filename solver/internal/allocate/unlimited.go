package allocate

import (
	"tolchain/internal/message"
	"tolchain/solver/internal/result"
)

// markUnlimited marks the tolerances that an allocation has widened to the end of their ranges, and returns a warning that names them.
// No requirement has stopped such a tolerance, which often means that the model lacks one.
func (a *allocator) markUnlimited(found *result.Allocation) []message.Message {
	var names []message.Message
	sections := sectionsOf(found)
	for _, t := range a.all {
		one := sections[t.kind][t.id]
		if one == nil || one.Tolerance <= t.before*(1+1e-6) || one.Tolerance < a.widest(t)*(1-1e-3) {
			continue
		}
		one.Unlimited = true
		if t.kind == Zones {
			names = append(names, message.New("name.zone", "the zone of %s", t.id))
		} else {
			names = append(names, message.Plain(t.id))
		}
	}
	if names == nil {
		return nil
	}
	return []message.Message{message.New("allocation.unlimited",
		"these tolerances open to the end of their ranges, since no requirement or plan limits them sooner: %s. They may be far too wide, so give each a requirement or mark it as fixed",
		message.ListOf(names))}
}

// widest returns the greatest value that a tolerance can be given, once it is rounded as the options ask.
func (a *allocator) widest(t *tolerance) float64 {
	if steps := a.stepsOf(t, t.Max); len(steps) > 0 {
		return steps[len(steps)-1]
	}
	return t.Max
}
