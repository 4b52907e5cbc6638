package gateway

import (
	"cmp"
	"encoding/json"
	"net/http"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/app"
	"tolchain/solver"
)

// results describes the results document, which app.ResultsDocument writes.
type results struct {
	solver.Results
	Revision   int              `json:"revision"`
	Verdict    string           `json:"verdict"`
	Error      string           `json:"error,omitempty"`
	ErrorCoded *message.Message `json:"error_coded,omitempty"`
	Removed    []string         `json:"removed,omitempty"`
	// UnitsLeftOut says why the builds and the nonconforming pieces are not in it.
	UnitsLeftOut      string           `json:"units_left_out,omitempty"`
	UnitsLeftOutCoded *message.Message `json:"units_left_out_coded,omitempty"`
}

func (g *Gateway) getResults(w http.ResponseWriter, r *http.Request) error {
	revision, err := g.revision(r, "revision")
	if err != nil {
		return err
	}
	document, err := g.resultsOf(r, revision, r.URL.Query().Has("revision"))
	if err != nil {
		return err
	}
	if baseline, _ := baselineOf(r); baseline != nil { // It keeps its results, and they are never solved again.
		return reply(w, document)
	}
	return respond(w)(g.app.WithUnits(r.Context(), scopeOf(r).Line, document))
}

// resultsOf returns the settled results of a revision or, unless exact, of a later one. Those of a baseline are the ones
// that it keeps.
func (g *Gateway) resultsOf(r *http.Request, revision int, exact bool) (json.RawMessage, error) {
	if baseline, _ := baselineOf(r); baseline != nil {
		return g.app.BaselineResults(scopeOf(r).Project, baseline)
	}
	return g.app.Results(r.Context(), scopeOf(r).Line, revision, exact)
}

// requirementAt returns the model of a request, and the id of the requirement that its path names.
func (g *Gateway) requirementAt(r *http.Request) (m *model.Model, id string, revision int, err error) {
	id = r.PathValue("requirement")
	m, revision, err = g.modelAt(r, "revision")
	if err == nil {
		err = app.CheckRequirement(m, id)
	}
	return m, id, revision, err
}

type datumChoice struct {
	Revision int `json:"revision"`
	*solver.DatumChoice
}

func (g *Gateway) chooseDatums(w http.ResponseWriter, r *http.Request) error {
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	choice, err := g.app.ChooseDatums(r.Context(), m, r.PathValue("process"), r.URL.Query().Get("least"))
	return respond(w)(datumChoice{revision, choice}, err)
}

type centring struct {
	Revision int `json:"revision"`
	*solver.Centring
}

func (g *Gateway) centre(w http.ResponseWriter, r *http.Request) error {
	m, id, revision, err := g.requirementAt(r)
	if err != nil {
		return err
	}
	found, err := g.app.Centre(r.Context(), m, id)
	return respond(w)(centring{revision, found}, err)
}

type comparedWays struct {
	Revision int `json:"revision"`
	solver.Ways
}

func (g *Gateway) compareWays(w http.ResponseWriter, r *http.Request) error {
	m, id, revision, err := g.requirementAt(r)
	if err != nil {
		return err
	}
	query := r.URL.Query()
	found, err := g.app.CompareWays(r.Context(), m, id, solver.WayChoices{Link: query.Get("link"), Accuracy: query.Get("accuracy")})
	if err != nil {
		return err
	}
	return respond(w)(comparedWays{revision, *found}, nil)
}

type sampled struct {
	Revision int `json:"revision"`
	*solver.Requirement
}

func (g *Gateway) sample(w http.ResponseWriter, r *http.Request) error {
	m, id, revision, err := g.requirementAt(r)
	samples, errSamples := number(r, "samples", 1_000_000)
	seed, errSeed := number(r, "seed", 0)
	if err = cmp.Or(err, errSamples, errSeed); err != nil {
		return err
	}
	result, err := g.app.Sample(r.Context(), m, id, samples, uint64(seed))
	return respond(w)(sampled{revision, result}, err)
}
