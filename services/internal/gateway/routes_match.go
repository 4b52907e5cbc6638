package gateway

import (
	"net/http"
	"strings"

	"tolchain/services/internal/app"
	"tolchain/solver"
)

// matchRoutes lie under a project, and are for matching.
func (g *Gateway) matchRoutes() []route {
	return []route{
		{pattern: "GET /matching", handle: g.match, summary: "Finds the pick list that builds the most good units from the free pieces",
			parameters: "parts oldest" + past, answer: pickList{}},
		{pattern: "GET /matching/stock", handle: g.countStock, summary: "Counts the free pieces of each measured part",
			parameters: past, answer: app.Stock{}},
	}
}

type pickList struct {
	Revision int `json:"revision"`
	solver.Matching
}

func (g *Gateway) match(w http.ResponseWriter, r *http.Request) error {
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	oldest, err := number(r, "oldest", 0)
	if err != nil {
		return err
	}
	parts := strings.FieldsFunc(r.URL.Query().Get("parts"), func(c rune) bool { return c == ',' || c == ' ' })
	found, err := g.app.Match(r.Context(), m, parts, oldest)
	if err != nil {
		return err
	}
	return respond(w)(pickList{revision, *found}, nil)
}

func (g *Gateway) countStock(w http.ResponseWriter, r *http.Request) error {
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	return respond(w)(g.app.Stock(r.Context(), m, revision))
}
