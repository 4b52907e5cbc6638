package gateway

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"tolchain/services/internal/team"
)

// openToGuests holds all the routes that a guest may take. Any other is closed to them, also one that is added later.
// A route belongs here only if its answer follows from the baseline alone, or from what is the guest's own.
var openToGuests = map[string]bool{
	"GET /session":                     true,
	"DELETE /session":                  true,
	"PUT /password":                    true,
	"GET /credentials":                 true,
	"DELETE /credentials/{credential}": true,
	"GET /shared":                      true,

	"GET /projects/{id}/invitation":                 true,
	"POST /projects/{id}/threads":                   true,
	"POST /projects/{id}/threads/{number}/comments": true,

	"GET /projects/{id}/model":           true,
	"GET /projects/{id}/results":         true,
	"GET /projects/{id}/snapshot":        true,
	"GET /projects/{id}/batches/{batch}": true,
	"GET /projects/{id}/report":          true,
	"GET /projects/{id}/workbook":        true,
	"GET /projects/{id}/operations":      true,

	"GET /projects/{id}/assembly":              true,
	"GET /projects/{id}/stack/{direction}":     true,
	"GET /projects/{id}/geometry":              true,
	"GET /projects/{id}/centre/{requirement}":  true,
	"GET /projects/{id}/ways/{requirement}":    true,
	"GET /projects/{id}/samples/{requirement}": true,
	"GET /projects/{id}/datums/{process}":      true,
	"GET /projects/{id}/intervals":             true,

	"GET /projects/{id}/files/{file}":          true,
	"POST /projects/{id}/files/{file}/reading": true,
	"GET /projects/{id}/files/{file}/reading":  true,
	"GET /projects/{id}/files/{file}/scene":    true,
}

// admitsGuests reports whether the route that a request has taken is open to guests.
func admitsGuests(r *http.Request) bool {
	return openToGuests[strings.Replace(r.Pattern, " "+apiPrefix, " ", 1)]
}

// guardFromGuests refuses a guest's account on a closed route, before anything is known of the project that it names.
func guardFromGuests(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if userOf(r).Guest && !admitsGuests(r) {
			return refuse(http.StatusForbidden, "", "guest.closed", "a guest may only read the baseline that they have been given, and comment on it")
		}
		return handle(w, r)
	}
}

// forcedQuery returns a guest's query with their baseline in place of any state that it names.
func forcedQuery(query url.Values, g *team.Guest) string {
	for _, name := range []string{"revision", "hash", "base", "since"} {
		query.Del(name)
	}
	query.Set("baseline", strconv.Itoa(g.Baseline))
	return query.Encode()
}
