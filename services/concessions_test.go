package services_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"tolchain/services/internal/server"
)

const numberedStock = `tolchain: 1
dimensions:
  bore: {size: 50.2 ±0.05, part: housing}
  collar: {size: 50 ±0.05, part: shaft}
  washer: 0.1 ±0.03
requirements:
  play: {formula: bore - collar - washer, limits: 0.05..0.15}
measurements:
  housings: {of: bore, serials: [H1, H2, H3, H4], values: [50.16, 50.21, 50.25, 50.19]}
  shafts: {of: collar, serials: [S1, S2, S3, S4], values: [50.01, 50.04, 50.06, 50.07]}
builds:
  G1: {serials: [H2, S2]}
concessions:
  C1: {serial: S4, decision: use, reason: It came with the file, sizes: {collar: 50.07}}
`

// numberedShop returns the owner of a project that has pieces, and a member of each of some roles.
func numberedShop(t *testing.T, roles ...string) (*client, map[string]*client) {
	t.Parallel()
	c, people := start(t, server.Config{}), map[string]*client{}
	c.do("PUT p/model", numberedStock)
	for _, role := range roles {
		people[role] = c.person(role, role)
	}
	return c, people
}

func (c *client) approveAndMerge(proposal any) {
	c.t.Helper()
	c.do(fmt.Sprint("POST p/proposals/", proposal, "/approve"), `{"reason": "Agreed"}`)
	c.do(fmt.Sprint("POST p/proposals/", proposal, "/merge"), "")
}

func TestAConcessionFromATrialToTheHistory(t *testing.T) {
	c, people := numberedShop(t, "inspector", "designer", "viewer")
	inspector, designer := people["inspector"], people["designer"]
	released := c.do("POST p/baselines", `{"name": "A", "release": true}`).revision()

	const trial = `"serial": "S9", "size": "collar", "over": 0.01`
	tried := people["viewer"].do("POST p/assessments", "{"+trial+"}")
	same(t, []any{50.06, "fail", []any{"H3"}, "collar"}, tried.all("sizes/collar/value", "requirements/play/verdict", "rescued_by", "unrecorded"))
	same(t, released, c.do("GET p/pieces", "").revision())

	const request = "{" + trial + `, "decision": "use_with", "with": ["H3"], "reason": "H3 is deep"}`
	people["viewer"].want(403, "POST p/concessions", request)
	for range 2 {
		same(t, []any{1.0, float64(released + 1)}, inspector.with("Idempotency-Key", "once").do("POST p/concessions", request).all("number", "revision"))
	}
	contains(t, inspector.want(409, "POST p/concessions", request).text, "proposal 1 already asks")
	same(t, []any{50.06, true, nil}, c.do("GET p/pieces/S9", "").all("readings/0/value", "undecided", "concession"))
	same(t, []any{"submitted", []any{"design"}, 1.0}, designer.do("GET p/proposals/1", "").all("state", "awaited", "event_count"))
	same(t, []any{50.06, 1.0, nil}, designer.do("GET p/proposals/1/concessions", "").all("concessions/0/sizes/collar", "concessions/0/assessment/rescuers", "concessions/0/failing"))

	inspector.want(403, "PATCH p/proposals/1/model", `{"dimensions": {"collar": "50 ±0.1"}}`)
	inspector.want(403, "POST p/proposals/1/approve", "")
	designer.want(409, "POST p/proposals/1/merge", "")
	designer.approveAndMerge(1)
	same(t, []any{"C1_2", "H3 is deep", "inspector", "designer", "Agreed", nil}, c.do("GET p/pieces/shaft.S9", "").all(
		"concession", "concessions/0/reason", "concessions/0/author", "concessions/0/approvals/0/author", "concessions/0/approvals/0/text", "undecided"))
}

func TestAConcessionReachesTheMainLineOnlyThroughAProposal(t *testing.T) {
	c, people := numberedShop(t, "designer")
	for _, patch := range []string{`{"C2": {"serial": "S3", "decision": "use", "reason": "r"}}`, `{"C1": {"decision": "scrap"}}`, `{"C1": null}`} {
		contains(t, c.want(403, "PATCH p/model", `{"concessions": `+patch+"}").text, "only through an approved proposal")
	}
	c.do("PUT p/model", strings.Replace(numberedStock, "0.1 ±0.03", "0.1 ±0.02", 1))

	// A designer may not record a value, so it goes into the proposal and awaits the approval of its area too.
	people["designer"].do("POST p/concessions", `{"serial": "S8", "size": "collar", "value": 50.2, "decision": "scrap", "reason": "Far out"}`)
	same(t, []any{"design", "quality"}, c.do("GET p/proposals/1", "").at("awaited"))
	c.want(404, "GET p/pieces/S8", "")
	c.approveAndMerge(1)
	c.want(403, "POST p/revert", fmt.Sprintf(`{"revision": %d}`, c.do("GET p/pieces", "").revision()))

	c.do("POST p/rename", `{"from": "parts/shaft", "to": "spindle"}`)
	c.do("POST p/rename", `{"from": "concessions/C1_2", "to": "far"}`)
	renamed := c.do("POST p/rename", `{"from": "dimensions/collar", "to": "span"}`).revision()
	same(t, []any{"far", 50.2, 1.0}, c.do("GET p/pieces/spindle.S8", "").all("concession", "concessions/0/sizes/span", "concessions/0/proposal"))
	same(t, "spindle.S8", c.do("GET p/team", "").at("proposals/0/piece"))
	c.do("POST p/revert", fmt.Sprintf(`{"revision": %d}`, renamed))
}

func TestConcessionsThatAreAskedAtOnceAllMergeAndSuggestATolerance(t *testing.T) {
	c, people := numberedShop(t, "inspector")
	inspector := people["inspector"]
	var asking sync.WaitGroup
	numbers := make([]float64, 4)
	for i := range numbers {
		asking.Go(func() {
			answer, _ := inspector.try("POST p/concessions", fmt.Sprintf(`{"serial": "N%d", "size": "collar", "over": 0.03, "decision": "use", "reason": "r"}`, i))
			numbers[i], _ = answer.at("number").(float64)
		})
	}
	asking.Wait()
	same(t, []float64{1, 2, 3, 4}, slices.Sorted(slices.Values(numbers)))
	inspector.do("POST p/proposals/4/withdraw", "")
	for _, number := range []int{3, 1, 2} {
		c.approveAndMerge(number)
	}
	same(t, []any{4.0, "50 +0.08/-0.05"}, c.do("GET p/widenings", "").all("widenings/0/count", "widenings/0/suggested"))
	same(t, "requirements/play", c.do("GET p/widenings/collar", "").at("effect/moved/0/path"))
	inspector.want(403, "POST p/widenings/collar", "")
	same(t, 5.0, c.do("POST p/widenings/collar", "").at("number"))
	inspector.want(403, "POST p/proposals/5/withdraw", "")
	same(t, "50 +0.08/-0.05", c.do("GET p/proposals/5", "").at("events/0/new"))
}

func TestAConcessionIsRefusedOnAValueThatHasChanged(t *testing.T) {
	c, _ := numberedShop(t)
	c.do("PATCH p/model", `{"measurements": {"again": {"of": "collar", "serials": ["S3"], "values": [50.09]}}}`)
	contains(t, c.want(409, "POST p/concessions?revision=1", `{"serial": "S3", "decision": "use", "reason": "r"}`).text, "have changed since you saw them")
	same(t, "reason", c.want(422, "POST p/concessions", `{"serial": "S3", "decision": "use", "reason": " "}`).at("field"))
	same(t, []any{}, c.do("GET p/team", "").at("proposals"))
}

func TestAChangeOfToleranceIsTracedThroughARename(t *testing.T) {
	c, _ := numberedShop(t)
	c.do("POST p/baselines", `{"name": "A"}`)
	changed := c.do("PATCH p/model", `{"dimensions": {"collar": {"size": "50 ±0.03"}}}`).revision()
	c.do("PATCH p/model", `{"builds": {"G2": {"serials": ["H1", "S1"]}, "G3": {"serials": ["H3"], "baseline": 1}}}`)
	c.do("POST p/rename", `{"from": "dimensions/collar", "to": "span"}`)
	c.do("POST p/rename", `{"from": "builds/G1", "to": "first"}`)
	c.do("POST p/baselines", `{"name": "B"}`)
	trace := c.do(fmt.Sprint("GET p/trace?dimension=span&change=", changed), "")
	same(t, []any{"first", "before", "old", "after", "both", "before", "unmeasured"},
		trace.all("rows/0/build", "rows/0/when", "rows/0/within", "rows/1/when", "rows/1/within", "rows/2/when", "rows/2/within"))
	same(t, []any{1.0, "G2"}, c.do("GET p/trace?from_baseline=1&to_baseline=2&only=between", "").all("total", "rows/0/build"))
	contains(t, c.do("GET p/trace/sheet?batch=shafts&format=csv", "").text, "first,,,shaft,S2,span,50.04,shafts,built")
	c.want(400, "GET p/trace", "")
	c.want(422, "GET p/trace?change=1&dimension=span", "")
	c.want(422, "GET p/trace/sheet?batch=shafts&format=doc", "")
}
