// Package history answers questions about a project's past from the projections: who changed an entry, and what each
// change did to the results. Past results are solved on demand, since the log keeps none.
package history

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"sync"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/team"
)

// A History is safe for concurrent use. Where it takes a line, that is a project or a branch.
type History struct {
	store *projections.Store

	mu           sync.Mutex
	lines        map[string]lineState
	outlines     map[string]team.Outline // by branch
	explanations map[place]int           // the revision that last gave a change its reason
	lastEdited   map[string]editSearch
	effects      map[place]*Effect
}

type place struct {
	line     string
	revision int
}

// A lineState is the fold of a line's team events, up to a revision.
type lineState struct {
	revision  int
	team      *team.State
	firstBase int // of a branch
}

// New returns the history that a store holds.
func New(store *projections.Store) *History {
	return &History{
		store: store, lines: map[string]lineState{}, outlines: map[string]team.Outline{}, explanations: map[place]int{},
		lastEdited: map[string]editSearch{}, effects: map[place]*Effect{},
	}
}

// Team returns the state of a line's team, as far as the store has come. With an error, it is the last good one.
func (h *History) Team(line string) (*team.State, error) {
	at, err := h.stateOf(line)
	return at.team, err
}

func (h *History) stateOf(line string) (lineState, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	at, known := h.lines[line]
	if !known {
		at.team = &team.State{}
	}
	changes, err := h.store.TeamChanges(line, at.revision)
	if err != nil {
		return at, err
	}
	for _, c := range changes {
		next, err := at.team.Fold(c)
		if err != nil {
			return at, err
		}
		at = lineState{c.Revision, next, cmp.Or(at.firstBase, next.Base)}
		h.lines[line] = at
		h.index(line, next, c)
	}
	return at, nil
}

// index notes what a change holds beyond the team's state. The caller holds the lock.
func (h *History) index(line string, state *team.State, c *events.Change) {
	for _, e := range c.Events {
		if revision, _, ok := team.Explanation(e); ok {
			h.explanations[place{line, revision}] = c.Revision
		} else if number, outline, ok := team.Submission(e); ok {
			h.outlines[state.Proposals[number-1].Line(line)] = outline
		}
	}
}

// Change returns one change.
func (h *History) Change(line string, revision int) (*events.Change, error) {
	changes, err := h.Page(line, revision, 1)
	if err != nil || len(changes) == 0 {
		return nil, cmp.Or(err, projections.ErrNotFound)
	}
	return changes[0], nil
}

// Page returns some changes from a revision backwards. Each has the reason that it was last given.
func (h *History) Page(line string, from, limit int) ([]*events.Change, error) {
	if from < 1 || from > h.store.Summary(line).Revision {
		return nil, nil
	}
	changes, err := h.stored(line, from, 1, limit)
	if err != nil {
		return nil, err
	}
	return changes, h.explain(line, changes)
}

// stored returns at least one change as the log has it, from one revision towards another.
func (h *History) stored(line string, from, to, limit int) ([]*events.Change, error) {
	stored, err := h.store.Changes(line, from, to, limit)
	if err != nil || len(stored) == 0 {
		return nil, cmp.Or(err, projections.ErrNotFound)
	}
	changes := make([]*events.Change, len(stored))
	for i := range stored {
		if err := json.Unmarshal(stored[i], &changes[i]); err != nil {
			return nil, err
		}
	}
	return changes, nil
}

// An editSearch says which was the last revision to change the model, up to some revision.
type editSearch struct{ found, upTo int }

// LastEdit returns the newest revision of a line that changed its model.
func (h *History) LastEdit(line string) (int, error) {
	h.mu.Lock()
	search := h.lastEdited[line]
	h.mu.Unlock()
	newest := h.store.Summary(line).Revision
	for from, size := newest, 1; from > search.upTo; size = min(4*size, 1000) {
		page, err := h.stored(line, from, search.upTo+1, size)
		if err != nil {
			return 0, err
		}
		if at := slices.IndexFunc(page, team.EditsModel); at >= 0 {
			search.found = page[at].Revision
			break
		}
		from -= len(page)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.lastEdited[line] = editSearch{search.found, newest}
	return search.found, nil
}

// pathAt returns the path that an entry had at an earlier revision, given the one that it has at a later.
func pathAt(renames []team.Rename, path string, earlier, later int) string {
	for _, r := range slices.Backward(renames) {
		renamed := renamedPath(r.Path, r.To)
		if earlier < r.Revision && r.Revision <= later && within(path, renamed) {
			path = r.Path + path[len(renamed):]
		}
	}
	return path
}

// renamedPath returns the path of an entry once it has another id.
func renamedPath(path, id string) string { return string(entry.Path(path).Section().Path(id)) }

func within(path, holder string) bool { return entry.Path(holder).Contains(entry.Path(path)) }

// OfEntry returns the changes of one entry from a revision backwards, also those under its earlier ids. Its path is the
// one at the revision newest. Each change has only the entry's events, and the team's that go with them.
func (h *History) OfEntry(line, path string, newest, from, limit int) (changes []*events.Change, err error) {
	state, err := h.Team(line)
	for err == nil && from > 0 && len(changes) < limit {
		quoted, _ := json.Marshal(pathAt(state.Renames, path, from, newest))
		stem := append([]byte(`"path":`), quoted[:len(quoted)-1]...)
		var found json.RawMessage
		if found, err = h.store.Search(line, from, slices.Concat(stem, []byte(`"`)), slices.Concat(stem, []byte("/")), []byte(`.renamed"`)); found == nil {
			break
		}
		c := new(events.Change)
		if err = json.Unmarshal(found, c); err != nil {
			break
		}
		after, before := pathAt(state.Renames, path, c.Revision, newest), pathAt(state.Renames, path, c.Revision-1, newest)
		renames := func(e events.Event) bool {
			return strings.HasSuffix(e.Type, "."+string(model.Renamed)) && within(before, e.Path)
		}
		if before == after && slices.ContainsFunc(c.Events, renames) && c.Revision < newest && h.hasAt(line, path, newest) {
			break // from here back, the id was another entry's
		}
		own := func(e events.Event) bool { return within(e.Path, after) || within(e.Path, before) || renames(e) }
		from = c.Revision - 1
		if slices.ContainsFunc(c.Events, own) {
			c.Events = slices.DeleteFunc(c.Events, func(e events.Event) bool { return !own(e) && e.Type != string(team.MergeIn) })
			changes = append(changes, c)
		}
	}
	return changes, cmp.Or(err, h.explain(line, changes))
}

func (h *History) hasAt(line, path string, revision int) bool {
	m, err := h.store.Model(line, revision)
	return err == nil && m.Has(path)
}
