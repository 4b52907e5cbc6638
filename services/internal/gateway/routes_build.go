package gateway

import (
	"cmp"
	"net/http"

	"tolchain/services/internal/app"
	"tolchain/services/internal/report"
)

// buildRoutes lie under a project, and are for the bench and the builds.
func (g *Gateway) buildRoutes() []route {
	return []route{
		{pattern: "POST /bench", handle: g.tryUnit, summary: "Solves a unit of some pieces, and stores nothing",
			body: app.TrialRequest{}, answer: app.Trial{}},
		{pattern: "POST /builds", guard: recorderOnly, handle: g.recordBuild, summary: "Records a unit that has been built",
			parameters: writes, body: app.NewBuild{}, answer: app.RecordedBuild{}},
		{pattern: "GET /builds", handle: g.listBuilds, summary: "Lists the builds, newest first, with their verdicts",
			parameters: "search offset limit" + past, answer: app.BuildPage{}},
		{pattern: "GET /builds/{build}", handle: g.getBuild, summary: "Gives a build with its results, by its id or by the unit's serial",
			parameters: past, answer: app.ShownBuild{}},
		{pattern: "PATCH /builds/{build}", guard: recorderOnly, handle: g.changeBuild, summary: "Records what was measured on a unit, and the shims or sizes that went in",
			parameters: writes, body: app.BuildChange{}, answer: app.Written{}},
		{pattern: "GET /builds/{build}/record", handle: g.getBuildRecord, summary: "Gives the build record",
			parameters: "lang format" + past, answer: file{"text/html", report.PDFType}},
		{pattern: "GET /agreement", handle: g.getAgreement, summary: "Compares what was predicted and what was measured on the latest builds",
			parameters: "latest" + past, answer: app.Agreement{}},
	}
}

func (g *Gateway) workshop(r *http.Request) (app.Workshop, error) {
	m, revision, err := g.modelAt(r, "revision")
	return app.Workshop{Scope: scopeOf(r), Revision: revision, Model: m}, err
}

// countOfBuilds reads a parameter that says how many builds to solve.
func countOfBuilds(r *http.Request, name string, otherwise int) (int, error) {
	count, err := number(r, name, otherwise)
	if err == nil && (count < 1 || count > app.MaxBuilds) {
		return 0, refuse(http.StatusBadRequest, name, "bench.count_out_of_range", "%s must be from 1 to the limit of %d", name, app.MaxBuilds)
	}
	return count, err
}

func (g *Gateway) tryUnit(w http.ResponseWriter, r *http.Request) error {
	var asked app.TrialRequest
	errBody := form(w, r, &asked)
	shop, err := g.workshop(r)
	if err = cmp.Or(errBody, err); err != nil {
		return err
	}
	return respond(w)(g.app.Try(r.Context(), shop, asked))
}

func (g *Gateway) recordBuild(w http.ResponseWriter, r *http.Request) error {
	var given app.NewBuild
	errBody := form(w, r, &given)
	shop, err := g.workshop(r)
	if err = cmp.Or(errBody, err); err != nil {
		return err
	}
	return respond(w)(g.app.RecordBuild(r.Context(), writeOf(r), shop, given))
}

func (g *Gateway) changeBuild(w http.ResponseWriter, r *http.Request) error {
	var change app.BuildChange
	errBody := form(w, r, &change)
	shop, err := g.workshop(r)
	if err = cmp.Or(errBody, err); err != nil {
		return err
	}
	return edited(w)(g.app.ChangeBuild(r.Context(), writeOf(r), shop, r.PathValue("build"), change))
}

func (g *Gateway) listBuilds(w http.ResponseWriter, r *http.Request) error {
	offset, errOffset := number(r, "offset", 0)
	limit, errLimit := countOfBuilds(r, "limit", 25)
	shop, err := g.workshop(r)
	if err = cmp.Or(errOffset, errLimit, err); err != nil {
		return err
	}
	return respond(w)(g.app.Builds(r.Context(), shop, r.URL.Query().Get("search"), offset, limit))
}

func (g *Gateway) getBuild(w http.ResponseWriter, r *http.Request) error {
	shop, err := g.workshop(r)
	if err != nil {
		return err
	}
	return respond(w)(g.app.Build(r.Context(), shop, r.PathValue("build")))
}

func (g *Gateway) getAgreement(w http.ResponseWriter, r *http.Request) error {
	latest, errLatest := countOfBuilds(r, "latest", 50)
	shop, err := g.workshop(r)
	if err = cmp.Or(errLatest, err); err != nil {
		return err
	}
	return respond(w)(g.app.Agreement(r.Context(), shop, latest))
}

func (g *Gateway) getBuildRecord(w http.ResponseWriter, r *http.Request) error {
	kind, errKind := report.KindOf("build", formatOf(r))
	shop, err := g.workshop(r)
	if err = cmp.Or(errKind, err); err != nil {
		return err
	}
	data, id, err := g.app.BuildRecord(r.Context(), shop, r.PathValue("build"), kind, r.URL.Query().Get("lang"))
	if err == nil {
		sendDocument(w, kind, shop.Project+"-"+id, data)
	}
	return err
}
