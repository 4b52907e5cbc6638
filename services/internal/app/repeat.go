package app

import (
	"context"
	"slices"
	"strconv"

	"tolchain/internal/entry"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/team"
)

// FirstAnswer returns the answer that a keyed write has got before, in place of a refusal that came before the write was
// sent. A revert or a merge is worked out from the present state, and so would be refused once it has been done. If the
// write is no repeat, the error is that refusal.
func (a *App) FirstAnswer(ctx context.Context, w Write, refusal error) (Written, error) {
	if r := AsRefusal(refusal); r == nil || r.sent || w.Key == "" || w.Role == "" {
		return Written{}, refusal
	}
	// An edit of a proposal is kept in its branch, and an act on it in the main line.
	for _, line := range slices.Compact([]string{w.Line, w.Project}) {
		c := commands.Command{Op: commands.Recall}
		if line != w.Project {
			c.Proposal = w.Proposal.Number
		}
		answer, err := a.dispatch(ctx, w, line, c)
		switch {
		case answer.Refusal == commands.Unheard, answer.Refusal == commands.KeyReused:
		case err == nil:
			return a.repeated(line, answer)
		default: // It was refused the first time, or it is not known just now whether it was stored.
			return Written{}, err
		}
	}
	return Written{}, refusal
}

// repeated returns the answer to a write of any kind that a line shows.
func (a *App) repeated(line string, answer commands.Answer) (Written, error) {
	change, err := a.History.Change(line, answer.Revision)
	if err != nil {
		return Written{}, err
	}
	if answer.Unchanged || len(change.Events) == 0 {
		return a.edited(line, answer), nil
	}
	first := change.Events[0]
	if !slices.Contains(numberedActs, team.Act(first.Type)) {
		return a.edited(line, answer), nil
	}
	number, _ := strconv.Atoi(entry.Path(first.Path).ID())
	return Written{Revision: answer.Revision, Number: number}, nil
}
