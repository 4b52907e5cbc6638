package services_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tolchain/services/internal/gateway"
)

// guestRows is this test's own list of what is open to a guest, with the status of each answer in the project of shareGearbox.
var guestRows = map[string]int{
	"GET /session": 200, "DELETE /session": 204, "PUT /password": 422, "GET /credentials": 200, "DELETE /credentials/{credential}": 404, "GET /shared": 200,

	"GET /projects/{id}/invitation": 200, "POST /projects/{id}/threads": 422, "POST /projects/{id}/threads/{number}/comments": 422,

	"GET /projects/{id}/model": 200, "GET /projects/{id}/results": 200, "GET /projects/{id}/snapshot": 200, "GET /projects/{id}/batches/{batch}": 200,
	"GET /projects/{id}/report": 200, "GET /projects/{id}/workbook": 200, "GET /projects/{id}/operations": 200,
	"GET /projects/{id}/assembly": 200, "GET /projects/{id}/stack/{direction}": 200, "GET /projects/{id}/geometry": 200,
	"GET /projects/{id}/centre/{requirement}": 200, "GET /projects/{id}/ways/{requirement}": 200, "GET /projects/{id}/samples/{requirement}": 200,
	"GET /projects/{id}/datums/{process}": 200, "GET /projects/{id}/intervals": 422,

	"GET /projects/{id}/files/{file}": 200, "POST /projects/{id}/files/{file}/reading": 200, "GET /projects/{id}/files/{file}/reading": 200,
	"GET /projects/{id}/files/{file}/scene": 409,
}

var wildcard = regexp.MustCompile(`\{\w+\}`)

// guestRequest returns a request for a route, in the project of shareGearbox.
func guestRequest(route string) string {
	known := strings.NewReplacer(" ", " /api/v1", "{id}", "p", "{requirement}", "end_play", "{process}", "route", "{direction}", "x",
		"{batch}", "m", "{file}", hashOf(sharedDrawing))
	return wildcard.ReplaceAllString(known.Replace(route), "1") + "?samples=10"
}

func TestEveryRouteAgainstAGuest(t *testing.T) {
	notIfShort(t)
	t.Parallel()
	c, guest := shareGearbox(t)
	colleague := c.person("colleague", "")
	c.do("POST p/guests", `{"name": "colleague", "existing": true, "baseline": 2}`)
	before, conforms := c.do("GET p/team", "").revision(), conformance(t, c)
	routes := slices.DeleteFunc(gateway.Routes(), func(route string) bool { return route == "DELETE /session" })
	opened := 0
	for _, route := range append(routes, "DELETE /session") {
		request, inProject := guestRequest(route), strings.Contains(route, " /projects/{id}")
		if status, open := guestRows[route]; open {
			opened++
			conforms(route, guest.want(status, request, ""))
			colleague.want(status, request, "")
			continue
		}
		contains(t, guest.want(403, request, "").text, "guest.closed")
		if inProject { // A guest who has an ordinary account is a non-member here.
			contains(t, colleague.want(404, request, plates).text, "app.no_project")
		}
	}
	same(t, len(guestRows), opened)
	same(t, before, c.do("GET p/team", "").revision())
}

func TestAGuestSeesNothingButTheirBaseline(t *testing.T) {
	notIfShort(t)
	t.Parallel()
	c, guest := shareGearbox(t)
	guest.do("POST p/threads", `{"entry": "dimensions/collar", "text": "Why so tight?"}`)
	steady := []string{"GET p/model", "GET p/results", "GET p/snapshot", "GET p/invitation", "GET /api/v1/shared", "GET p/stack/x", "GET p/batches/m"}
	before := map[string]string{}
	for _, request := range steady {
		before[request] = guest.do(request, "").text
	}
	same(t, c.do("GET p/snapshot?baseline=2", "").text, before["GET p/snapshot"])

	later := c.upload("p", secret+".png", "a drawing of the "+secret)
	c.upload("p", secret+".pdf", sharedDrawing)
	c.do("PATCH p/model?reason="+secret, strings.ReplaceAll(`{"name": "WORD", "dimensions": {"bore": {"size": "81 ±0.1", "name": "WORD"}},
		"document": {"conclusion": "WORD"}, "measurements": {"m": {"note": "WORD"}},
		"drawings": {"sheet": {"file": "`+hashOf("a drawing of the "+secret)+`"}}}`, "WORD", secret))
	c.do("POST p/rename", `{"from": "dimensions/collar", "to": "`+secret+`"}`)
	c.do("POST p/threads", `{"entry": "dimensions/`+secret+`", "text": "`+secret+`"}`)
	c.do("POST p/baselines", `{"name": "Later `+secret+`", "release": true, "waiver": "`+secret+`"}`)
	c.guest("Rival "+secret, 3).do("POST p/threads", `{"entry": "project", "text": "`+secret+`"}`)
	newest := c.do("GET p/snapshot", "")
	contains(t, readable(t, c.do("GET p/workbook", "")), secret)

	for _, request := range steady {
		same(t, before[request], guest.do(request, "").text)
	}
	guest.want(404, later, "")
	guest.want(404, "GET p/files/"+hashOf(secret), "")
	exact := fmt.Sprintf("&baseline=3&revision=%d&hash=%s", newest.revision(), newest.at("hash"))
	for route, status := range guestRows {
		for _, query := range []string{exact, "&revision=1"} {
			if !strings.HasPrefix(route, "GET ") {
				continue
			}
			answer := guest.want(status, guestRequest(route)+query, "")
			if text := fmt.Sprint(answer.header, readable(t, answer)); strings.Contains(text, secret) {
				t.Errorf("%s%s shows what is not in the baseline", route, query)
			}
			if revision := answer.revision(); status == 200 && revision != 0 {
				same(t, guest.do("GET p/snapshot", "").revision(), revision)
			}
		}
	}
}
