package serial

import (
	"context"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/result"
)

// Assess says what follows if a piece is used with parts as made, and which of some others would rescue it. It fails only if ctx ends.
func (bench *Bench) Assess(ctx context.Context, p *model.Piece, others []*model.Piece) (*result.Nonconforming, error) {
	bench.mu.Lock()
	defer bench.mu.Unlock()
	return bench.assess(ctx, p, bench.newRescue(ctx, others, rescueWork))
}

func (bench *Bench) assess(ctx context.Context, p *model.Piece, search *rescue) (*result.Nonconforming, error) {
	alone, err := bench.solveUnit(ctx, Unit{Pieces: []*model.Piece{p}})
	if err != nil {
		return nil, err
	}
	n := &result.Nonconforming{Piece: *alone.Pieces[0], Verdict: alone.Verdict, Requirements: map[string]*result.Requirement{}, Life: map[string]*result.LifeLost{}}
	n.WarningsCoded = doubts(p, &n.Piece)
	n.Warnings = message.Texts(n.WarningsCoded)
	out := map[string]bool{}
	for of, size := range n.Sizes {
		if size.Excess > 0 || !IsOut(&n.Piece) {
			out[of] = true
		}
	}
	for _, r := range bench.design.requirements {
		if !r.restsOnAny(out) {
			continue
		}
		n.Requirements[r.id] = alone.Requirements[r.id]
		if worn := alone.Requirements[r.id].Worn; worn != nil && worn.Limits != nil {
			if n.Life[r.id], err = bench.lifeLost(ctx, r, p, &n.Piece); err != nil {
				return nil, err
			}
		}
	}
	return n, search.find(n, p)
}

// lifeLost compares a piece with the same one on its limits, which is the worst that would have needed no concession.
func (bench *Bench) lifeLost(ctx context.Context, r *requirement, p *model.Piece, described *result.Piece) (life *result.LifeLost, err error) {
	onLimits := &model.Piece{Part: p.Part, Name: p.Name, Readings: p.Sizes()}
	for i, reading := range onLimits.Readings {
		if limits := described.Sizes[reading.Of].Limits; limits != nil {
			onLimits.Readings[i].Value = min(max(reading.Value, limits.Min), limits.Max)
		}
	}
	life = &result.LifeLost{}
	if life.Hours, err = bench.lifeWith(ctx, r, p); err != nil {
		return nil, err
	}
	if life.HoursOnLimit, err = bench.lifeWith(ctx, r, onLimits); err != nil {
		return nil, err
	}
	if life.Hours != nil && life.HoursOnLimit != nil {
		life.Lost = new(result.Digits(*life.HoursOnLimit-*life.Hours, 9))
	}
	return life, nil
}

// lifeWith returns when a requirement first fails with a piece, or nil if it holds for as long as it is followed.
func (bench *Bench) lifeWith(ctx context.Context, r *requirement, p *model.Piece) (*float64, error) {
	worn, err := bench.analyse(ctx, bench.compile(r.id, bench.start(Unit{Pieces: []*model.Piece{p}}).shop).worn, analysis.Everything)
	if err != nil {
		return nil, err
	}
	return worn.WornResult().LifeHours, nil
}
