package solver_test

import (
	"context"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"pgregory.net/rapid"

	"tolchain/model"
	"tolchain/solver"
)

var patience = flag.Duration("patience", 20*time.Millisecond, "how long each odd model is refined; what is left is not looked at")

var tokens = regexp.MustCompile(`[ \[±-](\d+(?:\.\d+)?)|: ([A-Za-z]\w*)`)

// oddModel returns an example in which a few numbers are extreme, or a few names have changed places.
func oddModel(t *rapid.T, files []string) *model.Model {
	data, _ := os.ReadFile(rapid.SampledFrom(files).Draw(t, "example"))
	m, _ := model.Read(data)
	for range 12 {
		found := tokens.FindAllSubmatchIndex(data, -1)
		at, other := rapid.SampledFrom(found).Draw(t, "at"), rapid.SampledFrom(found).Draw(t, "other")
		with := rapid.SampledFrom([]string{"0", "0", "1", "90", "180", "0.000000001", "999999999"}).Draw(t, "number")
		if at[2] < 0 && other[4] >= 0 {
			at, with = at[2:], string(data[other[4]:other[5]])
		} else if at[2] < 0 {
			continue
		}
		odd := []byte(string(data[:at[2]]) + with + string(data[at[3]:]))
		if next, err := model.Read(odd); err == nil && rapid.IntRange(0, 2).Draw(t, "keep") == 0 {
			m, data = next, odd
		}
	}
	t.Logf("%s", data)
	return m
}

func TestOddModelsGiveResultsThatCanBeWritten(t *testing.T) {
	files, _ := filepath.Glob("../examples/*.yaml")
	rapid.Check(t, func(rt *rapid.T) {
		m := oddModel(rt, files)
		within := func(solve func(context.Context) (any, error)) {
			ctx, cancel := context.WithTimeout(t.Context(), *patience)
			defer cancel()
			if answer, err := solve(ctx); err == nil {
				if _, err := json.Marshal(answer); err != nil {
					rt.Fatalf("%v", err)
				}
			}
		}
		within(func(ctx context.Context) (any, error) {
			live := solver.NewLive(m, solver.Options{})
			_ = live.Refine(ctx, func() {})
			return live.Results(), nil
		})
		within(func(ctx context.Context) (any, error) {
			return solver.Allocate(ctx, m, solver.AllocateOptions{Vary: []string{solver.Dimensions, solver.Zones, solver.Operations, solver.WearRates}, Snap: true})
		})
		within(func(ctx context.Context) (any, error) {
			return solver.Centre(ctx, m, m.IDs("requirements")[0], solver.Options{})
		})
		within(func(ctx context.Context) (any, error) { return solver.ChooseDatums(ctx, m, "route", solver.LeastCost) })
	})
}
