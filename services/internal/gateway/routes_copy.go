package gateway

import (
	"net/http"
	"strconv"

	"tolchain/services/internal/app"
	"tolchain/services/internal/team"
)

// copyRoutes lie under a project.
func (g *Gateway) copyRoutes() []route {
	return []route{
		{pattern: "POST /copy", handle: g.copyProject, summary: "Copies the project, a baseline or a past revision, with its files, as a new project of yours",
			parameters: past + writes, body: copyBody{}, answer: app.Copied{}},
	}
}

type copyBody = struct {
	To, Name           string
	Revision, Baseline *int
	Records            team.Records
}

func (g *Gateway) copyProject(w http.ResponseWriter, r *http.Request) error {
	var given copyBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	named, err := withPastOf(r, given)
	if err != nil {
		return err
	}
	order := app.CopyOrder{To: given.To, Name: given.Name, Records: given.Records}
	if order.Baseline, err = baselineOf(named); err != nil {
		return err
	}
	if order.Revision, err = g.revision(named, "revision"); err != nil {
		return err
	}
	return respond(w)(g.app.Copy(r.Context(), writeOf(r), order))
}

// withPastOf returns a request whose query also holds the revision or the baseline that its body names.
func withPastOf(r *http.Request, given copyBody) (*http.Request, error) {
	query := r.URL.Query()
	twice := refuse(http.StatusUnprocessableEntity, "revision", "gateway.copy_of_two", "name one revision or one baseline to copy")
	for name, value := range map[string]*int{"revision": given.Revision, "baseline": given.Baseline} {
		if value == nil {
			continue
		} else if query.Has(name) && query.Get(name) != strconv.Itoa(*value) {
			return nil, twice
		}
		query.Set(name, strconv.Itoa(*value))
	}
	if query.Has("revision") && query.Has("baseline") {
		return nil, twice
	}
	named := r.Clone(r.Context())
	named.URL.RawQuery = query.Encode()
	return named, nil
}
