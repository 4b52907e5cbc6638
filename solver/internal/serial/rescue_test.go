package serial

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"tolchain/solver/internal/solvertest"
)

// sparseProduct returns some parts with three pieces each, and requirements that each join two of them. Some fail as made.
func sparseProduct(random *rand.Rand) string {
	const parts = 6
	dimensions, batches, requirements := "dimensions:\n", "measurements:\n", "requirements:\n"
	for i := range parts {
		value := func() float64 { return 10 + 0.1*random.NormFloat64() }
		dimensions += fmt.Sprintf("  d%d: {size: 10 ±0.1, part: p%[1]d}\n", i)
		batches += fmt.Sprintf("  b%d: {of: d%[1]d, values: [%.3f, %.3f, %.3f], serials: [A%[1]d, B%[1]d, C%[1]d]}\n", i, value(), value(), value())
	}
	for i := range 3 {
		formula := []string{"d%d - d%d", "d%d * d%d / 10 - 10"}[random.IntN(2)]
		first := random.IntN(parts)
		requirements += fmt.Sprintf("  r%d: {formula: "+formula+", limits: 0 ±%.2f}\n", i, first, (first+1+random.IntN(parts-1))%parts, 0.15+0.3*random.Float64())
	}
	return dimensions + batches + requirements
}

func TestAPairHasTheVerdictOfItsFullAnalysis(t *testing.T) {
	random, held, failed := rand.New(rand.NewPCG(3, 4)), 0, 0
	for range 12 {
		text := sparseProduct(random)
		m := solvertest.Read(t, text)
		bench := New(m, Options{})
		search := bench.newRescue(t.Context(), m.Pieces(), rescueWork)
		for i := 0; i < len(search.stock); i += 4 {
			own := search.stock[i]
			verdictWith := search.pairing(own)
			for _, other := range search.stock {
				if other.piece.Part == own.piece.Part {
					continue
				}
				found := verdictWith(other)
				holds, err := bench.holds(t.Context(), own.piece, other.piece)
				if err != nil || (found == certain) != holds || (found == refused) == holds {
					t.Fatalf("%s with %s is %v, and holds: %t, %v, in\n%s", own.piece.Name, other.piece.Name, found, holds, err, text)
				}
				if holds {
					held++
				} else {
					failed++
				}
			}
		}
	}
	if held < 100 || failed < 100 {
		t.Errorf("%d pairs hold and %d fail, which tests too little", held, failed)
	}
}
