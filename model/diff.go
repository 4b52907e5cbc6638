package model

import (
	"slices"
	"sort"

	"tolchain/internal/entry"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// Diff returns the edits that turn one model into another, order included. The other may be a file that has never had
// what the model records itself, so a batch keeps a made_with that the other lacks, unless it is pinned there.
func Diff(from, to *Model) []Edit {
	d := differ{from: from, to: to, keepsRecorded: true}
	return published(d.differences())
}

func (d *differ) differences() []edit {
	from, to := d.from, d.to
	d.allFrom, d.allTo = from.all(), to.all()
	for _, k := range kinds {
		if !k.single {
			d.section(k, k.section(""))
			continue
		}
		path := entry.Path(k.key)
		d.fields(path, "", from.fields(path), to.fields(path), k.fields)
		for _, child := range k.children {
			d.section(child, child.section(path))
		}
	}
	return d.edits
}

// A differ gathers the edits that turn one model into another.
type differ struct {
	from, to       *Model
	allFrom, allTo []*record // their entries, by section and id
	keepsRecorded  bool      // a field that the model records itself is not removed
	edits          []edit
}

func (d *differ) section(k *kind, section entry.Section) {
	from, to := within(d.allFrom, section), within(d.allTo, section)
	if len(k.children) == 0 {
		from, to = withoutShared(from, to, d.from.ranks)
	}
	fromByID, toByID := byID(from), byID(to)
	from, to = slices.SortedFunc(slices.Values(from), byRank), slices.SortedFunc(slices.Values(to), byRank)
	var order []string // as it is after the removals and additions
	for _, e := range from {
		if toByID[e.id] == nil {
			d.edits = d.from.removal(d.edits, e)
		} else {
			order = append(order, e.id)
		}
	}
	var wanted []string
	for _, e := range to {
		wanted = append(wanted, e.id)
		if old := fromByID[e.id]; old == nil {
			d.edits = append(d.edits, edit{op: Added, path: e.path(), new: e.fields})
			order = append(order, e.id)
		} else if old.fields != e.fields {
			d.fields(e.path(), "", old.fields, e.fields, k.fields)
		}
		for _, child := range k.children {
			d.section(child, child.section(e.path()))
		}
	}
	if !slices.Equal(order, wanted) {
		d.edits = append(d.edits, edit{Reordered, entry.Path(section), "", listNode(order), listNode(wanted)})
	}
}

func byID(entries []*record) map[string]*record {
	found := make(map[string]*record, len(entries))
	for _, e := range entries {
		found[e.id] = e
	}
	return found
}

// all returns every entry, by section and id. It looks into none of them, which makes it many times as quick as a walk of a section.
func (m *Model) all() []*record {
	if m.entries == nil {
		return nil
	}
	entries := make([]*record, 0, m.entries.Len())
	m.entries.Ascend(func(e *record) bool {
		entries = append(entries, e)
		return true
	})
	return entries
}

// within returns the part of all the entries that is one section.
func within(all []*record, section entry.Section) []*record {
	first := sort.Search(len(all), func(i int) bool { return all[i].section >= section })
	end := sort.Search(len(all), func(i int) bool { return all[i].section > section })
	return all[first:end]
}

// withoutShared takes the entries of a section in two models, by id, and leaves out those that are the very same, as most are in two
// revisions of one line. If the order may differ, it leaves out none, since a Reordered edit lists them all. The order is the same if
// no entry has changed its rank, and each new one comes after the last rank that the first model has given out.
func withoutShared(from, to []*record, lastRank int) (ownFrom, ownTo []*record) {
	for a, b := from, to; len(a)+len(b) > 0; {
		both := len(a) > 0 && len(b) > 0
		switch {
		case both && a[0] == b[0]:
			a, b = a[1:], b[1:]
		case both && a[0].id == b[0].id && a[0].rank == b[0].rank:
			ownFrom, ownTo, a, b = append(ownFrom, a[0]), append(ownTo, b[0]), a[1:], b[1:]
		case len(b) == 0 || both && a[0].id < b[0].id:
			ownFrom, a = append(ownFrom, a[0]), a[1:]
		case both && a[0].id == b[0].id, b[0].rank <= lastRank:
			return from, to
		default:
			ownTo, b = append(ownTo, b[0]), b[1:]
		}
	}
	return ownFrom, ownTo
}

func (d *differ) fields(path entry.Path, prefix string, from, to *tree.Node, fields schema.Fields) {
	for _, f := range fields {
		a, b := from.Get(f.Key), to.Get(f.Key)
		if tree.Equal(a, b) || d.keepsRecorded && f.Recorded && b == nil && d.to.PinOf(string(path)) == "" {
			continue
		}
		members := f.Members
		if f.Keys != nil && !isOneValue(a) && !isOneValue(b) {
			members = freeMembers(a, b)
		}
		if members != nil {
			d.fields(path, prefix+f.Key+".", a, b, members)
		} else {
			d.edits = append(d.edits, edit{Changed, path, prefix + f.Key, a, b})
		}
	}
}

// freeMembers lists the members of two maps, if editing them one by one turns a into b with its order. Otherwise it
// returns nil, and the map is replaced whole.
func freeMembers(a, b *tree.Node) schema.Fields {
	var all schema.Fields
	var order []string
	for _, item := range slices.Concat(a.Members(), b.Members()) {
		if all.Find(item.Key) == nil {
			all = append(all, schema.Field{Key: item.Key})
			if b.Get(item.Key) != nil {
				order = append(order, item.Key)
			}
		}
	}
	if !slices.EqualFunc(order, b.Members(), func(key string, item *tree.Node) bool { return key == item.Key }) {
		return nil
	}
	return all
}

// removal appends the edits that remove an entry, after those for the entries inside it.
func (m *Model) removal(edits []edit, e *record) []edit {
	for _, child := range m.children(e.path()) {
		edits = m.removal(edits, child)
	}
	return append(edits, edit{op: Removed, path: e.path(), old: e.fields})
}

func listNode(items []string) *tree.Node {
	n := &tree.Node{Kind: tree.List}
	for _, item := range items {
		n.Items = append(n.Items, textNode(item))
	}
	return n
}

// isOneValue reports whether a field holds something that is no map.
func isOneValue(n *tree.Node) bool { return n != nil && n.Kind != tree.Map }
