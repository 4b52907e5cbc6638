package services_test

import (
	"strings"
	"testing"

	"tolchain/services/internal/server"
)

func TestALeanSnapshotLeavesOutWhatGrowsWithEachPiece(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.do("PUT p/model", gearboxWith(t, 1200, 50))
	c.do("POST p/baselines", `{"name": "A"}`)
	c.do("POST p/proposals", `{"title": "Wider"}`)
	c.do("PATCH p/model", `{"measurements": {"bore_000000": {"times": null}}}`)
	paths := []string{"model/builds/unit000049/date", "model/measurements/bore_000200/serials/0", "model/measurements/bore_000200/serials/$count"}
	whole := c.watch("p/live").next("snapshot", 0)
	same(t, []any{"2026-03-31", "h000200", nil}, whole.all(paths...))
	same(t, []any{"2026-03-31", "h000200", nil}, c.do("GET p/snapshot", "").all(paths...))
	for name, lean := range map[string]document{
		"socket":   c.watch("p/live?lean=true").next("snapshot", 0),
		"proposal": c.watch("p/proposals/1/live?lean=true").next("snapshot", 0),
		"past":     c.do("GET p/snapshot?lean=true&revision=1", ""),
		"baseline": c.do("GET p/snapshot?lean=true&baseline=1", ""),
	} {
		same(t, []any{name, nil, nil, 200.0}, append([]any{name}, lean.all(paths...)...))
		same(t, []any{name, false}, []any{name, strings.Contains(lean.text, "unit0")})
	}
	same(t, []any{"h000199", nil}, c.do("GET p/batches/bore_000000", "").all("batch/serials/199", "batch/times"))
	same(t, "2026-01-01 00:00", c.do("GET p/batches/bore_000000?baseline=1", "").at("batch/times/0"))
	same(t, "gateway.no_batch", c.want(404, "GET p/batches/other", "").at("detail_coded/code"))
	same(t, "gateway.lean_not_boolean", c.want(400, "GET p/snapshot?lean=very", "").at("detail_coded/code"))
}

func TestLongStatisticsFollowTheFirstResultsOfAnEdit(t *testing.T) {
	t.Parallel()
	c, batches := start(t, server.Config{}), object{}
	for i := range 30 {
		batches[serialOf("batch", i)] = object{"of": "a", "count": 50, "mean": 15, "deviation": 0.02}
	}
	c.do("PUT p/model", plates)
	c.do("PATCH p/model", asJSON(t, object{"measurements": batches}))
	same(t, 1.6666667, c.do("GET p/results", "").at("measurements/a/batches/29/pp"))
	live := c.watch("p/live")
	live.next("ready", 0)
	first := live.next("results", c.do("PATCH p/model", resize("a", 60)).revision())
	same(t, []any{true, nil, "pass"}, first.all("refining", "measurements", "requirements/height/verdict"))
	same(t, 1.0, live.next("results", 0).at("measurements/a/batches/29/pp"))
	same(t, 1.0, c.do("GET p/results", "").at("measurements/a/batches/0/pp"))
}
