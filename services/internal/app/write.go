package app

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"tolchain/events"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/team"
)

const (
	maxReason = 2000
	maxKey    = 255
)

// KeyField is the name by which users know a Write's Key.
const KeyField = "Idempotency-Key"

// A Write is what every write has beside its content.
type Write struct {
	*Scope
	Reason string
	Key    string // a repeat with the same one gets the first answer
	Digest []byte // of the request, which a repeat must match

	acrossAreas bool
}

// Written is the answer to a write.
type Written struct {
	Revision  int            `json:"revision"`
	Hash      string         `json:"hash,omitempty"`      // of the change at that revision, in the answer to an edit
	Unchanged bool           `json:"unchanged,omitempty"` // the edit changed nothing, so the revision is not its own
	Number    int            `json:"number,omitempty"`    // of the baseline, the proposal or the thread that it made
	Notes     model.Problems `json:"notes,omitempty"`     // what had to be assumed of its file
	// Renamed gives the path at that revision of each entry of the edit that has been renamed since its base.
	Renamed map[string]string `json:"renamed,omitempty"`
}

// Create makes a project from a model file.
func (a *App) Create(ctx context.Context, w Write, file []byte) (Written, error) {
	return a.edit(ctx, w, commands.Command{Op: commands.Create, Body: file})
}

// Put records how a model file differs from the revision base or, if that is 0, from the newest. Without a base it makes
// the project if there is none.
func (a *App) Put(ctx context.Context, w Write, base int, file []byte) (Written, error) {
	if base == 0 {
		return a.edit(ctx, w, commands.Command{Op: commands.Put, Body: file})
	}
	before, errBase := a.Projector.Store.Model(w.Line, base)
	after, err := model.Read(file)
	if err = cmp.Or(errBase, err); err != nil {
		return Written{}, err
	}
	return a.Merge(ctx, w, base, model.Diff(before, after))
}

// Patch records what a merge patch does to the revision base or, if that is 0, to the newest.
func (a *App) Patch(ctx context.Context, w Write, base int, patch []byte) (Written, error) {
	if base == 0 {
		return a.edit(ctx, w, commands.Command{Op: commands.Patch, Body: patch})
	}
	before, err := a.Projector.Store.Model(w.Line, base)
	if err != nil {
		return Written{}, err
	}
	edits, err := before.Patch(patch)
	if err != nil {
		return Written{}, err
	}
	return a.Merge(ctx, w, base, edits)
}

// Merge records edits that were made against the revision base. They follow the renames that have been made since.
func (a *App) Merge(ctx context.Context, w Write, base int, edits []model.Edit) (Written, error) {
	if err := a.checkNotReplaced(w.Line, base, edits); err != nil {
		return Written{}, err
	}
	c := mergeOf(edits)
	c.Since = base
	written, err := a.edit(ctx, w, c)
	if err != nil || written.Revision <= base || written.Revision == base+1 && !written.Unchanged {
		return written, err
	}
	// This is worked out from the log, so that a repeat of the write is told the same.
	state, err := a.History.Team(w.Line)
	if err != nil {
		return Written{}, refuse(Unavailable, "", "app.stored_not_shown", "the write is stored as revision %d, but this gateway cannot show it yet", written.Revision)
	}
	_, written.Renamed, _ = model.Follow(edits, state.RenamesIn(base, written.Revision)) // The edits have been stored, so they follow.
	return written, nil
}

// Rename gives another id to the entry that had a path at the revision base or, if that is 0, has it now.
func (a *App) Rename(ctx context.Context, w Write, base int, path, id string) (Written, error) {
	if base > 0 {
		quoted, _ := json.Marshal(id) // Any text can be written.
		if err := a.checkNotReplaced(w.Line, base, []model.Edit{{Op: model.Renamed, Path: path, New: quoted}}); err != nil {
			return Written{}, err
		}
	}
	return a.edit(ctx, w, commands.Command{Op: commands.Rename, From: path, To: id, Since: base})
}

// checkNotReplaced refuses edits of an entry whose id has gone to another since the revision base.
func (a *App) checkNotReplaced(line string, base int, edits []model.Edit) error {
	path, err := a.History.Replaced(line, base, edits)
	if err != nil || path == "" {
		return err
	}
	return refuse(Conflict, path, "app.entry_replaced", "someone has removed %s since you saw it, and its id has gone to another entry", path)
}

// Revert takes the change of a revision back, as a new change. It keeps what was done since, up to the revision newest.
func (a *App) Revert(ctx context.Context, w Write, revision, newest int) (Written, error) {
	if revision < 2 || revision > newest {
		return Written{}, refuse(Invalid, "revision", "app.revert_out_of_range", "name a change after the first; the newest is %d", newest)
	}
	change, err := a.History.Change(w.Line, revision)
	if err != nil {
		return Written{}, err
	}
	if len(events.Edits(change.Events)) == 0 {
		return Written{}, refuse(Invalid, "revision", "app.revert_of_no_edit", "revision %d did not change the model", revision)
	}
	edits, err := a.History.Revert(w.Line, change, newest)
	if err != nil {
		return Written{}, err
	}
	c := mergeOf(edits)
	// Edits whose only rename comes last are that rename, with the references that it rewrites.
	if at := slices.IndexFunc(edits, func(e model.Edit) bool { return e.Op == model.Renamed }); at >= 0 && at == len(edits)-1 {
		c = commands.Command{Op: commands.Rename, From: edits[at].Path, To: strings.Trim(string(edits[at].New), `"`)}
	}
	c.Reverts, c.Since = revision, newest
	return a.edit(ctx, a.forUndo(w, change, newest, edits), c)
}

func mergeOf(edits []model.Edit) commands.Command {
	return commands.Command{Op: commands.Merge, Events: events.Of(edits)}
}

// edit sends an edit of the scope's line.
func (a *App) edit(ctx context.Context, w Write, c commands.Command) (Written, error) {
	if w.Proposal != nil {
		c.Proposal = w.Proposal.Number
	}
	if hasAccount := w.User.Via != ""; hasAccount && (c.Op == commands.Put || c.Op == commands.Create) {
		if err := a.roomForProject(w); err != nil {
			return Written{}, err
		}
		c.Members = map[string]team.Role{w.User.Name: team.Owner}
	}
	answer, err := a.dispatch(ctx, w, w.Line, c)
	if err != nil {
		return Written{}, err
	}
	return a.edited(w.Line, answer), nil
}

// edited returns the answer to an edit that a line shows.
func (a *App) edited(line string, answer commands.Answer) Written {
	hash, _ := a.Hash(line, answer.Revision) // The write is stored, and must be answered so even without this.
	return Written{Revision: answer.Revision, Hash: hash, Unchanged: answer.Unchanged}
}

// send sends a command in the name of a user, and waits until the line that it writes to shows it.
func (a *App) send(ctx context.Context, w Write, line string, c commands.Command) (revision int, err error) {
	answer, err := a.dispatch(ctx, w, line, c)
	return answer.Revision, err
}

// dispatch is send with the whole answer.
func (a *App) dispatch(ctx context.Context, w Write, line string, c commands.Command) (none commands.Answer, err error) {
	switch trouble := a.Trouble(); {
	case len(w.Reason) > maxReason:
		return none, refuse(Invalid, "reason", "app.reason_too_long", "the reason is past the limit of %d bytes", maxReason)
	case len(w.Key) > maxKey:
		return none, refuse(BadRequest, KeyField, "app.key_too_long", "the key is past the limit of %d bytes", maxKey)
	case trouble.Text != "":
		return none, refuse(Unavailable, "", "app.not_stored_in_trouble", "this write was not stored: %s; send it again later", trouble)
	}
	c.Project, c.Actor, c.Reason = w.Project, ActorOf(w.User), w.Reason
	c.AcrossAreas = w.acrossAreas
	// A write that has been sent is seen through, also if the server is stopping.
	ctx = context.WithoutCancel(ctx)
	began := time.Now()
	answer := commands.Send(ctx, a.Broker, c.WithKey(w.Key, w.Digest))
	if c.Op != commands.Recall {
		defer func() {
			a.health.edits.WithLabelValues(cmp.Or(string(answer.Refusal), "stored")).Observe(time.Since(began).Seconds())
		}()
	}
	switch answer.Refusal {
	case commands.Damaged:
		a.health.damaged.Store(line, true)
	case "":
		a.health.damaged.Delete(line)
	}
	if answer.Refusal != "" {
		refusal := refusalOfAnswer(c.Project, answer)
		refusal.sent = true
		return answer, refusal
	}
	written := func(projections.Summary) bool { return a.Projector.Store.Written(line) >= answer.Revision }
	if _, shown := a.Await(ctx, line, 30*time.Second, written); !shown {
		refusal := refuse(Unavailable, "", "app.stored_not_shown", "the write is stored as revision %d, but this gateway cannot show it yet", answer.Revision)
		refusal.sent = true
		return answer, refusal
	}
	return answer, nil
}
