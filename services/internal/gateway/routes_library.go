package gateway

import (
	"cmp"
	"context"
	"net/http"
	"strconv"

	"tolchain/model"
	"tolchain/services/internal/app"
	"tolchain/services/internal/library"
	"tolchain/services/internal/team"
)

// maxLibraryPage is the most items that one page lists.
const maxLibraryPage = 500

// libraryRoutes are about no one project.
func (g *Gateway) libraryRoutes() []route {
	return []route{
		{pattern: "GET /library", handle: g.listLibrary, summary: "Lists the published parts, methods and materials",
			parameters: "kind text withdrawn offset limit", answer: app.LibraryPage{}},
		{pattern: "GET /library/{project}/{item}", handle: g.getLibraryEntry, summary: "Gives a published item with its revisions, its content and its users",
			parameters: "label", answer: app.LibraryEntry{}},
	}
}

// sharingRoutes lie under a project.
func (g *Gateway) sharingRoutes() []route {
	return []route{
		{pattern: "GET /publications", handle: g.listPublications, summary: "Lists what the project has published",
			parameters: "revision", answer: app.PublicationList{}},
		{pattern: "POST /publications", guard: editorOnly, handle: g.publish, summary: "Publishes a part, a method or a material, or releases its next revision",
			parameters: past + writes, body: app.NewPublication{}, answer: app.Written{}},
		{pattern: "GET /publications/{item}", handle: g.getPublication, summary: "Gives a published item with its unreleased changes",
			answer: app.PublicationChange{}},
		{pattern: "GET /publications/{item}/impact", handle: g.getReleaseImpact, summary: "Says what releasing an item would do to the projects that use it",
			answer: app.Impact{}},
		{pattern: "POST /publications/{item}/withdraw", handle: g.itemAction(team.WithdrawItem), summary: "Withdraws an item from new uses",
			parameters: writes, answer: app.Written{}},
		{pattern: "POST /publications/{item}/restore", handle: g.itemAction(team.RestoreItem), summary: "Brings a withdrawn item back",
			parameters: writes, answer: app.Written{}},
		{pattern: "GET /proposals/{proposal}/impact", handle: g.getProposalImpact, summary: "Says what a proposal would do to the projects that use the items that it changes",
			parameters: "revision", answer: app.Impact{}},
	}
}

// pinRoutes lie under a project, and also under each of its proposals.
func (g *Gateway) pinRoutes() []route {
	return []route{
		{pattern: "GET /pins", handle: g.listPins, summary: "Lists the shared items that the model uses",
			parameters: past, answer: app.PinList{}},
		{pattern: "POST /pins", guard: editorOnly, handle: g.changePin(g.using), summary: "Uses a published item",
			parameters: "base hash" + writes, body: app.NewPin{}, answer: app.Written{}},
		{pattern: "POST /preview/pins", handle: g.previewPin(g.using), summary: "Says what using a published item would do, and stores nothing",
			parameters: "base hash", body: app.NewPin{}, answer: app.PinPreview{}},
		{pattern: "POST /pins/{pin}/update", guard: editorOnly, handle: g.changePin(g.updating), summary: "Brings a pin to another revision of its item",
			parameters: "base hash" + writes, body: labelBody{}, answer: app.Written{}},
		{pattern: "POST /preview/pins/{pin}", handle: g.previewPin(g.updating), summary: "Says what updating a pin would do, and stores nothing",
			parameters: "base hash", body: labelBody{}, answer: app.PinPreview{}},
		{pattern: "DELETE /pins/{pin}", guard: editorOnly, handle: g.changePin(detaching), summary: "Detaches a pin, whose entries become the project's own",
			parameters: "base hash" + writes, answer: app.Written{}},
	}
}

// runLibrary works until ctx ends.
func (g *Gateway) runLibrary(ctx context.Context) { g.app.OfferUpdates(ctx) }

// itemOf returns the number of the item in a request's path, or 0, which no item has.
func itemOf(r *http.Request) int {
	item, _ := strconv.Atoi(r.PathValue("item"))
	return item
}

func (g *Gateway) listLibrary(w http.ResponseWriter, r *http.Request) error {
	offset, errOffset := number(r, "offset", 0)
	limit, errLimit := number(r, "limit", 100)
	if err := cmp.Or(errOffset, errLimit); err != nil {
		return err
	} else if limit < 1 || limit > maxLibraryPage {
		return refuse(http.StatusBadRequest, "limit", "bench.count_out_of_range", "%s must be from 1 to the limit of %d", "limit", maxLibraryPage)
	}
	query := r.URL.Query()
	return respond(w)(g.app.Library(r.Context(), app.LibraryQuery{
		Kind: query.Get("kind"), Text: query.Get("text"), Withdrawn: query.Get("withdrawn") == "true", Offset: offset, Limit: limit,
	}))
}

func (g *Gateway) getLibraryEntry(w http.ResponseWriter, r *http.Request) error {
	key := library.Key{Project: r.PathValue("project"), Item: itemOf(r)}
	return respond(w)(g.app.LibraryEntry(r.Context(), userOf(r), key, r.URL.Query().Get("label")))
}

func (g *Gateway) listPublications(w http.ResponseWriter, r *http.Request) error {
	if _, err := g.revision(r, "revision"); err != nil {
		return err
	}
	return respond(w)(g.app.Publications(r.Context(), scopeOf(r)))
}

func (g *Gateway) publish(w http.ResponseWriter, r *http.Request) error {
	var given app.NewPublication
	revision, errRevision := g.revision(r, "revision")
	baseline, errBaseline := baselineOf(r)
	if err := cmp.Or(errRevision, errBaseline, form(w, r, &given)); err != nil {
		return err
	}
	return respond(w)(g.app.Publish(r.Context(), writeOf(r), revision, baseline, given))
}

func (g *Gateway) getPublication(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.app.Publication(r.Context(), scopeOf(r), itemOf(r)))
}

func (g *Gateway) getReleaseImpact(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.app.ReleaseImpact(r.Context(), scopeOf(r), itemOf(r)))
}

func (g *Gateway) itemAction(act team.Act) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		return respond(w)(g.app.Act(r.Context(), writeOf(r), team.Request{Act: act, Number: itemOf(r)}))
	}
}

func (g *Gateway) getProposalImpact(w http.ResponseWriter, r *http.Request) error {
	revision, err := number(r, "revision", 0)
	if err != nil {
		return err
	}
	return respond(w)(g.app.ProposalImpact(r.Context(), scopeOf(r), revision))
}

func (g *Gateway) listPins(w http.ResponseWriter, r *http.Request) error {
	m, revision, err := g.modelAt(r, "revision")
	if err != nil {
		return err
	}
	return respond(w)(g.app.Pins(r.Context(), scopeOf(r), m, revision))
}

// A pinReader works out the change of a model that a request asks for.
type pinReader func(w http.ResponseWriter, r *http.Request, m *model.Model) (*app.PinChange, error)

func (g *Gateway) using(w http.ResponseWriter, r *http.Request, m *model.Model) (*app.PinChange, error) {
	var given app.NewPin
	if err := form(w, r, &given); err != nil {
		return nil, err
	}
	return g.app.Using(r.Context(), m, given)
}

type labelBody = struct{ Label string }

func (g *Gateway) updating(w http.ResponseWriter, r *http.Request, m *model.Model) (*app.PinChange, error) {
	var given labelBody
	if err := form(w, r, &given); err != nil {
		return nil, err
	}
	return g.app.Updating(r.Context(), m, r.PathValue("pin"), given.Label)
}

func detaching(_ http.ResponseWriter, r *http.Request, m *model.Model) (*app.PinChange, error) {
	return app.Detaching(m, r.PathValue("pin"))
}

// pinChange returns the change that a request asks for, with the revision that it was worked out at.
func (g *Gateway) pinChange(w http.ResponseWriter, r *http.Request, read pinReader) (*app.PinChange, int, error) {
	m, base, err := g.modelAt(r, "base")
	if err != nil {
		return nil, 0, err
	}
	change, err := read(w, r, m)
	return change, base, err
}

func (g *Gateway) changePin(read pinReader) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		change, base, err := g.pinChange(w, r, read)
		if err != nil {
			return err
		}
		return edited(w)(g.app.ChangePin(r.Context(), writeOf(r), base, change))
	}
}

func (g *Gateway) previewPin(read pinReader) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		change, base, err := g.pinChange(w, r, read)
		if err != nil {
			return err
		}
		return respond(w)(g.app.PreviewPin(r.Context(), scopeOf(r), base, change))
	}
}
