package gateway

import (
	"net/http"

	"tolchain/internal/entry"
	"tolchain/services/internal/stack"
)

type stackSection struct {
	Revision int `json:"revision"`
	stack.Section
	Chain *stack.Chain `json:"chain,omitempty"` // if the requirement that was asked for has one path in this section
}

func (g *Gateway) getStack(w http.ResponseWriter, r *http.Request) error {
	direction := entry.Direction(r.PathValue("direction"))
	if direction.Axis() < 0 && !direction.Angular() && direction != entry.Radial {
		return refuse(http.StatusNotFound, "direction", "stack.no_direction", "there is no direction %q; a section lies in x, y or z", string(direction))
	}
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	found, err := g.app.SectionOfStack(r.Context(), m, string(direction))
	if err != nil {
		return err
	}
	return reply(w, stackSection{revision, *found, found.Chain(r.URL.Query().Get("chain"))})
}
