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

// This test also checks each answer against the OpenAPI document.
func TestEveryRouteAgainstEveryRole(t *testing.T) {
	notIfShort(t)
	t.Parallel()
	c, clients := crew(t, people[:6]...)
	c.person("spare", "")
	file := c.do("GET p/model?format=yaml", "").text
	rows := slices.Concat(userRows(), editRows(file), teamRows(), pieceRows(), lineRows(onProject, nil), lineRows(onProposal, draftSteps))
	bodies := maps.Clone(stepBodies)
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
		if !slices.Equal(setup, r.setup) || !strings.Contains(r.route, onProject) {
			id, setup = "", r.setup
		}
		for i, name := range people {
			if id == "" && strings.Contains(r.route, onProject) { // a fresh project, once the last has been written to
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
				"{serial}", "1", "{dimension}", "collar", "{batch}", "m", "{build}", "u", "{file}", hashOf(uploadedText)).Replace(r.route)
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
			if name == "outsider" && id != "" && !strings.HasPrefix(r.route, "PUT "+onProject+"/model") {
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
