package gateway

import (
	"net/http"
	"slices"
	"strings"
)

const apiPrefix = "/api/v1"

// A route is all that is known of one operation. The router and the OpenAPI document are both made from it.
type route struct {
	pattern        string // as http.ServeMux takes it
	guard          func(handler) handler
	createsProject bool // so that a non-member is let through
	handle         handler

	summary    string
	parameters string // keys of the table of that name, with spaces between
	// The body and the answer are each a value of the JSON's type, or one of the kinds of content below. The answer may
	// also be a status, or nil for 204.
	body, answer any
}

// These kinds of content are not the JSON of a Go type.
type (
	file       []string // of one of these media types
	modelFile  []string // a model as YAML or JSON, or a file of one of these media types
	mergePatch struct{}
	webSocket  struct{}
)

// guarded returns the handler of a route behind its guard.
func (r route) guarded() handler {
	if r.guard == nil {
		return r.handle
	}
	return r.guard(r.handle)
}

// under returns some routes with a prefix before their paths.
func under(prefix string, routes []route) []route {
	routes = slices.Clone(routes)
	for i := range routes {
		routes[i].pattern = strings.Replace(routes[i].pattern, " ", " "+prefix, 1)
	}
	return routes
}

func mount(mux *http.ServeMux, routes []route) {
	for _, r := range routes {
		mux.Handle(r.pattern, r.guarded())
	}
}

// A jsonOrFile is the JSON of a value's type, or a file of one of some media types.
type jsonOrFile struct {
	value any
	types []string
}

// allRoutes returns the routes under /api/v1.
func (g *Gateway) allRoutes() []route { return slices.Concat(g.apiRoutes(), g.shareRoutes()) }

// Routes lists the patterns under /api/v1, such as "GET /projects/{id}/model".
func Routes() []string {
	var patterns []string
	for _, r := range new(Gateway).allRoutes() {
		patterns = append(patterns, r.pattern)
	}
	slices.Sort(patterns)
	return patterns
}

// api returns the handler of /api/v1. It answers a wrong path or method with a problem document too.
func (g *Gateway) api() http.Handler {
	mux, routes := http.NewServeMux(), under(apiPrefix, g.allRoutes())
	methods := map[string][]string{}
	for _, r := range routes {
		mux.Handle(r.pattern, guardFromGuests(g.shared(r)))
		method, path, _ := strings.Cut(r.pattern, " ")
		methods[path] = append(methods[path], method)
	}
	for path, allowed := range methods {
		mux.Handle(path, handler(func(w http.ResponseWriter, r *http.Request) error {
			w.Header().Set("Allow", strings.Join(allowed, ", "))
			return refuse(http.StatusMethodNotAllowed, "", "gateway.wrong_method", "%.20s is not allowed here", r.Method)
		}))
	}
	mux.Handle("/", handler(func(_ http.ResponseWriter, r *http.Request) error {
		return refuse(http.StatusNotFound, "", "gateway.no_route", "there is no route %.200q", r.URL.Path)
	}))
	return mux
}
