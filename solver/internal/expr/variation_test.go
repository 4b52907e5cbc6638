package expr_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"tolchain/solver/internal/expr"
	"tolchain/solver/internal/vector"
)

func TestAVariationAgreesWithAWholeEvaluation(t *testing.T) {
	compared := 0
	for seed := range uint64(100) {
		const vars = 5
		random := rand.New(rand.NewPCG(seed, 27))
		tape := randomTape(random, vars)
		variation := expr.NewVariation(tape)
		if variation == nil {
			continue
		}
		base, others := make([]vector.Column, vars), make([]vector.Column, vars)
		for j := range vars {
			for i := range vector.Width {
				base[j][i], others[j][i] = random.NormFloat64(), random.NormFloat64()
			}
		}
		variation.Eval(base)
		point, x := expr.NewPoint(tape), make([]float64, vars)
		for range 3 {
			changed := random.Perm(vars)[:random.IntN(3)]
			for i, got := range variation.With(changed, others) {
				for j := range x {
					if x[j] = base[j][i]; slices.Contains(changed, j) {
						x[j] = others[j][i]
					}
				}
				if want := point.Eval(x); !math.IsNaN(want) {
					near(t, "a changed sample", got, want, 1e-6)
					compared++
				}
			}
		}
	}
	if compared < 5000 {
		t.Errorf("only %d samples have a value", compared)
	}
}
