package serial

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"tolchain/model"
	"tolchain/solver/internal/live"
	"tolchain/solver/internal/result"
)

// measureSome gives two in three of the dimensions of a model a value within their limits. It returns a piece that has those values, and
// the model whose drawing has them with no tolerance.
func measureSome(t *testing.T, m *model.Model) (*model.Piece, *model.Model) {
	random, piece, sizes := rand.New(rand.NewPCG(1, 2)), &model.Piece{Name: "P"}, map[string]any{}
	for _, id := range m.IDs("dimensions") {
		d, _ := m.Dimension(id)
		if d == nil || d.Size.Unit != m.Units() || d.Size.Min <= 0 || d.Size.Width() == 0 || d.Reference || random.IntN(3) == 0 {
			continue
		}
		value := math.Round(1e6*(d.Size.Min+random.Float64()*d.Size.Width())) / 1e6
		piece.Readings = append(piece.Readings, model.Reading{Of: id, Value: value})
		sizes[id] = map[string]any{"size": fmt.Sprintf("%v %+.6f/%+.6f", d.Size.Nominal, value-d.Size.Nominal, value-d.Size.Nominal), "cpk": nil, "shift": nil}
	}
	patch, _ := json.Marshal(map[string]any{"dimensions": sizes})
	edits, err := m.Patch(patch)
	if err == nil {
		m, _, err = m.Merge(edits)
	}
	if err != nil {
		t.Fatal(err)
	}
	return piece, m
}

// changesWithTheDrawing finds what a drawing with no tolerances would lose or design anew: a bonus, a closing, a plan or a batch.
var changesWithTheDrawing = regexp.MustCompile(`\([ML]\)|\b(features|selection|shims|fitting|adjustment|processes|measurements):`)

func TestAUnitHasTheWorstCaseOfTheDesignWithItsSizesFixed(t *testing.T) {
	files, _ := filepath.Glob("../../../services/testdata/cases/*.yaml")
	examples, _ := filepath.Glob("../../../examples/*.yaml")
	compared := 0
	for _, file := range append(files, examples...) {
		data, _ := os.ReadFile(file)
		m, err := model.Read(data)
		if err != nil || changesWithTheDrawing.Match(data) {
			continue
		}
		piece, fixed := measureSome(t, m)
		unit, err := New(m, Options{}).Solve(t.Context(), Unit{Pieces: []*model.Piece{piece}, Quick: true})
		if err != nil {
			t.Fatal(err)
		}
		for id, want := range live.New(fixed, live.Options{}).Results().Requirements {
			if diff := cmp.Diff(worstCases(want), worstCases(unit.Requirements[id]), cmpopts.EquateApprox(0, 1e-6)); diff != "" {
				t.Errorf("%s of %s: %s", id, filepath.Base(file), diff)
			}
			compared++
		}
	}
	if compared < 50 {
		t.Errorf("only %d requirements were compared", compared)
	}
}

func worstCases(r *result.Requirement) map[string]any {
	all := map[string]any{"": ends(r)}
	if r.Worn != nil {
		all["worn"] = ends(r.Worn)
	}
	for name, in := range r.Conditions {
		all["in "+name] = ends(in)
	}
	return all
}
