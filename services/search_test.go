package services_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"tolchain/services/internal/server"
)

func init() {
	topics = append(topics, topic{rows: []row{{"GET /search?q=bearing&project=p", "", "vidtox", 200, nil}}})
}

func searchFor(words string) string { return "GET /api/v1/search?q=" + url.QueryEscape(words) }

// found returns the hits of a request, each as its project and its path.
func (c *client) found(request string) string {
	c.t.Helper()
	var answer struct {
		Hits     []struct{ Project, Path string }
		Complete bool
	}
	until(c.t, "the index catches up", func() bool { return json.Unmarshal([]byte(c.do(request, "").text), &answer) == nil && answer.Complete })
	var hits []string
	for _, h := range answer.Hits {
		hits = append(hits, h.Project+":"+h.Path)
	}
	return strings.Join(hits, " ")
}

func TestSearchFindsThePaperwork(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.do("PUT p/model", plates)
	c.do("PATCH p/model?reason=The+reamer+chatters", resize("a", 200))
	c.do("POST p/threads", `{"entry": "dimensions/a", "text": "Is <b>this</b> ground?"}`)
	c.do("POST p/threads/1/comments", `{"text": "Шлифуем после закалки"}`)
	c.do("POST p/proposals", `{"title": "Thicker plates", "reason": "They buckle"}`)
	c.do("POST p/baselines", `{"name": "Prototype", "note": "For the fair"}`)
	for words, want := range map[string]string{
		"chatter": "p:changes/2", "закалка": "p:threads/1", "buckling": "p:proposals/1", "thicker": "p:proposals/1", "prototype fair": "p:baselines/1",
	} {
		same(t, want, c.found(searchFor(words)))
	}

	c.do("POST p/reasons", `{"revision": 2, "text": "The supplier asked"}`)
	c.do("PUT p/proposals/1/title", `{"title": "Stiffer plates"}`)
	c.do("POST p/rename", `{"from": "dimensions/a", "to": "top"}`)
	for words, want := range map[string]string{"chatter": "", "supplier": "p:changes/2", "thicker": "", "stiffer": "p:proposals/1"} {
		same(t, want, c.found(searchFor(words)))
	}
	hit := c.do(searchFor("ground"), "")
	conformance(t, c)("GET /search", hit)
	same(t, []any{"comment", "dimensions/top", 1.0}, []any{hit.at("hits/0/kind"), hit.at("hits/0/entry"), hit.at("hits/0/number")})
	same(t, "Is <b>this</b> ground?", hit.at("hits/0/excerpt"))
	same(t, []any{15.0, 21.0}, hit.at("hits/0/excerpt_ranges/0"))

	same(t, "p:proposals/1", c.found(searchFor("p")+"&kind=proposal,comment"))
	same(t, "", c.found(searchFor("")))
	for request, field := range map[string]string{
		searchFor(strings.Repeat("я", 201)): "q", searchFor("a") + "&kind=gear": "kind", searchFor("a") + "&limit=201": "limit", searchFor("a") + "&offset=10001": "offset",
	} {
		same(t, field, c.want(400, request, "").at("field"))
	}
}

func TestSearchKeepsToTheCallersProjects(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.do("PUT p/model", plates+"name: Plate stack")
	ann := c.person("ann", "viewer")
	same(t, "p:project", ann.found(searchFor("plate")))
	alone := ann.do(searchFor("plate"), "").text

	c.do("PUT secret/model", plates+"name: Plate")
	same(t, "secret:project p:project", c.found(searchFor("plate")))
	same(t, "p:project", c.found(searchFor("plate")+"&project=p"))
	same(t, alone, ann.do(searchFor("plate"), "").text)
	same(t, ann.do(searchFor("plate")+"&project=none", "").text, ann.do(searchFor("plate")+"&project=secret", "").text)

	c.do("POST secret/archive", "")
	same(t, "p:project secret:project", c.found(searchFor("plate")))
	c.do("DELETE p/members/ann", "")
	same(t, `{"hits":[],"total":0,"kinds":{},"complete":true}`+"\n", ann.do(searchFor("plate"), "").text)
}

func TestTheListOfProjectsFiltersAndSorts(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	ann := c.person("ann", "")
	ann.do("PUT ten/model", strings.Replace(plates, "75 ±2", "75 ±3", 1)+"name: pump 10")
	c.do("PUT nine/model", strings.Replace(plates, "30 ±0.25", "30 ±0.05", 1)+"name: Pump 9")
	c.do("PUT nine/members/ann", `{"role": "viewer"}`)
	ann.do("PUT puller/model", "tolchain: 1\nname: Съёмник")
	ann.do("PUT puller/stage", `{"stage": "production"}`)
	c.do("PUT hidden/model", plates+"name: Pump 1")
	for _, id := range []string{"ten", "nine", "puller"} {
		c.do("GET "+id+"/results", "")
	}
	for query, want := range map[string]string{
		"":                             "puller nine ten of 3",
		"sort=name":                    "nine ten puller of 3",
		"sort=-name&offset=1&limit=1":  "ten of 3",
		"sort=verdict":                 "nine ten puller of 3",
		"sort=-rejects":                "nine ten puller of 3",
		"sort=time":                    "ten nine puller of 3",
		"sort=role":                    "puller ten nine of 3",
		"sort=stage":                   "nine ten puller of 3",
		"q=UMP+1":                      "ten of 1",
		"q=" + url.QueryEscape("съем"): "puller of 1",
		"verdict=fail,none":            "puller nine of 2",
		"stage=design&role=owner":      "ten of 1",
		"offset=7":                     "of 3",
	} {
		list, got := ann.do("GET /api/v1/projects?"+query, ""), ""
		for _, project := range list.at("projects").([]any) {
			got += fmt.Sprint(project.(map[string]any)["id"], " ")
		}
		if got += fmt.Sprint("of ", list.at("total")); got != want {
			t.Errorf("%q lists %q, want %q", query, got, want)
		}
	}
	for _, field := range []string{"sort", "verdict", "stage", "role", "limit"} {
		same(t, field, ann.want(400, "GET /api/v1/projects?"+field+"=-", "").at("field"))
	}
}
