package model

import (
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model/internal/tree"
)

// Merge applies edits that were made against this model or an earlier state of it. Each edit's Old is what its
// writer saw, and is compared with what is there now, field by field.
//
// It returns the new model and the edits as they were applied, without those that change nothing, and with those
// that mark batches of measurements as being of an earlier process. The error is
// Conflicts if an edit would overwrite someone else's, and Problems if the result would be malformed or
// would grow past the limits of a file.
func (m *Model) Merge(edits []Edit) (*Model, []Edit, error) {
	steps, err := parsed(edits)
	if err != nil {
		return nil, nil, refusal(0, "", err)
	}
	g := merger{next: m.draft()}
	return g.run(m, steps)
}

func (g *merger) run(m *Model, steps []edit) (*Model, []Edit, error) {
	for _, e := range steps {
		g.merge(e)
	}
	g.place(steps)
	if len(g.conflicts) > 0 {
		return nil, nil, g.conflicts[:min(len(g.conflicts), maxProblems)]
	}
	for _, k := range kinds {
		if k.afterMerge != nil {
			k.afterMerge(g, m)
		}
	}
	if g.next.Units() != m.Units() && m.hasLengths() {
		g.problems.add(0, "units", "model.units_in_use", "the project has sizes in %s, and they would all change their meaning; "+
			`keep the units and give a size its own, as in "1 ±0.005 in"`, m.Units())
	}
	if err := g.next.checkGrowth(m); err != nil {
		g.problems.addError(0, "", err)
	}
	if len(g.problems) == 0 {
		g.problems = g.next.check(g.applied, nil)
	}
	if len(g.problems) > 0 {
		return nil, nil, g.problems
	}
	inMemory.note(m, g.next)
	return g.next, published(g.applied), nil
}

// A merger applies edits to a draft, and gathers what stands in their way.
type merger struct {
	next      *Model
	applied   []edit
	conflicts Conflicts
	problems  Problems
	source    *Model          // that the edits lead to, if there are choices
	choices   map[string]bool // by the place of a conflict: whether the edit wins
}

func (g *merger) apply(e edit) {
	if err := g.next.apply(e); err != nil {
		g.problems.addError(0, e.place(), err)
	}
	g.applied = append(g.applied, e)
}

func (g *merger) conflict(e edit, theirs *tree.Node, code, format string, args ...any) {
	g.clash(e, theirs, message.New(code, format, args...))
}

// clash records a conflict, unless a choice settles it.
func (g *merger) clash(e edit, theirs *tree.Node, said message.Message) {
	if wins, settled := g.choices[e.place()]; settled {
		if wins {
			g.force(e)
		}
		return
	}
	g.conflicts = append(g.conflicts, e.conflict(theirs, said))
}

// conflict returns the conflict between the edit and the value that is there.
func (e edit) conflict(theirs *tree.Node, said message.Message) Conflict {
	return Conflict{e.place(), e.old.JSON(), theirs.JSON(), e.new.JSON(), said.Text, &said}
}

func removedByOther(k *kind) message.Message {
	return message.New("model.removed_by_other", "someone else has removed or renamed this %s", k.noun)
}

func idTaken(k *kind, id string) message.Message {
	return message.New("model.id_taken", "there is already a %s %q", k.noun, id)
}

func (g *merger) merge(e edit) {
	if e.op == Reordered {
		g.reorder(e)
		return
	}
	k, present := kindAt(e.path), g.next.fields(e.path)
	parent := e.path.Section().Owner()
	holder, _, _ := strings.Cut(e.field, ".")
	if e.op == created && present == nil {
		e.op = Added
	}
	switch {
	case e.op == placed: // Its turn comes once every entry is there.
	case e.op == created:
		g.clash(e, present, idTaken(k, e.path.ID()))
	case e.op == Removed && present == nil, e.op == Added && tree.Equal(present, e.new):
	case e.op == Added && present != nil:
		g.conflict(e, present, "model.added_by_other", "someone else has added a %s with this id", k.noun)
	case e.op == Added && parent != "" && !kindAt(parent).single && g.next.at(parent) == nil:
		g.conflict(e, nil, "model.owner_removed", "someone else has removed or renamed %s", parent)
	case e.op != Added && present == nil && !k.single:
		g.clash(e, nil, removedByOther(k))
	case e.op == Removed && (!tree.Equal(present, e.old) || len(g.next.removal(nil, g.next.at(e.path))) > 1):
		g.conflict(e, present, "model.removal_of_changed", "you remove this %s, and someone else has changed it", k.noun)
	case e.op == Changed && holder != e.field && isOneValue(present.Get(holder)):
		g.conflict(e, present.Get(holder), "model.one_value_by_other", "someone else has given %s one value for all", holder)
	case e.op == Changed:
		g.change(e, fieldOf(present, e.field))
	default:
		g.apply(e)
	}
}

func (g *merger) change(e edit, theirs *tree.Node) {
	switch {
	case tree.Equal(theirs, e.new):
	case tree.Equal(theirs, e.old):
		g.apply(e)
	case e.new == nil:
		g.conflict(e, theirs, "model.clearing_of_changed", "you wrote nothing, and someone else has changed it from %s to %s", shortJSON(e.old), shortJSON(theirs))
	case e.old == nil:
		g.conflict(e, theirs, "model.set_by_other", "you wrote %s, and someone else has changed it from nothing to %s", shortJSON(e.new), shortJSON(theirs))
	case theirs == nil:
		g.conflict(e, theirs, "model.cleared_by_other", "you wrote %s, and someone else has changed it from %s to nothing", shortJSON(e.new), shortJSON(e.old))
	default:
		g.conflict(e, theirs, "model.changed_by_other", "you wrote %s, and someone else has changed it from %s to %s", shortJSON(e.new), shortJSON(e.old), shortJSON(theirs))
	}
}

func shortJSON(n *tree.Node) string { return clip(string(n.JSON()), 200) }

// reorder gives the entries that the writer knew the order that was asked for. Entries added meanwhile keep their
// places.
func (g *merger) reorder(e edit) {
	order := g.next.ids(e.reordered())
	present := func(ids []string) []string {
		return slices.DeleteFunc(ids, func(id string) bool { return g.next.get(e.reordered(), id) == nil })
	}
	seen, wanted := present(texts(e.old)), present(texts(e.new))
	known := map[string]bool{}
	for _, id := range wanted {
		known[id] = true
	}
	theirs := slices.DeleteFunc(slices.Clone(order), func(id string) bool { return !known[id] })
	switch {
	case slices.Equal(theirs, wanted):
	case !slices.Equal(theirs, seen) || len(theirs) != len(wanted):
		g.conflict(e, listNode(order), "model.reordered_by_other", "someone else has changed the order too")
	default:
		merged := slices.Clone(order)
		for i, id := range merged {
			if known[id] {
				merged[i], wanted = wanted[0], wanted[1:]
			}
		}
		g.apply(edit{Reordered, e.path, "", listNode(order), listNode(merged)})
	}
}
