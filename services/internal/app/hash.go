package app

import (
	"context"
	"errors"
	"strings"

	"tolchain/projections"
)

// Hash returns the hash of a line's change at a revision, or "" if there is no such revision.
func (a *App) Hash(line string, revision int) (string, error) {
	hash, err := a.Projector.Store.Hash(line, revision)
	if errors.Is(err, projections.ErrNotFound) {
		return "", nil
	}
	return hash, err
}

// Holds reports whether a line has a revision whose change has a hash, of which the first digits are enough. The number
// alone may be that of another change, once the server has been restored from a backup.
func (a *App) Holds(line string, revision int, hash string) (bool, error) {
	stored, err := a.Hash(line, revision)
	return stored != "" && strings.HasPrefix(stored, hash), err
}

// ExactRevision is Revision for one that is also named by its hash.
func (a *App) ExactRevision(ctx context.Context, s *Scope, field string, wanted int, hash string) (int, error) {
	if s.Role == "" {
		return 0, noProject(s.Project)
	}
	summary, _ := a.awaitRevision(ctx, s.Line, wanted)
	held, err := a.Holds(s.Line, wanted, hash)
	if err != nil || held {
		return wanted, err
	}
	if summary.Revision < wanted { // This gateway may only be behind.
		if end, err := a.Broker.Log.End(ctx); err != nil || a.Projector.Store.Cursor().Sequence < end {
			return 0, refuse(Unavailable, field, "app.revision_not_shown", "this gateway cannot show revision %d yet; try again", wanted)
		}
	}
	r := refuse(Conflict, field, "app.other_history", "revision %d, as you saw it, is not in this project's history, which may have been "+
		"restored from a backup; read the model again, and repeat your edits", wanted)
	r.Revision = summary.Revision
	return 0, r
}
