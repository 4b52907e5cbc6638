package serial

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tolchain/model"
	"tolchain/solver/internal/result"
)

func match(t testing.TB, m *model.Model, options MatchOptions) *result.Matching {
	t.Helper()
	found, err := New(m, Options{}).Match(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// goodSets returns every set of some parts that holds, by the full analysis.
func goodSets(t *testing.T, bench *Bench, parts [][]*model.Piece, begun ...*model.Piece) (sets [][]*model.Piece) {
	if len(begun) == len(parts) {
		if mustHold(t, bench, begun...) {
			return [][]*model.Piece{begun}
		}
		return nil
	}
	for _, p := range parts[len(begun)] {
		sets = append(sets, goodSets(t, bench, parts, append(slices.Clone(begun), p)...)...)
	}
	return sets
}

// bestList tries every pick list of some sets.
func bestList(sets [][]*model.Piece, cost func([]*model.Piece) float64) (count int, least float64) {
	if len(sets) == 0 {
		return 0, 0
	}
	first := sets[0][0]
	count, least = bestList(slices.DeleteFunc(slices.Clone(sets), func(set []*model.Piece) bool { return set[0] == first }), cost)
	for _, set := range sets {
		if set[0] != first {
			break
		}
		n, c := bestList(slices.DeleteFunc(slices.Clone(sets), func(other []*model.Piece) bool {
			return slices.ContainsFunc(other, func(p *model.Piece) bool { return slices.Contains(set, p) })
		}), cost)
		if n+1 > count || n+1 == count && c+cost(set) < least {
			count, least = n+1, c+cost(set)
		}
	}
	return count, least
}

// checkList returns the sets of a matching, which must all hold and share no piece.
func checkList(t *testing.T, m *model.Model, found *result.Matching) (sets [][]*model.Piece) {
	t.Helper()
	bench, pieces := New(m, Options{}), map[string]*model.Piece{}
	for _, p := range m.Pieces() {
		pieces[p.Name] = p
	}
	for _, serials := range found.Sets {
		var set []*model.Piece
		for i, serial := range serials {
			if pieces[serial] == nil || pieces[serial].Part != found.Parts[i].Part {
				t.Fatalf("%s is used twice, or in the place of another part", serial)
			}
			set, pieces[serial] = append(set, pieces[serial]), nil
		}
		if sets = append(sets, set); !mustHold(t, bench, set...) {
			t.Errorf("%v does not hold", serials)
		}
	}
	for _, part := range found.Parts {
		near(t, part.Pieces, found.Count+len(part.LeftOver))
	}
	return sets
}

// agreesWithBruteForce compares the count, the rate of random assembly and, if a cost is given, the centring.
func agreesWithBruteForce(t *testing.T, m *model.Model, cost func([]*model.Piece) float64) {
	t.Helper()
	parts, found := byPart(m), match(t, m, MatchOptions{})
	if cost == nil {
		cost = func([]*model.Piece) float64 { return 0 }
	}
	good := goodSets(t, New(m, Options{}), parts)
	count, least := bestList(good, cost)
	if found.Count != count || !found.Exact || found.UpperBound != count {
		t.Errorf("it finds %d of at most %d, and there are %d", found.Count, found.UpperBound, count)
	}
	sum := 0.0
	for _, set := range checkList(t, m, found) {
		sum += cost(set)
	}
	near(t, least, sum)
	near(t, float64(len(good))/math.Pow(float64(len(parts[0])), float64(len(parts)-1)), found.Random)
}

func TestPairsAgreeWithBruteForce(t *testing.T) {
	for _, d := range designs {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(2) {
				agreesWithBruteForce(t, read(t, d.text+batches(seed, 6, d.lots...)), nil)
			}
		})
	}
}

const stack = box + `  ring: {size: 0.1 ±0.05, part: spacer}
  lid: {size: 1 ±0.05, part: cover}
`

var stackLots = []lot{{"bore", "H", 50.2, 0.05, 0}, {"collar", "S", 50, 0.05, 0}, {"ring", "R", 0.1, 0.05, 0}, {"lid", "L", 1, 0.05, 0}}

func TestTheListIsTheLargestAndThenTheBestCentred(t *testing.T) {
	for _, c := range []struct {
		name, requirements string
		parts, pieces      int
		middle             float64
	}{
		{"two parts", "r: {formula: bore - collar, limits: 0.17..0.23}", 2, 7, 0.2},
		{"three parts", "r: {formula: bore - collar - ring, limits: 0.09..0.11}", 3, 5, 0.1},
		{"three parts, nonlinear", "r: {formula: sqrt(bore^2) - collar - ring, limits: 0.09..0.11}", 3, 5, 0.1},
		{"the best centred sets fail, which only their analysis shows",
			"r: {formula: bore - collar - ring, limits: -0.2..0.4}, off: {formula: abs(bore - collar - ring - 0.1) + lid, limits: 0.97..100000, method: statistical}", 3, 3, 0.1},
		{"four parts", "r: {formula: bore - collar - ring - lid, limits: -0.905..-0.895}", 4, 4, -0.9},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(5) {
				m := read(t, stack+"requirements: {"+c.requirements+"}\n"+batches(seed, c.pieces, stackLots[:c.parts]...))
				agreesWithBruteForce(t, m, func(set []*model.Piece) float64 {
					off := set[0].Readings[0].Value - c.middle
					for _, p := range set[1:] {
						off -= p.Readings[0].Value
					}
					return 1e4 * off * off
				})
			}
		})
	}
}

func TestTwoSeparatePairsOfPartsReachTheScarcerOfTheirMatchings(t *testing.T) {
	const play, gap = "play: {formula: bore - collar, limits: 0.21..0.215}", "gap: {formula: lid - ring, limits: 0.88..0.885}"
	m := read(t, stack+"requirements: {"+play+", "+gap+"}\n"+batches(1, 60, stackLots...))
	var counts []int
	for requirement, parts := range map[string][]string{play: {"housing", "shaft"}, gap: {"spacer", "cover"}} {
		alone := "requirements: {" + requirement + "}\n"
		counts = append(counts, match(t, read(t, stack+alone+batches(1, 60, stackLots...)), MatchOptions{Parts: parts}).Count)
	}
	found := match(t, m, MatchOptions{})
	checkList(t, m, found)
	near(t, slices.Min(counts), found.UpperBound)
	if found.Count < found.UpperBound-2 || found.Exact != (found.Count == found.UpperBound) || !found.RandomEstimated {
		t.Errorf("it finds %d of %d, exact: %v", found.Count, found.UpperBound, found.Exact)
	}
	near(t, found, match(t, m, MatchOptions{}))
}

// A sum of three is the same in any pick list that uses all the pieces, so a stock that is off centre cannot all be used.
func TestTheBoundSeesAStockThatIsOffCentre(t *testing.T) {
	m := read(t, stack+"requirements: {r: {formula: bore - collar - ring, limits: 0.13..0.14}}\n"+batches(1, 170, stackLots[:3]...))
	found := match(t, m, MatchOptions{})
	checkList(t, m, found)
	if found.UpperBound > 150 || found.Count > found.UpperBound || float64(found.Count) < 0.9*float64(found.UpperBound) {
		t.Errorf("it finds %d of at most %d", found.Count, found.UpperBound)
	}
}

const small = box + `requirements: {play: {formula: bore - collar, limits: 0.15..0.25}}
measurements:
  housings: {of: bore, serials: [H1, H2, H3], values: [50.24, 50.25, 50.2]}
  shafts: {of: collar, serials: [S1, S2, S3], values: [50.06, 50.07, 50]}
`

func TestConcessionsAndBuildsDecideWhatIsUsed(t *testing.T) {
	for _, c := range []struct {
		name, more string
		sets       [][]string
		undecided  []string
	}{
		{"no concession yet", "", [][]string{{"H1", "S1"}, {"H2", "S2"}, {"H3", "S3"}}, []string{"S1", "S2"}},
		{"use", "concessions: {c: {serial: S1, decision: use, reason: x}}", [][]string{{"H1", "S1"}, {"H2", "S2"}, {"H3", "S3"}}, []string{"S2"}},
		{"use with", "concessions: {c: {serial: S1, decision: use_with, with: [housing.H2], reason: x}}", [][]string{{"H1", "S2"}, {"H2", "S1"}, {"H3", "S3"}}, []string{"S2"}},
		{"rework", "concessions: {c: {serial: S1, decision: rework, reason: x}}", [][]string{{"H2", "S2"}, {"H3", "S3"}}, []string{"S2"}},
		{"scrap", "concessions: {c: {serial: S2, decision: scrap, reason: x}}", [][]string{{"H2", "S1"}, {"H3", "S3"}}, []string{"S1"}},
		{"built", "builds: {G: {serials: [H2, S3]}}", [][]string{{"H1", "S1"}}, []string{"S1"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			found := match(t, read(t, small+c.more), MatchOptions{})
			near(t, c.sets, found.Sets)
			var undecided []string
			for _, u := range found.Units {
				undecided = append(undecided, u.Undecided...)
			}
			near(t, c.undecided, undecided)
		})
	}
}

func TestEachSetHasItsLeastMarginAndItsShim(t *testing.T) {
	found := match(t, read(t, box+`  shim: 0.1 0/-0.01
conditions: {hot: {temperature: 40}}
requirements: {play: {formula: bore - collar - shim, limits: 0.06..0.14, shims: {link: shim, sizes: [0.05, 0.1, 0.15]}}}
measurements: {housings: {of: bore, serials: [H1], values: [50.24]}, shafts: {of: collar, serials: [S1], values: [49.99]}}`), MatchOptions{})
	const growth = 20 * (50.2*20e-6 - 50*10e-6)
	near(t, 0.14-(0.25-0.14+growth), found.Units[0].Margins["play"])
	near(t, 0.15, *found.Units[0].Takes["play"].Size)
}

func TestAStockThatGivesNoChoiceSaysWhy(t *testing.T) {
	for _, c := range []struct {
		name, text string
		options    MatchOptions
		count      int
		warning    string
	}{
		{"no serials", box + "requirements: {r: bore}", MatchOptions{}, 0, "no batch has serials"},
		{"one part", strings.Replace(small, "0.15..0.25", "0.1..0.26", 1), MatchOptions{Parts: []string{"housing"}}, 1, "only housing is matched"},
		{"none free", small + "builds: {a: {serials: [H1]}, b: {serials: [H2]}, c: {serials: [H3]}}", MatchOptions{}, 0, "housing has no free piece"},
		{"fails for every set", strings.Replace(small, "0.15..0.25", "1..2", 1), MatchOptions{}, 0, "play fails with every set"},
		{"fails without them", strings.Replace(small, "requirements: {", "  lid: 1 ±0.1\nrequirements: {top: {formula: lid, limits: 1..2}, ", 1), MatchOptions{}, 0, "top does not hold with parts as made"},
	} {
		t.Run(c.name, func(t *testing.T) {
			found := match(t, read(t, c.text), c.options)
			near(t, []any{c.count, true}, []any{found.Count, found.Exact})
			warns(t, found.Warnings, c.warning)
		})
	}
}

func TestTheOldestPiecesAreThoseMeasuredFirst(t *testing.T) {
	dated := strings.Replace(small, "50.2]}", "50.2], times: [2026-03-03, 2026-03-02, 2026-03-01]}", 1)
	found := match(t, read(t, dated), MatchOptions{Oldest: 2, MaxPieces: 2})
	near(t, [][]string{{"H2", "S1"}}, found.Sets)
	near(t, &result.MatchedPart{Part: "housing", Pieces: 2, LeftOver: []string{"H3"}, Newer: 1}, found.Parts[0])
}

func TestBadOptionsAreRefused(t *testing.T) {
	for want, options := range map[string]MatchOptions{
		"choose from housing and shaft": {Parts: []string{"lid"}}, "chosen twice": {Parts: []string{"shaft", "shaft"}},
		"past the limit of 2": {MaxPieces: 2}, "at least 1": {Oldest: -1},
	} {
		_, err := New(read(t, small), Options{}).Match(t.Context(), options)
		warns(t, []string{fmt.Sprint(err)}, want)
	}
}

func TestACancelledMatchingLeavesTheBenchSound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	bench := New(read(t, small), Options{})
	if _, err := bench.Match(ctx, MatchOptions{}); !errors.Is(err, context.Canceled) {
		t.Fatalf("the error is %v", err)
	}
	if found, err := bench.Match(t.Context(), MatchOptions{}); err != nil || found.Count != 3 {
		t.Error(found, err)
	}
}

func BenchmarkMatch2000Pairs(b *testing.B) {
	for _, d := range designs {
		b.Run(d.name, func(b *testing.B) { benchmarkMatch(b, read(b, d.text+batches(1, 2000, d.lots...))) })
	}
}

func BenchmarkMatch2000Triples(b *testing.B) {
	benchmarkMatch(b, read(b, stack+"requirements: {r: {formula: bore - collar - ring, limits: 0.11..0.12}}\n"+batches(1, 2000, stackLots[:3]...)))
}

func benchmarkMatch(b *testing.B, m *model.Model) {
	for b.Loop() {
		found := match(b, m, MatchOptions{})
		b.ReportMetric(float64(found.Count), "sets")
		b.ReportMetric(float64(found.UpperBound), "bound")
		b.ReportMetric(found.Random, "random")
	}
}
