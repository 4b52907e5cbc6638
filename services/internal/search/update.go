package search

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/team"
)

// The tests lower these limits.
var (
	// maxReasons is how many of a project's reasons are kept, the newest first.
	maxReasons = 10_000
	// maxScanned is the most changes that one update reads for their reasons. A whole long log would bring all its pages into memory.
	maxScanned = 100_000
	// maxReplayed is the most changes that are read to learn which entries they touched. Past that, it is quicker to compare them all.
	maxReplayed = 2000
)

const changesAtATime = 1000

// An update brings the documents of one project from the revision of its writer to a later one.
type update struct {
	*writer
	store   *projections.Store
	project string
	to      int
	team    *team.State // at that revision or later
}

// gather works out the writes, and makes none.
func (u *update) gather(ctx context.Context) error {
	teamChanges, err := u.store.TeamChanges(u.project, u.Revision)
	if err != nil {
		return err
	}
	teamChanges = slices.DeleteFunc(teamChanges, func(c *events.Change) bool { return c.Revision > u.to })
	if err := u.putEntries(ctx); err != nil {
		return err
	}
	if err := u.putReasons(ctx); err != nil {
		return err
	}
	if err := u.putExplanations(teamChanges); err != nil {
		return err
	}
	u.putPaperwork(teamChanges)
	u.Revision = u.to
	u.Hash, err = u.store.Hash(u.project, u.to)
	return err
}

// save makes the writes, and then drops the oldest reasons if there are too many.
func (u *update) save() error {
	if err := u.flush(); err != nil || u.Reasons <= maxReasons {
		return err
	}
	for _, label := range u.labels(reasonLabels, u.Reasons-maxReasons) {
		u.put(label, nil)
	}
	return u.flush()
}

// putEntries indexes the entries that may have changed, as the model now has them.
func (u *update) putEntries(ctx context.Context) (err error) {
	var paths []entry.Path
	replays := u.Revision > 0 && u.to-u.Revision <= maxReplayed
	if replays {
		if paths, err = u.touchedPaths(); err != nil || len(paths) == 0 {
			return err
		}
	}
	m, err := u.store.UncachedModel(u.project, u.to)
	if err != nil {
		return err
	}
	if !replays {
		paths = u.allPaths(m)
	}
	for _, path := range paths {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		u.putEntry(m, path)
	}
	for _, id := range slices.Sorted(maps.Keys(u.parts)) {
		u.putEntry(m, entry.Parts.Path(id))
	}
	return nil
}

// putEntry also indexes a part that has no entry, and exists since another entry names it.
func (u *update) putEntry(m *model.Model, path entry.Path) {
	var d *document
	id, isPart := path.In(entry.Parts)
	if m.Has(string(path)) || path == projectPath || isPart && u.number(mentionPrefix+id) > 0 {
		d = entryDocument(u.project, path, m.EntryJSON(string(path)))
	}
	u.put(string(path), d)
}

// allPaths returns the paths of the entries of a model, and of the entries that are indexed.
func (u *update) allPaths(m *model.Model) []entry.Path {
	paths := []entry.Path{projectPath}
	for _, e := range model.Diff(&model.Model{}, m) {
		paths = append(paths, entry.Path(e.Path))
	}
	for _, label := range u.labels("", math.MaxInt) {
		if !strings.HasPrefix(label, notAnEntry) && !m.Has(label) {
			paths = append(paths, entry.Path(label))
		}
	}
	return paths
}

// touchedPaths returns the paths of the entries whose documents the new changes may have changed.
func (u *update) touchedPaths() ([]entry.Path, error) {
	touched := map[entry.Path]bool{}
	for from := u.Revision + 1; from <= u.to; {
		page, err := u.page(from, u.to)
		if err != nil {
			return nil, err
		}
		for _, data := range page {
			var c struct{ Events []events.Event }
			if err := json.Unmarshal(data, &c); err != nil {
				return nil, err
			}
			for _, e := range events.Edits(c.Events) {
				u.noteEdit(touched, e)
			}
		}
		from += len(page)
	}
	return slices.Sorted(maps.Keys(touched)), nil
}

func (u *update) noteEdit(touched map[entry.Path]bool, e model.Edit) {
	if e.Op == model.Reordered || e.Op == model.Changed && !slices.Contains(indexedFields, e.Field) {
		return
	}
	touched[entry.Path(e.Path)] = true
	if e.Op != model.Renamed {
		return
	}
	// The entries within a renamed one move with it, and have no events of their own.
	for _, label := range u.labels(e.Path+"/", math.MaxInt) {
		touched[entry.Path(label)] = true
	}
	var moved []entry.Path
	for path := range touched {
		if entry.Path(e.Path).Contains(path) {
			moved = append(moved, entry.Path(team.PathAfter(string(path), []model.Edit{e})))
		}
	}
	for _, path := range moved {
		touched[path] = true
	}
}

// page returns at least one change, from one revision towards another.
func (u *update) page(from, to int) ([]json.RawMessage, error) {
	page, err := u.store.Changes(u.project, from, to, changesAtATime)
	if len(page) == 0 {
		return nil, cmp.Or(err, projections.ErrNotFound)
	}
	return page, err
}

// putReasons reads the new changes from the newest backwards, until it has as many reasons as are kept, or has read enough.
func (u *update) putReasons(ctx context.Context) error {
	var found []*events.Change
	oldest := max(u.Revision, u.to-maxScanned) + 1
	for from := u.to; from >= oldest && len(found) < maxReasons; {
		page, err := u.page(from, oldest)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for _, data := range page {
			c, err := withReason(data)
			if err != nil {
				return err
			} else if c != nil {
				found = append(found, c)
			}
		}
		from -= len(page)
	}
	for _, c := range slices.Backward(found) {
		u.putReason(c)
	}
	return nil
}

// withReason returns a change without its events, or nil if it has no reason. Most have none, and are never parsed. A quote
// within a text is escaped, so the first match of either pattern is the change's own key.
func withReason(data []byte) (*events.Change, error) {
	head, _, hasEvents := bytes.Cut(data, []byte(`,"events":`))
	if bytes.HasSuffix(head, []byte(`"reason":""`)) {
		return nil, nil
	}
	if hasEvents && bytes.Contains(head, []byte(`"reason":`)) {
		data = append(slices.Clip(head), '}')
	}
	c := new(events.Change)
	return c, json.Unmarshal(data, c)
}

func (u *update) putReason(c *events.Change) {
	var d *document
	if c.Reason != "" {
		d = signedDocument(Change, changes, c.Revision, team.Signature{Author: c.Author, Time: c.Time}, "", c.Reason)
	}
	u.put(reasonLabel(c.Revision), d)
}

// putExplanations indexes the reasons that were given after their changes, in place of those that these had.
func (u *update) putExplanations(teamChanges []*events.Change) error {
	for _, c := range teamChanges {
		for _, e := range c.Events {
			revision, reason, ok := team.Explanation(e)
			if !ok {
				continue
			}
			page, err := u.page(revision, revision)
			var explained events.Change
			if err == nil {
				err = json.Unmarshal(page[0], &explained)
			}
			if err != nil {
				return err
			}
			explained.Reason = reason
			u.putReason(&explained)
		}
	}
	return nil
}

// putPaperwork indexes the proposals, baselines and threads that some changes are about. The state lacks one only if the log is damaged.
func (u *update) putPaperwork(teamChanges []*events.Change) {
	done := map[string]bool{}
	for _, c := range teamChanges {
		for _, e := range c.Events {
			if e.Area != events.Team || done[e.Path] {
				continue
			}
			done[e.Path] = true
			section, id := entry.Path(e.Path).Split()
			number, _ := strconv.Atoi(id)
			label := notAnEntry + e.Path
			switch has := func(count int) bool { return 1 <= number && number <= count }; {
			case section == proposals && has(len(u.team.Proposals)):
				u.put(label, proposalDocument(u.team.Proposals[number-1]))
			case section == baselines && has(len(u.team.Baselines)):
				u.put(label, baselineDocument(u.team.Baselines[number-1]))
			case section == threads && has(len(u.team.Threads)):
				for i, comment := range u.team.Threads[number-1].Comments {
					u.put(label+"/"+strconv.Itoa(i), signedDocument(Comment, threads, number, comment.Signature, "", comment.Text))
				}
			}
		}
	}
}
