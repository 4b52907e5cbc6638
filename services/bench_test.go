package services_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"tolchain/examples"
	"tolchain/services/internal/server"
)

// numbered returns a client of a server that has the example with serial numbers as the project units, with some more sections.
func numbered(t *testing.T, sections string) *client {
	t.Helper()
	c := start(t, server.Config{})
	c.with("Content-Type", "application/yaml").do("PUT units/model", string(examples.File("numbered-gearboxes"))+sections)
	return c
}

func closeTo(t *testing.T, want float64, got any) {
	t.Helper()
	if value, ok := got.(float64); !ok || math.Abs(value-want) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
}

const seventh = `"serials": ["H07", "S07", "F07", "R07"]`

func TestTheBench(t *testing.T) {
	t.Parallel()
	c := numbered(t, "concessions: {lost: {serial: R14, decision: scrap, reason: Dropped}}")
	c.do("PATCH units/model", `{"measurements": {"twins": {"of": "bore", "serials": ["X1"], "values": [82]}, "others": {"of": "collar", "serials": ["X1"], "values": [50]}}}`)

	// Each scan gets its own answer.
	tried := c.do("POST units/bench", `{"serials": ["H08", "nothing", "X1", "S01", "R14", "F07", "H07", " F07 "]}`)
	for i, state := range []string{"replaced", "unknown", "ambiguous", "built", "scrapped", "repeated", "taken", "taken"} {
		same(t, state, tried.at(fmt.Sprint("scans/", i, "/state")))
	}
	same(t, "shaft.X1", tried.at("scans/2/choices/1"))
	same(t, "S01 is already in the build GB-1001", tried.at("scans/3/message"))
	same(t, "[shaft rear]", fmt.Sprint(tried.at("missing")))

	// The gap is 82.044 − 50.001 − 14.964 − 14.913 = 2.166, and the gauges add ±0.006.
	tried = c.do("POST units/bench", `{`+seventh+`}`)
	closeTo(t, 2, tried.at("unit/takes/end_play/size"))
	closeTo(t, 0.160, tried.at("unit/requirements/end_play/worst_case/min"))
	closeTo(t, 0.192, tried.at("unit/requirements/end_play/worst_case/max"))
	tried = c.do("POST units/bench", `{`+seventh+`, "closed": {"shim": 2.2}}`)
	same(t, "fail", tried.at("unit/verdict"))
	closeTo(t, 2, tried.at("advice/takes/end_play/size"))

	for _, refused := range []struct {
		status     int
		body, says string
	}{
		{422, `{"serials": []}`, "at least one piece"},
		{422, `{"serials": ["H07", "nothing"]}`, "no measured piece"},
		{422, `{"serials": ["H07", "H08"]}`, "both pieces of housing"},
		{422, `{"serials": ["R14"]}`, "scrapped"},
		{422, `{"serials": ["S11", "F14"]}`, "has no concession"},
		{409, `{"serials": ["H01"]}`, "already in the build"},
		{409, `{` + seventh + `, "id": "b1"}`, "already a build"},
		{409, `{` + seventh + `, "name": "GB-1001"}`, "already the serial"},
		{422, `{` + seventh + `, "id": "7 up"}`, "not an id"},
		{422, `{` + seventh + `, "baseline": 3}`, "baseline"},
		{422, `{` + seventh + `, "closed": {"bore": 82}}`, "no shim"},
		{422, `{` + seventh + `, "measured": {"play": 0.1}}`, "no requirement"},
	} {
		contains(t, c.want(refused.status, "POST units/builds", refused.body).text, refused.says)
	}
	same(t, 2, c.do("GET units/builds", "").revision())

	// A repeat is told the id that was made.
	keyed, unit := c.with("Idempotency-Key", "one"), `{`+seventh+`, "name": "GB/7", "closed": {"shim": 2}}`
	recorded := keyed.do("POST units/builds", unit)
	same(t, recorded.text, keyed.do("POST units/builds", unit).text)
	id := fmt.Sprint(recorded.at("id"))
	same(t, id, c.do("GET units/builds/GB%2F7", "").at("id"))

	c.do("PATCH units/builds/"+id, `{"measured": {"end_play": 0.26, "interference": 0.009}}`)
	c.do("PATCH units/builds/"+id, `{"measured": {"interference": null}}`)
	c.want(422, "PATCH units/builds/"+id, `{"measured": {"play": 1}}`)
	c.want(404, "PATCH units/builds/none", `{}`)
	listed := c.do("GET units/builds?limit=2", "")
	closeTo(t, 7, listed.at("total"))
	same(t, "pass", listed.at("builds/0/verdict"))
	same(t, "fail", listed.at("builds/0/measured_verdict"))
	same(t, nil, listed.at("builds/0/measured/interference"))
	same(t, "GB-1006", listed.at("builds/1/name"))
	same(t, "b3", c.do("GET units/builds?search=s03", "").at("builds/0/id"))
	same(t, "b1", c.do("GET units/builds?offset=6", "").at("builds/0/id"))
	closeTo(t, 6, c.do("GET units/builds?revision=1", "").at("total"))
	c.want(400, "GET units/builds?limit=201", "")

	before, after := c.do("GET units/agreement?revision=1", ""), c.do("GET units/agreement?latest=5", "")
	same(t, false, before.at("requirements/0/scattered"))
	same(t, true, after.at("requirements/0/scattered"))
	closeTo(t, 1, after.at("requirements/0/unexpected"))
	same(t, "b3", after.at("requirements/0/readings/0/build"))

	record := c.do("GET units/builds/"+id+"/record", "").text
	contains(t, record, "No baseline. It is judged by the main line")
	contains(t, record, "outside the predicted worst case")
}

func TestABuildStaysWithItsBaseline(t *testing.T) {
	t.Parallel()
	c := numbered(t, "")
	c.do("POST units/proposals", `{"title": "A thick journal", "reason": "It fits F14"}`)
	c.do("PATCH units/proposals/1/model", `{"concessions": {"thick": {"serial": "S11", "decision": "use_with", "with": ["F14"], "reason": "A <wide> bore"}}}`)
	for _, act := range []string{"submit", "approve", "merge"} {
		c.do("POST units/proposals/1/"+act, `{}`)
	}
	c.do("POST units/baselines", `{"name": "A"}`)
	c.do("POST units/rename", `{"from": "dimensions/journal", "to": "seat"}`)
	c.do("PATCH units/model", `{"requirements": {"interference": {"limits": "0.002..0.015"}}}`)
	c.do("POST units/baselines/1/release", `{}`)

	contains(t, c.want(422, "POST units/builds", `{"serials": ["S11", "F13"]}`).text, "only with F14")
	same(t, "fail", c.do("POST units/bench", `{"serials": ["S11", "F14"], "baseline": 0}`).at("unit/verdict"))
	c.do("POST units/builds", `{"id": "late", "serials": ["S11", "F14"]}`)
	built := c.do("GET units/builds/late", "")
	same(t, "A", built.at("baseline/name"))
	same(t, "pass", built.at("verdict"))
	closeTo(t, 25.018-24.998, built.at("unit/requirements/interference/rss/mean")) // The renamed size is still the piece's.

	record := c.do("GET units/builds/late/record", "").text
	for _, part := range []string{"The released baseline A (revision ", "admin, 20", "0.0190 … 0.0210", "use only with F14", "A &lt;wide&gt; bore", "out by 0.003", "Assembled by"} {
		contains(t, record, part)
	}
	contains(t, c.do("GET units/builds/late/record?lang=ru", "").text, "Сборочный паспорт")
	contains(t, c.do("GET units/builds/late/record?format=pdf", "").text, "%PDF-")
	contains(t, c.do("GET units/report", "").text, "A &lt;wide&gt; bore")
}

func TestResultsHoldTheUnitsWhileTheyAreFew(t *testing.T) {
	t.Parallel()
	c := numbered(t, "")
	few := c.do("GET units/results", "")
	same(t, "pass", few.at("builds/b1/verdict"))
	closeTo(t, 0.003, few.at("nonconforming/S11/sizes/journal/excess"))
	same(t, nil, c.do("GET units/snapshot", "").at("results/builds"))

	var serials []string
	for i := range 2000 {
		serials = append(serials, fmt.Sprintf(`"M%d"`, i))
	}
	c.do("PATCH units/model", `{"measurements": {"many": {"of": "bore", "serials": [`+strings.Join(serials, ",")+`], "values": [`+strings.Repeat("82,", 1999)+`82.01]}}}`)
	many := c.do("GET units/results", "")
	same(t, nil, many.at("builds"))
	contains(t, fmt.Sprint(many.at("units_left_out")), "more than 200 builds or 2000 pieces")
}
