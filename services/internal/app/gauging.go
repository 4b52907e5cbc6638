package app

import (
	"context"
	"strings"
	"time"

	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/gauging"
	"tolchain/solver"
)

// Recorded is the answer to a measuring machine.
type Recorded struct {
	Written
	Count  int           `json:"count"`  // of the values that were stored
	Within bool          `json:"within"` // every piece is within its limits
	Pieces []JudgedPiece `json:"pieces"` // in the order of the post; a value without a serial is a piece of its own
}

// A JudgedPiece is one that a post has measured, with all the sizes that it has by then.
type JudgedPiece struct {
	solver.Piece
	// Within says that each of its dimensions is within the drawing's limits, and each cut of this post within those of its plan.
	Within bool `json:"within"`
}

// A ReadingsSource reads a request as readings for a model, and says what it had to assume.
type ReadingsSource func(*model.Model) ([]gauging.Reading, model.Problems, error)

// Record stores the readings of a machine in one change. The command service chooses their batches in its turn, so posts that
// come at once cannot conflict. The answer follows from the request and the log alone, so a repeat is told the same.
func (a *App) Record(ctx context.Context, w Write, source ReadingsSource, remeasured bool) (*Recorded, error) {
	revision := a.Projector.Store.Summary(w.Line).Revision
	m, err := a.Projector.Store.Model(w.Line, revision)
	if err != nil {
		return nil, err
	}
	var written Written
	readings, notes, err := source(m)
	if err == nil {
		err = a.checkNear(ctx, w.Line, m, readings)
	}
	if err == nil {
		post := &gauging.Post{Readings: readings, Today: time.Now().Format(time.DateOnly), Remeasured: remeasured}
		written, err = a.edit(ctx, w, commands.Command{Op: commands.Record, Post: post})
	} else {
		written, err = a.FirstAnswer(ctx, w, err)
	}
	if err != nil {
		return nil, err
	} else if written.Unchanged { // A command service of an earlier release takes the command for an empty edit.
		return nil, storedOrNot(refuse(Unavailable, "", "app.readings_unknown", "nothing was stored, as the command service is of a release that takes no readings"))
	}
	if isRepeat := written.Revision <= revision; isRepeat {
		revision = written.Revision - 1
		if m, err = a.Projector.Store.Model(w.Line, revision); err == nil {
			readings, notes, err = source(m)
		}
	}
	recorded := &Recorded{Written: written, Count: len(readings)}
	if recorded.Notes = notes; err == nil {
		err = a.judge(ctx, w.Line, m, revision, readings, recorded)
	}
	if err != nil {
		return nil, storedOrNot(refuse(Unavailable, "", "app.stored_not_shown", "the write is stored as revision %d, but this gateway cannot show it yet", written.Revision))
	}
	return recorded, nil
}

// storedOrNot marks a refusal as one that says itself what became of the write, so that no first answer takes its place.
func storedOrNot(r *Refusal) *Refusal {
	r.sent = true
	return r
}

// checkNear refuses the readings that are too far from their limits to be of their sizes.
func (a *App) checkNear(ctx context.Context, line string, m *model.Model, readings []gauging.Reading) error {
	faults, err := onBench(ctx, a, line, 0, m, func(_ context.Context, bench *solver.Bench) (faults gauging.Faults, _ error) {
		for _, r := range readings {
			if limits, unit := bench.Limits(r.Of); limits != nil && !faults.Full() {
				if err := (gauging.Limits{Min: limits.Min, Max: limits.Max, Unit: unit}).Check(r); err != nil {
					faults.Add(r.Field, message.Of(err))
				}
			}
		}
		return faults, nil
	})
	if err != nil {
		return err
	}
	return faults.Err()
}

// judge holds the pieces of a stored post against their limits. M is the model of an earlier revision, and is brought up to the
// post's by the few changes between. The store would have to start from a checkpoint, once another post has followed.
func (a *App) judge(ctx context.Context, line string, m *model.Model, revision int, readings []gauging.Reading, into *Recorded) error {
	for revision++; revision <= into.Revision; revision++ {
		change, err := a.History.Change(line, revision)
		if err != nil {
			return err
		}
		if m, err = change.Fold(m); err != nil {
			return err
		}
	}
	pieces, err := onBench(ctx, a, line, 0, m, func(_ context.Context, bench *solver.Bench) ([]JudgedPiece, error) {
		return judgedPieces(bench, m, readings), nil
	})
	into.Pieces, into.Within = pieces, true
	for _, p := range pieces {
		into.Within = into.Within && p.Within
	}
	return err
}

func judgedPieces(bench *solver.Bench, m *model.Model, readings []gauging.Reading) (pieces []JudgedPiece) {
	places := map[string]int{}
	for _, r := range readings {
		piece := gauging.PieceOf(m, r)
		if piece == nil {
			piece = &model.Piece{Part: m.PartMeasured(r.Of), Readings: []model.Reading{{Of: r.Of, Value: r.Value, Accuracy: r.Accuracy}}}
		}
		place, seen := places[piece.FullName()]
		if !seen || piece.Serial == "" {
			place, pieces = len(pieces), append(pieces, JudgedPiece{Piece: *bench.Describe(piece)})
			places[piece.FullName()] = place
		}
		if size := pieces[place].Sizes[r.Of]; size != nil && strings.Contains(r.Of, ".") { // The drawing has no limits for a cut.
			if size.Limits, _ = bench.Limits(r.Of); size.Limits != nil {
				size.Excess = notation.Round(max(size.Limits.Min-size.Value, size.Value-size.Limits.Max, 0), 9)
			}
		}
	}
	for i := range pieces {
		pieces[i].Within = true
		for _, size := range pieces[i].Sizes {
			pieces[i].Within = pieces[i].Within && size.Excess == 0
		}
	}
	return pieces
}
