package gateway

import (
	"maps"
	"net/http"
	"slices"
	"strings"

	"tolchain/services/internal/jobs"
	"tolchain/services/internal/team"
)

// routes returns the interface under /api/v1. Who may write what is for the command service to say.
func (g *Gateway) routes() map[string]route {
	all := map[string]route{
		"GET /session":                     g.session,
		"DELETE /session":                  g.signOut,
		"PUT /password":                    inPerson(g.changePassword),
		"GET /credentials":                 inPerson(g.listCredentials),
		"POST /credentials":                inPerson(g.newToken),
		"DELETE /credentials/{credential}": inPerson(g.revoke),
		"GET /accounts":                    g.listAccounts,
		"PATCH /accounts/{name}":           ownerOnly(g.disable),
		"POST /accounts/{name}/reset":      ownerOnly(g.reset),
		"POST /invitations":                ownerOnly(g.invite),
		"GET /examples":                    listExamples,
		"GET /examples/{name}":             getExample,
		"GET /projects":                    g.listProjects,
		"POST /sheets":                     g.previewSheet,
		"GET /needs":                       g.listNeeds,
	}
	ofLine := map[string]route{
		"GET /model":                 g.getModel,
		"PUT /model":                 g.putModel,
		"PATCH /model":               g.patchModel,
		"POST /preview":              g.preview,
		"POST /rename":               g.rename,
		"POST /revert":               g.revert,
		"POST /sheets":               g.previewSheet,
		"POST /inspections":          g.previewInspection,
		"GET /report":                g.download("report"),
		"GET /workbook":              g.download("workbook"),
		"GET /operations":            g.download("operations"),
		"GET /results":               g.getResults,
		"GET /snapshot":              g.getSnapshot,
		"GET /history":               g.getHistory,
		"GET /effects":               g.getEffects,
		"GET /trend/{requirement}":   g.getTrend,
		"GET /compare":               g.compare,
		"GET /live":                  g.live,
		"GET /centre/{requirement}":  g.centre,
		"GET /datums/{process}":      g.chooseDatums,
		"GET /samples/{requirement}": g.sample,
		"POST /allocations":          editorOnly(g.allocate),
		"GET /allocations/{job}":     g.allocation(jobs.Get),
		"DELETE /allocations/{job}":  editorOnly(g.allocation(jobs.Cancel)),
	}
	ofProject := map[string]route{
		"GET /team":                           g.getTeam,
		"PUT /members/{name}":                 g.setRole,
		"DELETE /members/{name}":              g.removeMember,
		"PUT /stage":                          g.setStage,
		"POST /baselines":                     editorOnly(g.fix),
		"POST /baselines/{number}/release":    g.simply(team.Release),
		"POST /threads":                       g.startThread,
		"POST /threads/{number}/comments":     g.answerThread,
		"POST /threads/{number}/resolve":      g.simply(team.Resolve),
		"POST /threads/{number}/reopen":       g.simply(team.Reopen),
		"POST /proposals":                     editorOnly(g.propose),
		"GET /proposals/{proposal}":           g.getProposal,
		"POST /proposals/{proposal}/update":   editorOnly(g.update),
		"POST /proposals/{proposal}/submit":   g.review(team.Submit),
		"POST /proposals/{proposal}/approve":  g.review(team.Approve),
		"POST /proposals/{proposal}/decline":  g.review(team.Decline),
		"POST /proposals/{proposal}/withdraw": g.review(team.Withdraw),
		"POST /proposals/{proposal}/merge":    editorOnly(g.review(team.MergeIn)),
	}
	for pattern, handle := range ofLine {
		ofProject[pattern], ofProject[strings.Replace(pattern, " ", " /proposals/{proposal}", 1)] = handle, handle
	}
	for pattern, handle := range ofProject {
		all[strings.Replace(pattern, " ", " /projects/{id}", 1)] = g.memberOnly(handle, pattern == "PUT /model")
	}
	return all
}

// Routes lists the patterns under /api/v1, such as "GET /projects/{id}/model".
func Routes() []string { return slices.Sorted(maps.Keys(new(Gateway).routes())) }

func (g *Gateway) api() http.Handler {
	mux, methods := http.NewServeMux(), map[string][]string{}
	for pattern, handle := range g.routes() {
		method, path, _ := strings.Cut(pattern, " ")
		mux.Handle(method+" /api/v1"+path, handle)
		methods[path] = append(methods[path], method)
	}
	for path, allowed := range methods {
		mux.Handle("/api/v1"+path, route(func(w http.ResponseWriter, r *http.Request) error {
			w.Header().Set("Allow", strings.Join(allowed, ", "))
			return refuse(http.StatusMethodNotAllowed, "", "%.20s is not allowed here", r.Method)
		}))
	}
	mux.Handle("/", route(func(_ http.ResponseWriter, r *http.Request) error {
		return refuse(http.StatusNotFound, "", "there is no route %.200q", r.URL.Path)
	}))
	return mux
}
