package serial

import (
	"context"
	"maps"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/analysis"
	"tolchain/solver/internal/chain"
	"tolchain/solver/internal/dist"
	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/shop"
)

// A Unit is some pieces that go together. They may come from a later model than the bench's, or be made up.
type Unit struct {
	Pieces []*model.Piece
	// Closed is as in a build.
	Closed map[string]float64
	// Quick leaves out each reject rate that takes sampling and decides no verdict.
	Quick bool
}

// A unit is one whose sizes are in the terms of the shop.
type unit struct {
	known    map[string]chain.Link // by what was measured
	settled  map[string]bool       // the requirements whose closings have nothing left to choose
	takes    map[string]*result.Take
	warnings []message.Message

	shop    *shop.Shop
	changed map[string]bool // the dimensions that are not as made
}

func (u *unit) warn(code, format string, args ...any) {
	u.warnings = append(u.warnings, message.New(code, format, args...))
}

// gauged returns a size that has been measured. The gauge's error is normal, with three sigma in half its accuracy.
func gauged(size chain.Link, value, accuracy float64) chain.Link {
	limits := expr.Interval{Lo: value - accuracy/2, Hi: value + accuracy/2}
	if size.Magnitude {
		limits = expr.Interval{Lo: max(limits.Lo, 0), Hi: max(limits.Hi, 0)}
	}
	return chain.Link{
		ID: size.ID, Key: size.Key, Kind: size.Kind, Unit: size.Unit, Magnitude: size.Magnitude, Controlled: size.Controlled, Gauged: true,
		Nominal: value, Limits: limits, Distribution: dist.Normal{Mu: value, S: accuracy / 6},
	}
}

// start makes a unit the one that the compiler works on.
func (bench *Bench) start(of Unit) *unit {
	u := &unit{known: map[string]chain.Link{}, settled: map[string]bool{}, takes: map[string]*result.Take{}}
	for _, p := range of.Pieces {
		for _, r := range p.Sizes() {
			if size, found := bench.shop.Size(r.Of); found {
				u.known[r.Of] = gauged(size, r.Value, r.Accuracy)
			} else {
				u.warn("serial.size_unknown", "%s of %s is no size of this design, so its value is left out", r.Of, p.Name)
			}
		}
	}
	for _, r := range bench.known().requirements {
		if r.closing != nil {
			bench.settle(u, r, of.Closed)
		}
	}
	u.shop, u.changed = bench.shop.With(u.known)
	bench.compiler.StartUnit(u.settled)
	return u
}

// Solve returns the results of a unit. It fails only if ctx ends.
func (bench *Bench) Solve(ctx context.Context, of Unit) (*result.Build, error) {
	bench.mu.Lock()
	defer bench.mu.Unlock()
	b, err := bench.solveUnit(ctx, of)
	if err != nil {
		return nil, err
	}
	return bench.trustReadings(ctx, of, b)
}

func (bench *Bench) solveUnit(ctx context.Context, of Unit) (*result.Build, error) {
	if err := onePiecePerPart(of.Pieces); err != nil {
		return failed(err), nil
	}
	u, detail := bench.start(of), analysis.Outcomes
	if of.Quick {
		detail = analysis.Verdicts
	}
	b := &result.Build{Verdict: result.None, Requirements: map[string]*result.Requirement{}, Takes: u.takes}
	for _, p := range of.Pieces {
		described := bench.describe(p)
		b.Pieces, u.warnings = append(b.Pieces, described), slices.Concat(u.warnings, doubts(p, described), bench.breaches(p, described, of.Pieces))
	}
	for _, r := range bench.design.requirements {
		solved, err := bench.solution(ctx, r, u, detail)
		if err != nil {
			return nil, err
		}
		verdict, _ := solved.result.Standing()
		b.Verdict, b.Requirements[r.id] = result.Worse(b.Verdict, verdict), solved.result
		if take := takeOf(solved.made); take != nil {
			b.Takes[r.id] = take
		}
	}
	for _, id := range slices.Sorted(maps.Keys(of.Closed)) {
		if !slices.ContainsFunc(slices.Collect(maps.Values(b.Takes)), func(t *result.Take) bool { return t.Link == id }) {
			u.warn("serial.closes_nothing", "%s is no shim, fitted size or setting of this design, so the size that is recorded for it is left out", id)
		}
	}
	b.Warnings, b.WarningsCoded = message.Texts(u.warnings), u.warnings
	return b, nil
}

// holds reports whether every requirement holds for a unit, in every view and condition.
func (bench *Bench) holds(ctx context.Context, pieces ...*model.Piece) (bool, error) {
	u := bench.start(Unit{Pieces: pieces})
	for _, r := range bench.design.requirements {
		solved, err := bench.solution(ctx, r, u, analysis.Verdicts)
		if err != nil {
			return false, err
		}
		if !stands(solved.result) {
			return false, nil
		}
	}
	return true, nil
}

func onePiecePerPart(pieces []*model.Piece) error {
	byPart := map[string]*model.Piece{}
	for _, p := range pieces {
		if other := byPart[p.Part]; other != nil {
			return message.Errorf("serial.two_of_a_part", "%s and %s are both pieces of %s, and a unit has one", other.Name, p.Name, p.Part)
		}
		byPart[p.Part] = p
	}
	return nil
}

func failed(err error) *result.Build {
	fault := message.Of(err)
	return &result.Build{Verdict: result.Error, Error: fault.Text, ErrorCoded: &fault}
}

// SolveBuild returns the results of a build, whose pieces are in a model that may be later than the bench's. A serial that stands
// for no one piece is the error of the build. It fails only if ctx ends.
func (bench *Bench) SolveBuild(ctx context.Context, pieces *model.Model, b *model.Build, quick bool) (*result.Build, error) {
	u := Unit{Closed: b.Closed, Quick: quick}
	for _, serial := range b.Serials {
		p, err := pieces.Piece(serial)
		if err != nil {
			return failed(err), nil
		}
		u.Pieces = append(u.Pieces, p)
	}
	return bench.Solve(ctx, u)
}
