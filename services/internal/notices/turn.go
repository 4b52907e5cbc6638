package notices

import (
	"context"
	"crypto/rand"
	"time"

	"tolchain/events"
	"tolchain/projections"
	"tolchain/services/internal/team"
)

const (
	// searchTime bounds the solving of past revisions for one notice, during which other projects' verdicts wait.
	searchTime = 20 * time.Second
	// maxSearched is the most revisions among which the one that turned a verdict is looked for.
	maxSearched = 5000
)

func newNotice(kind Kind, data facts) notice {
	return notice{ID: digest(rand.Text()), Type: kind, Timestamp: time.Now().UTC().Truncate(time.Millisecond), Data: data}
}

// noticeOfTurn describes how a project's settled verdict differs from the one that was known.
func (s *Service) noticeOfTurn(ctx context.Context, now projections.Summary, known told) notice {
	t := &turn{From: known.Verdict, To: verdictOf(now.Results), Failing: now.Results.Failing, Cause: now.Results.Cause}
	data := facts{Project: now.ID, ProjectName: now.Name, Revision: now.Revision, URL: causePage(now.ID, t.Cause), Verdict: t}
	if t.Cause == nil {
		t.FormerCause = known.Cause
	}
	edits, complete := s.editsBetween(now.ID, known.Revision, now.Revision)
	t.SolvedAgain = complete && len(edits) == 0
	if complete && len(edits) > 0 {
		if change := s.turningEdit(ctx, now.ID, edits, t.To); change != nil {
			t.Change, data.Author, data.Text = change.Revision, authorOf(change), change.Reason
		}
	}
	return newNotice(VerdictTurned, data)
}

// editsBetween returns the revisions after one and up to another that changed the model, newest first, if it can read them all.
func (s *Service) editsBetween(project string, after, until int) (edits []int, complete bool) {
	if until-after > maxSearched {
		return nil, false
	}
	for from := until; from > after; {
		page, err := s.app.History.Page(project, from, min(from-after, 200))
		if err != nil || len(page) == 0 {
			return nil, false
		}
		for _, change := range page {
			if team.EditsModel(change) {
				edits = append(edits, change.Revision)
			}
		}
		from -= len(page)
	}
	return edits, true
}

// turningEdit finds by bisection an edit after which the project has a verdict, and before which it has another. The edits
// come newest first, and lead to that verdict from another. It returns nil if a revision cannot be solved in time, since
// the last edit of a burst may be by someone who had no part in the turn.
func (s *Service) turningEdit(ctx context.Context, project string, edits []int, verdict string) *events.Change {
	ctx, cancel := context.WithTimeout(ctx, searchTime)
	defer cancel()
	turned, unturned := 0, len(edits)
	for unturned-turned > 1 {
		middle := (turned + unturned) / 2
		standing, err := s.app.StandingAt(ctx, project, edits[middle])
		switch {
		case err != nil:
			return nil
		case verdictOf(standing) == verdict:
			turned = middle
		default:
			unturned = middle
		}
	}
	change, _ := s.app.History.Change(project, edits[turned]) // It is nil if it cannot be read.
	return change
}

// authorOf returns who made a change. That of a merge is the author of the proposal.
func authorOf(change *events.Change) string {
	for _, e := range change.Events {
		if name, ok := team.ProposerOf(e); ok {
			return name
		}
	}
	return change.Author
}
