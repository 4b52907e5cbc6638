package model

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/spelling"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

var errTooManyEntries = message.Errorf("model.too_many_entries", "the model is past the limit of %d entries", maxEntries)

// A checker judges entries, one at a time.
type checker struct {
	*Model
	*record
	problems Problems
	datums   partDatums
	judged   map[string]bool // correlations whose group has been judged
}

// check judges the entries that edits have touched, and those that depend on them.
func (m *Model) check(edits []edit, skip map[entry.Path]bool) Problems {
	if m.entries.Len() > maxEntries {
		return refusal(0, "", errTooManyEntries)
	}
	c := checker{Model: m, judged: map[string]bool{}}
	done := map[entry.Path]bool{}
	judge := func(paths ...entry.Path) {
		for _, path := range paths {
			if done[path] || skip[path] || skip[path.Section().Owner()] || c.problems.full() {
				continue
			}
			done[path] = true
			c.record = m.at(path)
			if c.record != nil {
				c.judge()
			}
		}
	}
	for _, e := range edits {
		switch e.op {
		case Reordered:
		case Renamed:
			renamed := e.path.Section().Path(e.new.String())
			judge(renamed)
			judge(m.referrers(nameOf(e.path))...)
			judge(m.referrers(nameOf(renamed))...)
		default:
			judge(e.path)
			if e.op != Changed {
				judge(m.referrers(nameOf(e.path))...)
			}
			if dependants := kindAt(e.path).dependants; dependants != nil {
				judge(dependants(m, e)...)
			}
		}
	}
	for _, k := range kinds {
		if k.judgedAlways {
			for _, e := range m.section(k.section("")) {
				judge(e.path())
			}
		}
	}
	slices.SortStableFunc(c.problems, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	return c.problems
}

func (c *checker) judge() {
	k, faults := kindAt(c.path()), len(c.problems)
	if err := checkID(c.id); err != nil {
		c.failWith("", err)
	}
	if k.shared {
		for _, other := range kinds {
			if other.shared && other != k && c.get(other.section(""), c.id) != nil {
				c.fail("", "model.id_shared", "%q is also the id of a %s; each needs its own", c.id, other.noun)
			}
		}
	}
	for _, item := range c.record.fields.Items {
		if f := k.fields.Find(item.Key); f == nil {
			c.failWith(item.Key, schema.UnknownKey(item.Key, k.fields.Keys()))
		} else if tidy := f.Tidy(item, string(c.path()), c.problems.addError); tidy != nil && !tree.Equal(tidy, item) {
			c.fail(item.Key, "field.not_stored_form", "%s is not in its stored form, which is %s", item.Key, shortJSON(tidy))
		}
	}
	for _, f := range k.fields {
		if f.Required && !c.has(f.Key) {
			c.fail(f.Key, "field.required", "a %s needs %q", k.noun, f.Key)
		}
	}
	if k.check != nil && len(c.problems) == faults {
		k.check(c)
	}
}

func (c *checker) value(field string) *tree.Node { return fieldOf(c.record.fields, field) }

func (c *checker) has(field string) bool { return c.value(field) != nil }

// fail reports a fault in a field of the entry, or in the whole of it.
func (c *checker) fail(field, code, format string, args ...any) {
	c.failWith(field, message.Errorf(code, format, args...))
}

func (c *checker) failWith(field string, err error) {
	line := c.record.fields.Line
	if value := c.value(field); value != nil {
		line = value.Line
	}
	c.problems.addError(line, placeOf(c.path(), field), err)
}

// checkPaired reports a field that is given without its partner.
func (c *checker) checkPaired(a, b string) {
	if c.has(b) {
		a, b = b, a
	}
	if c.has(a) && !c.has(b) {
		c.fail(b, "field.needs_partner", "%q is given, so %q is needed too", a, b)
	}
}

// checkEnds checks the two surfaces of an edge.
func (c *checker) checkEnds() {
	c.checkPaired("from", "to")
	if c.has("from") && c.value("from").String() == c.value("to").String() {
		c.fail("to", "model.same_surfaces", "from and to are both %s; choose two surfaces", c.value("to").String())
	}
}

// checkDimensionsExist reports each field of the entry that should name a dimension, and does not.
func (c *checker) checkDimensionsExist() {
	for _, f := range kindAt(c.path()).fields {
		if f.Refers == toDimension && c.has(f.Key) {
			c.checkExists(f.Key, c.text(f.Key), entry.Dimensions)
		}
	}
}

// checkExists reports an id that is in none of the sections.
func (c *checker) checkExists(field, id string, sections ...entry.Section) {
	if slices.ContainsFunc(sections, func(section entry.Section) bool { return c.get(section, id) != nil }) || c.problems.full() {
		return
	}
	nouns := sectionKind(sections[0]).noun
	for _, section := range sections[1:] {
		nouns = message.New("model.either", "%s or %s", nouns, sectionKind(section).noun)
	}
	var hint message.Message
	if len(c.problems) < 10 { // A suggestion reads every id, so only the first faults get one.
		var known []string
		for _, section := range sections {
			known = append(known, c.ids(section)...)
		}
		hint = spelling.Suggest(id, slices.Values(known))
	}
	key, _, _ := strings.Cut(field, ".")
	c.fail(field, "model.unknown_name", "%s uses %.100q, and there is no such %s%s", key, id, nouns, hint)
}
