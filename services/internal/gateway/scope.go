package gateway

import (
	"context"
	"net/http"
	"strconv"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
)

type scopeKey struct{}

// scopeOf returns the scope of a request, or nil if its route is in no project.
func scopeOf(r *http.Request) *app.Scope {
	s, _ := r.Context().Value(scopeKey{}).(*app.Scope)
	return s
}

// memberOnly gives a request its scope, or refuses a non-member. On a route that admits guests, it holds one to their baseline.
func (g *Gateway) memberOnly(handle handler, createsProject bool) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		visit := app.Visit{User: userOf(r), Project: r.PathValue("id"), Creates: createsProject, NamesRevision: r.URL.Query().Has("revision"), AdmitsGuests: admitsGuests(r)}
		if text := r.PathValue("proposal"); text != "" {
			number, _ := strconv.Atoi(text) // there is no proposal 0
			visit.Proposal = &number
		}
		s, err := g.app.Enter(r.Context(), visit)
		if err != nil {
			return err
		}
		if s.Guest != nil {
			r = r.Clone(r.Context())
			r.URL.RawQuery = forcedQuery(r.URL.Query(), s.Guest)
		}
		return g.repeatable(w, r.WithContext(context.WithValue(r.Context(), scopeKey{}, s)), handle)
	}
}

// editorOnly spares the server the work for a request that a viewer or an inspector may not make.
func editorOnly(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if err := scopeOf(r).Role.CheckEdits(); err != nil {
			return err
		}
		return handle(w, r)
	}
}

// recorderOnly is editorOnly for a request that an inspector may make too.
func recorderOnly(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if s := scopeOf(r); !s.Role.Records() {
			return s.Team.Permit(s.Role, nil)
		}
		return handle(w, r)
	}
}

func ownerOnly(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if user := userOf(r); !user.Owner || user.Via == accounts.Token {
			return refuse(http.StatusForbidden, "", "gateway.owner_only", "only the server's owner may do this, and not with an API token")
		}
		return handle(w, r)
	}
}

// sessionOnly keeps a token that has leaked from making more.
func sessionOnly(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if userOf(r).Via != accounts.Session {
			return refuse(http.StatusForbidden, "", "gateway.session_only", "this needs a session; a token may not do it")
		}
		return handle(w, r)
	}
}
