package model

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// A batch of measurements says how one process made its parts. When an operation of that process changes, the batch gets
// a line in made_with, such as "route.S5 datum: B", with the value that its parts were made with. The line is part of the
// same change, so it is in the history, in a pulled file and in a backup. It has no effect while the operation has that
// value again.

const madeWith = "made_with"

// unset stands in such a line for a field that the operation did not have.
const unset = "none"

// setupError stands in such a line for the setup error of a cut's op, which is a field of its plan.
const setupError = "setup_error"

// outcomeOf returns what a field of an operation decides, or zero if it has no part in how the parts come out.
func outcomeOf(field string) schema.Outcome {
	if field == setupError {
		return schema.Accuracy
	}
	key, _, _ := strings.Cut(field, ".")
	for _, k := range sectionKind(entry.Processes).children {
		if f := k.fields.Find(key); f != nil {
			return f.Decides
		}
	}
	return 0
}

// A ProcessChange is one way in which an operation now differs from the one that made a batch.
type ProcessChange struct {
	Operation, Field string // as "process.id", and its key
	Was, Now         string
	Places           bool // the operation makes another size now, and not just the same one more or less well
}

func (c ProcessChange) line() string { return c.Operation + " " + c.Field + ": " + c.Was }

func parseMadeWith(line string) (ProcessChange, error) {
	subject, was, hasValue := strings.Cut(line, ":")
	operation, field, _ := strings.Cut(strings.TrimSpace(subject), " ")
	c := ProcessChange{Operation: operation, Field: field, Was: strings.TrimSpace(was), Places: outcomeOf(field) == schema.Placement}
	if !hasValue || !strings.Contains(operation, ".") || outcomeOf(field) == 0 {
		return c, message.Errorf("field.not_made_with", `must give an operation, its datum, surface, tolerance or method, and the value, as in "route.S5 datum: B"`)
	}
	return c, nil
}

func checkMadeWith(line string) error {
	_, err := parseMadeWith(line)
	return err
}

var madeWithField = schema.Field{
	Key: madeWith, Shape: schema.List{Of: schema.Text{Limit: 20 * maxID, Test: checkMadeWith}, Most: 20_000},
	Refers: toOperation, Area: processArea, Recorded: true,
}

// toOperation names the operation with which a line of made_with starts, and the method with which it may end.
var toOperation = &schema.Reference{
	Names: func(text string) []string {
		operation, rest, _ := strings.Cut(text, " ")
		names := toMeasured.Names(operation)
		if method, found := strings.CutPrefix(rest, "method: "); found && method != unset {
			names = append(names, string(methods.Path(method)))
		}
		return names
	},
	Rename: func(text, name, id string) string {
		operation, rest, _ := strings.Cut(text, " ")
		if method, isMethod := entry.Path(name).In(methods); isMethod && rest == "method: "+method {
			return operation + " method: " + id
		}
		if !slices.Contains(toMeasured.Names(operation), name) {
			return text
		}
		return toMeasured.Rename(operation, name, id) + " " + rest
	},
}

// ProcessChanges returns the ways in which the operations now differ from those that made a batch. An operation that
// has been removed is left out.
func (m *Model) ProcessChanges(batch string) (changes []ProcessChange) {
	for _, line := range texts(m.fields(entry.Measurements.Path(batch)).Get(madeWith)) {
		c, err := parseMadeWith(line)
		if err != nil {
			continue
		}
		process, id, _ := strings.Cut(c.Operation, ".")
		for _, section := range operationSections(process) {
			operation := m.get(section, id)
			if operation == nil {
				continue
			}
			c.Now = m.processValue(operation, c.Field)
			if c.Now != c.Was {
				changes = append(changes, c)
			}
		}
	}
	return changes
}

// processValue returns a field of an operation as a line of made_with has it.
func (m *Model) processValue(operation *record, field string) string {
	if field == setupError {
		return cmp.Or(m.fields(operation.section.Owner()).Get(setupErrorsKey).Get(operation.text("op")).String(), unset)
	}
	return cmp.Or(fieldOf(operation.fields, field).String(), unset)
}

// A fieldChange is a field of an operation, with the value that it had.
type fieldChange struct {
	operation  entry.Path
	field, was string
}

// processChangesOf returns what an edit changes in how the parts come out.
func (g *merger) processChangesOf(e edit, before *Model) (changes []fieldChange) {
	inPlan := e.path.Section().Owner().Section() == entry.Processes
	var resetting []*record // the cuts whose setup error may have changed
	switch {
	case e.op != Changed:
	case e.path.Section() == entry.Processes && strings.HasPrefix(e.field, setupErrorsKey):
		resetting = before.section(e.path.Within(cutsKey))
	case inPlan && e.field == "op" && before.at(e.path) != nil:
		resetting = []*record{before.at(e.path)}
	case e.field == "method" && g.renames(methods.Path(e.old.String())):
	case e.field == "method" && g.next.PinOf(string(e.path)) != "" && g.next.copiesMethod(before, e):
	case inPlan && outcomeOf(e.field) != 0:
		return []fieldChange{{e.path, e.field, cmp.Or(e.old.String(), unset)}}
	}
	for _, cut := range resetting {
		was, now := before.processValue(cut, setupError), g.next.at(cut.path())
		if now != nil && now.text("datum") != "" && g.next.processValue(now, setupError) != was {
			changes = append(changes, fieldChange{cut.path(), setupError, was})
		}
	}
	return changes
}

// noteProcessChanges gives the earlier batches a line for each field of an operation that the applied edits have changed.
// A pinned batch has its lines from its source.
func (g *merger) noteProcessChanges(before *Model) {
	lines := map[entry.Path][]ProcessChange{}
	var batches []entry.Path
	settled := map[entry.Path]bool{} // The edits say themselves what these were made with, as those of a revert or a proposal do.
	for _, e := range g.applied {
		if e.op == Changed && e.field == madeWith {
			settled[e.path] = true
		}
		for _, c := range g.processChangesOf(e, before) {
			plan := c.operation.Section().Owner().ID()
			for _, batch := range g.next.batchesOf(plan, c.operation) {
				if lines[batch] == nil {
					batches = append(batches, batch)
				}
				lines[batch] = append(lines[batch], ProcessChange{Operation: plan + "." + c.operation.ID(), Field: c.field, Was: c.was})
			}
		}
	}
	for _, batch := range batches {
		if before.at(batch) != nil && !settled[batch] && g.next.at(batch).text("retired") != "true" && g.next.PinOf(string(batch)) == "" {
			g.addMadeWith(batch, lines[batch])
		}
	}
}

// copiesMethod reports whether an edit of a pinned operation only gives it another local copy of the same method of its source.
func (m *Model) copiesMethod(before *Model, e edit) bool {
	was, now := before.sourceID(e.path, methods.Path(e.old.String())), m.sourceID(e.path, methods.Path(e.new.String()))
	return was != "" && was == now
}

func (g *merger) renames(path entry.Path) bool {
	return slices.ContainsFunc(g.applied, func(e edit) bool { return e.op == Renamed && e.path == path })
}

// addMadeWith adds lines to a batch. One that it has for the same field stays, as that is the older.
func (g *merger) addMadeWith(batch entry.Path, changes []ProcessChange) {
	old := g.next.fields(batch).Get(madeWith)
	lines := texts(old)
	for _, c := range changes {
		if !slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, c.Operation+" "+c.Field+":") }) {
			lines = append(lines, c.line())
		}
	}
	if with := listNode(lines); !tree.Equal(old, with) {
		g.apply(edit{Changed, batch, madeWith, old, with})
	}
}

// batchesOf returns the paths of the batches that an operation may have had a part in: its own, and those of the
// dimensions that its plan makes.
func (m *Model) batchesOf(process string, operation entry.Path) (batches []entry.Path) {
	plan := m.get(entry.Processes, process)
	if plan == nil {
		return nil
	}
	measuring := func(name string) {
		for _, path := range m.referrers(name) {
			if path.Section() == entry.Measurements && slices.Contains(toMeasured.Names(m.at(path).text("of")), name) {
				batches = append(batches, path)
			}
		}
	}
	measuring(nameOf(operation))
	part := plan.text("part")
	for _, path := range m.referrers(string(entry.Parts.Path(part))) {
		d := m.at(path)
		if d.section == entry.Dimensions && d.direction() == plan.direction() && strings.HasPrefix(d.text("from"), part+".") && strings.HasPrefix(d.text("to"), part+".") {
			measuring(d.id)
		}
	}
	if plan.direction() == entry.Radial {
		for _, diameter := range texts(m.fields(entry.Parts.Path(part)).Get("diameters")) {
			measuring(diameter)
		}
	}
	return batches
}
