package services_test

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"tolchain/services/internal/server"
)

// The tip's height is a post, which is ground and wears, and an arm on a seat that may lie off its place.
const post = `
tolchain: 1
parts: {post: {faces: {A: left, B: right}}}
dimensions:
  height: {size: 50 ±0.06, from: post.A, to: post.B, range: [0.01, 0.3]}
  arm: {size: 20 ±0.06, range: [0.01, 0.3]}
frames:
  seat: {move: [0, 0, height], zone: {type: position, feature: plane, tolerance: 0.06}}
  tip: {parent: seat, move: [30, 0, arm]}
requirements:
  reach: {formula: z(tip), limits: 70 ±0.1}
processes:
  route:
    part: post
    blank: {Z1: {from: A, to: B, tolerance: 1}}
    cuts: {S1: {op: 10, surface: B, datum: A, tolerance: 0.04, min_stock: 0.3}}
service:
  life_hours: 10000
  links: {rub: {dimension: height, per_1000_hours: -0.002 ±0.001}}
`

func TestASpatialChainAsMadeAndWornFromProposalToBackup(t *testing.T) {
	t.Parallel()
	data, other, file := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "backup")
	c := start(t, server.Config{Data: data})
	c.do("PUT p/model", post)
	least := func(results document) (views []float64) {
		for _, view := range []string{"", "made/", "worn/"} {
			views = append(views, math.Round(1e4*results.at("requirements/reach/"+view+"worst_case/min").(float64))/1e4)
		}
		return views
	}
	same(t, []float64{70 - 0.15, 69.89, 69.86}, least(c.do("GET p/results", "")))

	c.do("POST p/proposals", `{"title": "Hold it for the life"}`)
	id := c.do("POST p/proposals/1/allocations", `{"vary": ["dimensions", "zones"], "hold": ["made", "worn"]}`).at("id")
	patch, _ := json.Marshal(c.ended(fmt.Sprint("p/proposals/1/allocations/", id)).at("result/patch"))
	c.do("PATCH p/proposals/1/model", string(patch))
	same(t, []any{"fail", "pass"}, c.do("GET p/proposals/1", "").all("effect/before/verdict", "effect/after/verdict"))
	for _, step := range []string{"submit", "approve", "merge"} {
		c.do("POST p/proposals/1/"+step, `{"reason": "It wears out of its limits"}`)
	}
	c.do("POST p/baselines", `{"name": "Issue A", "release": true}`)
	merged := c.do("GET p/results", "")
	same(t, []any{"pass", 69.9}, []any{merged.at("verdict"), least(merged)[2]}) // the worn view binds
	for _, text := range []string{"Issue A", "Hold it for the life", "as made", "worn", "A spatial chain is"} {
		contains(t, c.do("GET p/report?baseline=1", "").text, text)
	}

	run(t, 0, nil, "backup", "--data", data, file)
	run(t, 0, nil, "restore", "--data", other, file)
	restored := start(t, server.Config{Data: other})
	for _, request := range []string{"GET p/results", "GET p/results?baseline=1", "GET p/team", "GET p/proposals/1/model"} {
		same(t, c.do(request, "").text, restored.awaitStatus(200, request).text)
	}
	restored.want(403, "PATCH p/model", resize("arm", 1))
}
