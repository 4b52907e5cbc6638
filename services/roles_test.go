package services_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"tolchain/examples"
	"tolchain/services/internal/gateway"
	"tolchain/services/internal/server"
)

var people = []string{"viewer", "inspector", "designer", "technologist", "owner", "outsider", "stranger"}

const (
	openCollar = `{"dimensions": {"collar": "50 ±0.08"}}`
	sheet      = "Name,Nominal,Tol\nbore,40,0.1\ngear,-39,0.1"
	datumA     = `{"processes": {"route": {"cuts": {"S5": {"datum": "A"}}}}}`
)

// storesNothing matches the routes after which the next role can have the same project.
var storesNothing = regexp.MustCompile(`^GET |/(preview|sheets|inspections|compare|assessments|bench)$`)

// crew starts a server with the gearbox as the project p, and one person in each role.
func crew(t *testing.T, roles ...string) (*client, map[string]*client) {
	c := start(t, server.Config{})
	c.do("PUT p/model", strings.Split(string(examples.File("gearbox")), "service:")[0])
	clients := map[string]*client{"stranger": c.with("Authorization", "")}
	for _, name := range roles {
		clients[name] = c.person(name, strings.TrimPrefix(name, "outsider"))
	}
	return c, clients
}

// A row says who may take one route.
type row struct {
	route, body string
	allowed     string   // the first letters of the roles, with x for the outsider
	status      int      // for those
	setup       []string // done by the admin
}

// A topic holds the rows that the test file of one feature adds.
type topic struct {
	rows   []row
	bodies map[string]string // of the steps of their setups
	values []string          // pairs of a wildcard in their routes and what stands for it
}

var topics []topic

// It also holds each answer to the OpenAPI description.
func TestEveryRouteAgainstEveryRole(t *testing.T) {
	notIfShort(t)
	t.Parallel()
	c, clients := crew(t, people[:6]...)
	c.person("spare", "")
	file := c.do("GET p/model?format=yaml", "").text
	wider := strings.Replace(file, "100 ±0.2", "100 ±0.3", 1)
	const P, B = "/projects/{id}", "/projects/{id}/proposals/{proposal}"
	open, submit, approve := "POST p/proposals", "POST p/proposals/1/submit", "POST p/proposals/1/approve"
	const upload, drawing = "POST p/files?name=a", "a drawing"
	const measure, concede, build, batch = "POST p/readings", "POST p/concessions", "POST p/builds", "PATCH p/model?reason=batch"
	bodies := map[string]string{
		open: `{"title": "t", "reason": "r"}`, "PATCH p/proposals/1/model": openCollar, "PATCH p/model": openCollar,
		"POST p/baselines": `{"name": "A"}`, "POST p/threads": `{"entry": "project", "text": "x"}`, upload: drawing,
		measure: postOf(readingOf("1", "collar", 50.08), readingOf("2", "collar", 50)), concede: `{"serial": "1", "decision": "use", "reason": "r"}`,
		build: `{"id": "u", "serials": ["2"]}`, batch: `{"measurements": {"m": {"of": "bore", "values": [80.3]}}}`,
	}
	draft := []string{open, "PATCH p/proposals/1/model"}
	rows := []row{
		{"GET /session", "", "vidtox", 200, nil},
		{"PUT /password", "{}", "vidtox", 422, nil},
		{"GET /credentials", "", "vidtox", 200, nil},
		{"POST /credentials", `{"label": "x"}`, "vidtox", 200, nil},
		{"DELETE /credentials/{credential}", "", "vidtox", 404, nil},
		{"GET /accounts", "", "vidtox", 200, nil},
		{"PATCH /accounts/{name}", `{"disabled": true}`, "", 0, nil},
		{"POST /accounts/{name}/reset", "", "", 0, nil},
		{"POST /invitations", "", "", 0, nil},
		{"GET /examples", "", "vidtox", 200, nil},
		{"GET /examples/{name}", "", "vidtox", 404, nil},
		{"GET /projects", "", "vidtox", 200, nil},
		{"POST /sheets", sheet, "vidtox", 200, nil},
		{"GET /needs?project=none", "", "vidtox", 200, nil},
		{"PUT " + P + "/model", wider, "do", 200, nil},
		{"PUT " + P + "/model?base=1", strings.Replace(file, "tolerance: 0.08", "tolerance: 0.07", 1), "to", 200, nil},
		{"PUT " + P + "/model", strings.Replace(wider, "tolerance: 0.08", "tolerance: 0.07", 1), "o", 200, nil},
		{"PATCH " + P + "/model", openCollar, "do", 200, nil},
		{"PATCH " + P + "/model", datumA, "to", 200, nil},
		{"PATCH " + P + "/model", `{"dimensions": {"bore": {"cost": {"b": 2}}}}`, "to", 200, nil},
		{"PATCH " + P + "/model", `{"dimensions": {"new": {"size": "1", "cost": {"b": 2}}}}`, "o", 200, nil},
		{"PATCH " + P + "/model", `{"measurements": {"m": {"of": "bore", "values": [80]}}}`, "ito", 200, nil},
		{"PATCH " + P + "/model", `{"builds": {"u": {"serials": ["housing.1"]}}}`, "ito", 200, nil},
		{"POST " + P + "/readings", `{"readings": [{"serial": "1", "size": "bore", "value": 80.3}]}`, "ito", 200, nil},
		{"PATCH " + P + "/model", `{"parts": {"housing": {"faces": {"left": "right"}}}}`, "dto", 200, nil},
		{"POST " + P + "/rename", `{"from": "dimensions/bore", "to": "b"}`, "do", 200, nil},
		{"POST " + P + "/rename", `{"from": "processes/route", "to": "b"}`, "to", 200, nil},
		{"POST " + P + "/revert", `{"revision": 2}`, "do", 200, []string{"PATCH p/model"}},
		{"PUT " + B + "/model", wider, "dto", 200, draft},
		{"PATCH " + B + "/model", datumA, "dto", 200, draft},
		{"POST " + B + "/rename", `{"from": "dimensions/bore", "to": "b"}`, "dto", 200, draft},
		{"POST " + B + "/revert", `{"revision": 2}`, "dto", 200, draft},
		{"GET " + P + "/team", "", "vidto", 200, nil},
		{"PUT " + P + "/members/{name}", `{"role": "viewer"}`, "o", 200, nil},
		{"DELETE " + P + "/members/{name}", "", "o", 200, nil},
		{"PUT " + P + "/stage", `{"stage": "production"}`, "dto", 200, nil},
		{"PUT " + P + "/approval", `{"independent": "always"}`, "o", 200, nil},
		{"POST " + P + "/archive", "", "o", 200, nil},
		{"POST " + P + "/unarchive", "", "o", 200, nil},
		{"POST " + P + "/reasons", `{"revision": 1, "text": "x"}`, "idto", 422, nil},
		{"PUT " + B + "/title", `{"title": "x"}`, "dto", 200, draft},
		{"POST " + P + "/baselines", `{"name": "A"}`, "dto", 200, nil},
		{"POST " + P + "/baselines", `{"name": "A", "release": true}`, "do", 200, nil},
		{"POST " + P + "/baselines/{number}/release", "", "do", 200, []string{"POST p/baselines"}},
		{"POST " + P + "/threads", bodies["POST p/threads"], "vidto", 200, nil},
		{"POST " + P + "/threads/{number}/comments", `{"text": "x"}`, "vidto", 200, []string{"POST p/threads"}},
		{"POST " + P + "/threads/{number}/resolve", "", "vidto", 200, []string{"POST p/threads"}},
		{"POST " + P + "/threads/{number}/reopen", "", "vidto", 200, []string{"POST p/threads"}},
		{"POST " + P + "/proposals", bodies[open], "dto", 200, nil},
		{"GET " + B, "", "vidto", 200, draft},
		{"POST " + B + "/update", "", "dto", 200, draft},
		{"POST " + B + "/submit", "", "dto", 200, draft},
		{"POST " + B + "/withdraw", "", "o", 200, draft},
		{"POST " + B + "/approve", "", "do", 200, append(draft, submit)},
		{"POST " + B + "/decline", `{"reason": "no"}`, "do", 200, append(draft, submit)},
		{"POST " + B + "/merge", "", "dto", 200, append(draft, submit, approve)},
	}
	measured, built := []string{measure}, []string{measure, build}
	rows = append(rows, []row{
		{"GET " + P + "/pieces", "", "vidto", 200, measured},
		{"GET " + P + "/pieces/{serial}", "", "vidto", 200, measured},
		{"POST " + P + "/assessments", `{"serial": "1"}`, "vidto", 200, measured},
		{"GET " + P + "/trace?serial=1", "", "vidto", 200, measured},
		{"GET " + P + "/trace/sheet?serial=1&format=csv", "", "vidto", 200, measured},
		{"GET " + P + "/widenings", "", "vidto", 200, measured},
		{"GET " + P + "/widenings/{dimension}", "", "vidto", 422, measured}, // No size has had enough concessions.
		{"POST " + P + "/widenings/{dimension}", "", "dto", 422, measured},
		{"POST " + P + "/concessions", bodies[concede], "idto", 200, measured},
		{"GET " + B + "/concessions", "", "vidto", 200, []string{measure, concede}},
		{"GET " + P + "/batches/{batch}", "", "vidto", 200, []string{batch}},
		{"GET " + B + "/batches/{batch}", "", "vidto", 200, []string{batch, open}},
		{"GET " + P + "/matching/stock", "", "vidto", 200, measured},
		{"GET " + P + "/matching", "", "vidto", 200, measured},
		{"POST " + P + "/bench", `{"serials": ["2"]}`, "vidto", 200, measured},
		{"POST " + P + "/builds", bodies[build], "ito", 200, measured},
		{"GET " + P + "/builds", "", "vidto", 200, built},
		{"GET " + P + "/builds/{build}", "", "vidto", 200, built},
		{"GET " + P + "/builds/{build}/record", "", "vidto", 200, built},
		{"GET " + P + "/agreement", "", "vidto", 200, built},
		{"PATCH " + P + "/builds/{build}", `{"measured": {"end_play": 0.4}}`, "ito", 200, built},
	}...)
	for line, setup := range map[string][]string{P: nil, B: draft} {
		for _, read := range []string{
			"model", "results", "snapshot", "history", "effects?of=1", "trend/{requirement}", "compare?from=1", "centre/{requirement}", "ways/{requirement}",
			"assembly", "stack/{direction}", "geometry", "datums/{process}", "samples/{requirement}?samples=10", "report", "workbook?lang=ru", "operations",
		} {
			rows = append(rows, row{"GET " + line + "/" + read, "", "vidto", 200, setup})
		}
		rows = append(rows, row{"GET " + line + "/intervals", "", "vidto", 422, setup}) // This model has no service life.
		rows = append(rows, row{"GET " + line + "/live", "", "vidto", 101, setup}, row{"POST " + line + "/preview", "{}", "vidto", 200, setup},
			row{"POST " + line + "/sheets", sheet, "vidto", 200, setup}, row{"POST " + line + "/inspections", "bore\n80.3\n80.4", "vidto", 200, setup},
			row{"POST " + line + "/compare", plates, "vidto", 200, setup},
			row{"POST " + line + "/allocations", `{"vary": ["prices"]}`, "dto", 422, setup},
			row{"GET " + line + "/allocations/{job}", "", "vidto", 404, setup}, row{"DELETE " + line + "/allocations/{job}", "", "dto", 404, setup})
		uploaded := append(slices.Clone(setup), upload)
		rows = append(rows, row{"POST " + line + "/files?name=a", drawing, "dto", 200, setup},
			row{"GET " + line + "/files", "", "vidto", 200, uploaded}, row{"GET " + line + "/files/{file}", "", "vidto", 200, uploaded},
			row{"POST " + line + "/files/{file}/reading", "", "vidto", 200, uploaded}, row{"GET " + line + "/files/{file}/reading", "", "vidto", 200, uploaded},
			row{"DELETE " + line + "/files/{file}/reading", "", "dto", 200, uploaded}, row{"GET " + line + "/files/{file}/scene", "", "vidto", 409, uploaded},
			row{"POST " + line + "/files/{file}/stack", "", "vidto", 409, uploaded}, row{"POST " + line + "/files/{file}/parts", "", "vidto", 409, uploaded},
			row{"POST " + line + "/files/{file}/revision", "", "vidto", 404, uploaded})
	}
	var values []string
	for _, more := range topics {
		rows, values = append(rows, more.rows...), append(values, more.values...)
		maps.Copy(bodies, more.bodies)
	}
	rows = append(rows, row{"DELETE /session", "", "vidtox", 204, nil})

	untested, projects, conforms := gateway.Routes(), 0, conformance(t, c)
	var id string // of a project that is as the setup of the row before has left it
	var setup []string
	for _, r := range rows {
		untested = slices.DeleteFunc(untested, func(route string) bool { return route == strings.Split(r.route, "?")[0] })
		if !slices.Equal(setup, r.setup) || !strings.Contains(r.route, P) {
			id, setup = "", r.setup
		}
		for i, name := range people {
			if id == "" && strings.Contains(r.route, P) { // a fresh project, once the last has been written to
				projects++
				id = fmt.Sprint("p", projects)
				c.do("PUT "+id+"/model", file)
				for _, step := range r.setup {
					c.do(strings.Replace(step, " p/", " "+id+"/", 1), bodies[step])
				}
				for _, role := range people[:5] {
					c.do("PUT "+id+"/members/"+role, fmt.Sprintf(`{"role": %q}`, role))
				}
			}
			request := strings.NewReplacer(" ", " /api/v1", "{id}", id, "{proposal}", "1", "{number}", "1", "{name}", "spare", "{credential}", "x",
				"{requirement}", "end_play", "{process}", "route", "{job}", "x", "{direction}", "x",
				"{serial}", "1", "{dimension}", "collar", "{batch}", "m", "{build}", "u", "{file}", hashOf(drawing)).Replace(r.route)
			request = strings.NewReplacer(values...).Replace(request)
			want := 403
			switch {
			case name == "stranger":
				want = 401
			case strings.Contains(r.allowed, "vidtox"[i:i+1]):
				want = r.status
			case name == "outsider" && id != "":
				want = 404
			}
			if r.status == 101 {
				socketAnswers(t, clients[name], strings.TrimPrefix(request, "GET /api/v1/projects/"), want)
				continue
			}
			answer := clients[name].want(want, request, r.body)
			conforms(r.route, answer)
			if name == "outsider" && id != "" && !strings.HasPrefix(r.route, "PUT "+P+"/model") {
				same(t, strings.ReplaceAll(answer.text, id, "none"), clients[name].want(404, strings.Replace(request, id, "none", 1), r.body).text)
			}
			if want == 200 && !storesNothing.MatchString(r.route) && i < 4 {
				id = ""
			}
		}
		if !storesNothing.MatchString(r.route) {
			id = ""
		}
	}
	same(t, []string{}, untested)
}

// socketAnswers opens a socket, and tries each message that a client may send, and one that it may not.
func socketAnswers(t *testing.T, c *client, path string, want int) {
	t.Helper()
	live, status := c.dial(path)
	same(t, want, status)
	if status != 101 {
		return
	}
	revision := live.next("ready", 0).revision()
	for _, message := range []map[string]any{{"type": "change", "events": []any{}}, {"type": "presence", "at": path, "name": "forged"}, {"type": "ping"}} {
		same(t, nil, live.conn.WriteJSON(message))
	}
	seen, deadline := map[any]bool{}, time.Now().Add(patience)
	for !seen["pong"] || !seen["presence"] {
		message, err := live.readBy(deadline)
		same(t, nil, err)
		seen[message.at("type")] = true
		if message.at("name") == "forged" {
			t.Error("a client chose its own name")
		}
	}
	same(t, fmt.Sprintf(`"%d"`, revision), c.do("GET "+strings.Replace(path, "/live", "/model", 1), "").header.Get("ETag"))
}

func TestMembers(t *testing.T) {
	t.Parallel()
	c, people := crew(t, "designer", "outsider")
	designer, outsider := people["designer"], people["outsider"]
	same(t, "{\"projects\":[],\"total\":0}\n", outsider.do("GET /api/v1/projects", "").text)
	outsider.want(404, "PUT p/model?base=0", plates)
	outsider.do("PUT own/model", plates)
	same(t, "owner", outsider.do("GET /api/v1/projects", "").at("projects/0/role"))
	outsider.want(409, "DELETE own/members/outsider", "")
	outsider.want(422, "PUT own/members/nobody", `{"role": "viewer"}`)
	outsider.want(422, "PUT own/members/designer", `{"role": "boss"}`)

	designer.do("POST p/proposals", `{"title": "Try"}`)
	sockets := []*socket{designer.watch("p/live"), designer.watch("p/proposals/1/live")}
	c.do("DELETE p/members/Designer", "")
	c.do("PATCH p/model", `{"note": "a secret"}`)
	for _, live := range sockets {
		same(t, false, strings.Contains(live.closes("you have been removed"), "a secret"))
	}
	designer.want(404, "GET p/proposals/1/model", "")
}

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
