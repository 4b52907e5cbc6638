package solver

import (
	"context"

	"tolchain/model"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/serial"
)

// A Build holds the results of one unit.
type Build = result.Build

// A Piece is one part with a serial, and its sizes against the drawing.
type Piece = result.Piece

// A PieceSize is the value that counts for one size of a piece.
type PieceSize = result.PieceSize

// A Take is what closes a requirement in one unit: its shim, group, stock or setting.
type Take = result.Take

// Nonconforming is a piece that is out of its drawing limits, with what follows from that.
type Nonconforming = result.Nonconforming

// LifeLost is what a piece's excess costs of the service life.
type LifeLost = result.LifeLost

// A Unit is some pieces that go together.
type Unit = serial.Unit

// A Bench solves single units to the design of a model. Its methods may be called from different goroutines, and take turns. Those
// that take a context fail only if that ends.
type Bench struct{ inner *serial.Bench }

// NewBench returns the bench of a model.
func NewBench(m *model.Model, options Options) *Bench {
	return &Bench{serial.New(m, serial.Options{Seed: options.Seed, MaxTerms: options.MaxTerms})}
}

// Update moves on to the model that some edits have led to.
func (bench *Bench) Update(m *model.Model, edits []model.Edit) { bench.inner.Update(m, edits) }

// Describe returns a piece with its sizes against the drawing.
func (bench *Bench) Describe(p *model.Piece) *Piece { return bench.inner.Describe(p) }

// Limits returns the limits that a dimension, or an operation as "process.id", is made to. They are nil if its plan gives it none.
func (bench *Bench) Limits(of string) (limits *Range, unit string) { return bench.inner.Limits(of) }

// Solve returns the results of a unit.
func (bench *Bench) Solve(ctx context.Context, u Unit) (*Build, error) {
	return bench.inner.Solve(ctx, u)
}

// SolveBuild returns the results of a build, whose pieces are in a model that may be later than the bench's. Quick is as in a Unit.
func (bench *Bench) SolveBuild(ctx context.Context, pieces *model.Model, b *model.Build, quick bool) (*Build, error) {
	return bench.inner.SolveBuild(ctx, pieces, b, quick)
}

// Assess says what follows if a piece is used with parts as made, and which of some others would rescue it.
func (bench *Bench) Assess(ctx context.Context, p *model.Piece, others []*model.Piece) (*Nonconforming, error) {
	return bench.inner.Assess(ctx, p, others)
}

// AddTo gives the results of the bench's model its builds and its nonconforming pieces.
func (bench *Bench) AddTo(ctx context.Context, results *Results) error {
	return bench.inner.AddTo(ctx, results)
}
