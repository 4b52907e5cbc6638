package gateway

import (
	"cmp"
	"context"
	"net/http"

	"tolchain/services/internal/app"
)

// searchRoutes are about no one project.
func (g *Gateway) searchRoutes() []route {
	return []route{
		{pattern: "GET /search", handle: g.search, summary: "Finds words in your projects",
			parameters: "q kind project offset limit", answer: app.Hits{}},
	}
}

// runSearch works until ctx ends.
func (g *Gateway) runSearch(ctx context.Context) { g.app.RunSearch(ctx) }

// defaultHits is the length of a page of hits, unless a request gives another.
const defaultHits = 50

func (g *Gateway) search(w http.ResponseWriter, r *http.Request) error {
	offset, errOffset := number(r, "offset", 0)
	limit, errLimit := number(r, "limit", defaultHits)
	if err := cmp.Or(errOffset, errLimit); err != nil {
		return err
	}
	return respond(w)(g.app.Search(r.Context(), userOf(r), app.Search{
		Text: r.URL.Query().Get("q"), Kinds: choices(r, "kind"), Project: r.URL.Query().Get("project"), Offset: offset, Limit: limit,
	}))
}
