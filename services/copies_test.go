package services_test

import (
	"fmt"
	"strings"
	"testing"

	"tolchain/services/internal/server"
)

func init() {
	topics = append(topics, topic{rows: []row{
		{"POST /projects/{id}/copy", `{"to": "no id"}`, "vidto", 422, nil}, // Each copy needs an id of its own; see the test below.
	}})
}

func TestEveryMemberMayCopyAndOwnsTheCopy(t *testing.T) {
	t.Parallel()
	c, clients := crew(t, "viewer", "inspector", "outsider")
	c.upload("p", "shaft.png", "a drawing")
	c.do("POST p/threads", `{"entry": "project", "text": "x"}`)
	c.do("POST p/proposals", `{"title": "t"}`)
	c.do("POST p/baselines", `{"name": "A", "release": true}`)
	source := c.do("GET p/model", "")
	for _, name := range []string{"viewer", "inspector"} {
		member := clients[name]
		copied := member.do("POST p/copy", fmt.Sprintf(`{"to": %q}`, name))
		same(t, 1, copied.revision())
		same(t, source.text, member.do("GET "+name+"/model", "").text)
		same(t, "a drawing", member.do("GET "+name+"/files/"+hashOf("a drawing"), "").text)
		team := member.do("GET "+name+"/team", "")
		same(t, []any{map[string]any{"name": name, "role": "owner"}}, team.at("members"))
		same(t, []any{[]any{}, []any{}, []any{}}, []any{team.at("baselines"), team.at("proposals"), team.at("threads")})
		same(t, []any{"p", name}, []any{team.at("origin/project"), team.at("origin/author")})
		same(t, source.header.Get("ETag"), fmt.Sprintf(`"%v"`, team.at("origin/revision")))
		member.do("PATCH "+name+"/model", openCollar)
	}
	same(t, source.text, c.do("GET p/model", "").text)
	clients["outsider"].want(404, "POST p/copy", `{"to": "theirs"}`)
	c.want(404, "GET theirs/model", "")

	viewer := clients["viewer"]
	for _, taken := range []string{"p", "viewer", "inspector"} {
		refusal := viewer.want(409, "POST p/copy", fmt.Sprintf(`{"to": %q}`, taken))
		contains(t, refusal.text, "is taken")
	}
	for _, bad := range []string{``, `{"to": "a/b"}`, `{"to": "q", "records": "some"}`, `{"to": "q", "revision": 1, "baseline": 1}`} {
		viewer.want(422, "POST p/copy", bad)
	}
	viewer.want(404, "POST p/copy", `{"to": "q", "baseline": 2}`)
	c.want(404, "GET q/model", "")

	keyed := viewer.with("Idempotency-Key", "once")
	first := keyed.do("POST p/copy", `{"to": "keyed"}`).text
	c.do("POST p/threads", `{"entry": "project", "text": "y"}`)
	same(t, first, keyed.do("POST p/copy", `{"to": "keyed"}`).text)
	keyed.want(422, "POST p/copy", `{"to": "keyed", "records": "none"}`)
}

func TestACopyOfThePast(t *testing.T) {
	t.Parallel()
	c, _ := crew(t)
	c.do("PATCH p/model", `{"document": {"conclusion": "It holds."}}`)
	c.upload("p", "early.png", "early")
	c.do("POST p/baselines", `{"name": "A"}`)
	then := c.do("GET p/model?baseline=1", "").text
	c.do("PATCH p/model", openCollar)
	c.upload("p", "late.png", "late")
	for to, request := range map[string][2]string{
		"a": {"?baseline=1", ""}, "b": {"", `, "baseline": 1`}, "c": {"?revision=3", ""}, "d": {"", `, "revision": 3`},
	} {
		copied := c.do("POST p/copy"+request[0], fmt.Sprintf(`{"to": %q%s}`, to, request[1]))
		same(t, 3.0, copied.at("origin/revision"))
		same(t, to < "c", copied.at("origin/baseline_name") == "A")
		same(t, then, c.do("GET "+to+"/model", "").text)
		c.do("GET "+to+"/files/"+hashOf("early"), "")
		c.want(404, "GET "+to+"/files/"+hashOf("late"), "")
	}
	same(t, "origin.noted", c.do("GET a/history", "").at("changes/0/events/1/type"))

	env := []string{"TOLCHAIN_SERVER=" + c.url, "TOLCHAIN_TOKEN=" + token}
	contains(t, run(t, 0, env, "copy", "e", "--project", "p", "--baseline", "1"), `e: copied from p, baseline "A" (revision 3)`)
	contains(t, run(t, 0, env, "history", "--project", "e"), `copied from p, baseline "A"`)
	run(t, 0, env, "copy", "now", "--project", "p", "--name", "Heavy")
	same(t, "Heavy", c.do("GET now/model", "").at("name"))
	const warning = "The model has changed since this conclusion was written"
	contains(t, c.do("GET now/report", "").text, warning)
	same(t, false, strings.Contains(c.do("GET a/report", "").text, warning))
}

func TestTheRecordsOfACopy(t *testing.T) {
	c, _ := numberedShop(t)
	c.do("POST p/baselines", `{"name": "A"}`)
	c.do("PATCH p/model", `{"builds": {"unit": {"serials": ["S4"], "baseline": 1}}}`)
	for _, records := range []string{"all", "values", "none"} {
		c.do("POST p/copy", fmt.Sprintf(`{"to": %q, "records": %[1]q}`, records))
		m := c.do("GET "+records+"/model", "")
		same(t, records == "all", m.at("builds") != nil)
		same(t, records == "all", m.at("concessions") != nil)
		same(t, records == "all", strings.Contains(m.text, `"serials"`))
		same(t, records != "none", strings.Contains(m.text, `"values"`))
	}
	c.do("PATCH all/model", `{"dimensions": {"collar": "50 ±0.08"}}`)
	c.do("POST all/baselines", `{"name": "Another design"}`)
	same(t, []any{2.0, "unit"}, c.do("GET all/trace?change=2&only=before", "").all("total", "rows/1/build"))
	c.do("POST all/rename", `{"from": "builds/unit", "to": "renamed"}`)
	unit := c.do("GET all/builds/renamed", "").text
	contains(t, unit, "baseline 1 of p, from which this project was copied")
	same(t, false, strings.Contains(unit, "Another design"))
}

func TestACopyKeepsItsSharedPartsWhole(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.do("PUT stock/model", `{"tolchain": 1, "parts": {"ring": {"name": "Ring"}}, "dimensions": {"width": {"size": "5 ±0.1", "part": "ring"}},
		"measurements": {"lot": {"of": "width", "values": [5, 5.01, 4.98]}}}`)
	c.do("POST stock/publications", `{"entry": "parts/ring"}`)
	c.do("PUT p/model", plates)
	c.do("POST p/pins", `{"project": "stock", "item": 1}`)
	c.do("POST p/copy", `{"to": "variant", "records": "none"}`)
	same(t, c.do("GET p/model", "").text, c.do("GET variant/model", "").text)
	contains(t, c.do("GET variant/model", "").text, "4.98")
	same(t, "current", c.do("GET variant/pins", "").at("pins/0/state"))

	c.do("POST stock/copy", `{"to": "more-stock"}`)
	same(t, []any{}, c.do("GET more-stock/publications", "").at("publications"))
}
