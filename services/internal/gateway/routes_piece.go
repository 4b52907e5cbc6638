package gateway

import (
	"cmp"
	"context"
	"fmt"
	"mime"
	"net/http"

	"tolchain/services/internal/app"
	"tolchain/services/internal/language"
	"tolchain/services/internal/pieces"
	"tolchain/services/internal/report"
)

// pieceRoutes lie under a project, and are for pieces, their concessions and their traces.
func (g *Gateway) pieceRoutes() []route {
	const traced = "serial batch dimension change from to from_baseline to_baseline only"
	return []route{
		{pattern: "GET /pieces", handle: g.listPieces, summary: "Lists the pieces, the last measured first",
			parameters: "search part state offset limit" + past, answer: app.PieceList{}},
		{pattern: "GET /pieces/{serial}", handle: g.getPiece, summary: "Gives a piece with its readings, its unit and its concessions",
			parameters: past, answer: app.PieceRecord{}},
		{pattern: "POST /assessments", handle: g.assessPiece, summary: "Says what follows if a piece is used, and stores nothing",
			parameters: past, body: pieces.Trial{}, answer: app.Assessment{}},
		{pattern: "POST /concessions", handle: g.askConcession, summary: "Records a new value, and opens and submits a proposal that holds a concession",
			parameters: "revision hash lang" + writes, body: app.NewConcession{}, answer: app.Written{}},
		{pattern: "GET /proposals/{proposal}/concessions", handle: g.getProposedConcessions, summary: "Assesses the pieces of a proposal's concessions",
			parameters: "revision", answer: app.ProposedConcessions{}},
		{pattern: "GET /widenings", handle: g.listWidenings, summary: "Lists the tolerances that repeated concessions suggest",
			parameters: past, answer: app.WideningList{}},
		{pattern: "GET /widenings/{dimension}", handle: g.tryWidening, summary: "Says what a suggested tolerance would do to the results",
			parameters: past, answer: app.TriedWidening{}},
		{pattern: "POST /widenings/{dimension}", guard: editorOnly, handle: g.proposeWidening, summary: "Opens a proposal that holds a suggested tolerance",
			parameters: "revision hash lang" + writes, answer: app.Written{}},
		{pattern: "GET /trace", handle: g.getTrace, summary: "Traces a serial, a batch or a change of tolerance to its units",
			parameters: traced + " offset limit" + past, answer: traceAnswer{}},
		{pattern: "GET /trace/sheet", handle: g.getTraceSheet, summary: "Gives a whole trace as CSV or XLSX",
			parameters: traced + " format lang" + past, answer: file{pieces.MediaTypes["csv"], report.XLSX}},
	}
}

// pageOfPieces returns the page that a request names, and the revision.
func (g *Gateway) pageOfPieces(r *http.Request) (pieces.Page, int, error) {
	revision, err := g.revision(r, "revision")
	offset, errOffset := number(r, "offset", 0)
	limit, errLimit := number(r, "limit", 100)
	return pieces.Page{Offset: offset, Limit: min(max(limit, 1), 1000)}, revision, cmp.Or(err, errOffset, errLimit)
}

func (g *Gateway) listPieces(w http.ResponseWriter, r *http.Request) error {
	page, revision, err := g.pageOfPieces(r)
	if err != nil {
		return err
	}
	query := r.URL.Query()
	filter := pieces.Filter{Search: query.Get("search"), Part: query.Get("part"), State: query.Get("state")}
	return respond(w)(g.app.Pieces(r.Context(), scopeOf(r), revision, filter, page))
}

func (g *Gateway) getPiece(w http.ResponseWriter, r *http.Request) error {
	revision, err := g.revision(r, "revision")
	if err != nil {
		return err
	}
	return respond(w)(g.app.Piece(r.Context(), scopeOf(r), revision, r.PathValue("serial")))
}

func (g *Gateway) assessPiece(w http.ResponseWriter, r *http.Request) error {
	var given pieces.Trial
	revision, err := g.revision(r, "revision")
	if err = cmp.Or(err, form(w, r, &given)); err != nil {
		return err
	}
	return respond(w)(g.app.Assess(r.Context(), scopeOf(r), revision, given))
}

// revisionAndLanguage returns the revision and the language that a request names, or else the newest and English.
func (g *Gateway) revisionAndLanguage(r *http.Request) (int, language.Language, error) {
	l, err := report.ParseLanguage(cmp.Or(r.URL.Query().Get("lang"), string(language.English)))
	if err != nil {
		return 0, l, refuse(http.StatusUnprocessableEntity, "lang", "gateway.bad_piece_language", "lang must be en or ru")
	}
	revision, err := g.revision(r, "revision")
	return revision, l, err
}

func (g *Gateway) askConcession(w http.ResponseWriter, r *http.Request) error {
	var given app.NewConcession
	revision, l, err := g.revisionAndLanguage(r)
	if err = cmp.Or(err, form(w, r, &given)); err != nil {
		return err
	}
	return respond(w)(g.app.AskConcession(r.Context(), writeOf(r), revision, given, l))
}

func (g *Gateway) getProposedConcessions(w http.ResponseWriter, r *http.Request) error {
	revision, err := number(r, "revision", 0)
	if err != nil {
		return err
	}
	return respond(w)(g.app.ConcessionsOf(r.Context(), scopeOf(r), revision))
}

func (g *Gateway) listWidenings(w http.ResponseWriter, r *http.Request) error {
	revision, err := g.revision(r, "revision")
	if err != nil {
		return err
	}
	return respond(w)(g.app.Widenings(r.Context(), scopeOf(r), revision))
}

func (g *Gateway) tryWidening(w http.ResponseWriter, r *http.Request) error {
	revision, err := g.revision(r, "revision")
	if err != nil {
		return err
	}
	return respond(w)(g.app.TryWidening(r.Context(), scopeOf(r), revision, r.PathValue("dimension")))
}

func (g *Gateway) proposeWidening(w http.ResponseWriter, r *http.Request) error {
	revision, l, err := g.revisionAndLanguage(r)
	if err != nil {
		return err
	}
	return respond(w)(g.app.ProposeWidening(r.Context(), writeOf(r), revision, r.PathValue("dimension"), l))
}

// endOfChange returns the revision that a request names in a parameter, or by a baseline in its twin. It is 0 if there is neither.
func endOfChange(r *http.Request, parameter string) (int, error) {
	wanted, err := number(r, parameter+"_baseline", -1)
	if err != nil {
		return 0, err
	} else if wanted < 0 {
		return number(r, parameter, 0)
	}
	baseline, err := scopeOf(r).Baseline(wanted)
	if err != nil {
		return 0, err
	}
	return baseline.Revision, nil
}

func (g *Gateway) trace(r *http.Request, revision int) (*pieces.Trace, error) {
	query := r.URL.Query()
	from, errFrom := endOfChange(r, "from")
	to, errTo := endOfChange(r, "to")
	change, err := number(r, "change", 0)
	if err = cmp.Or(errFrom, errTo, err); err != nil {
		return nil, err
	}
	if change != 0 && from+to != 0 {
		return nil, refuse(http.StatusBadRequest, "change", "gateway.change_or_ends", "give either the revision of a change, or its two ends")
	} else if change != 0 {
		from, to = change-1, change
	}
	return g.app.Trace(r.Context(), scopeOf(r), revision, app.TraceOf{
		Serial: query.Get("serial"), Batch: query.Get("batch"), From: from, To: to, Dimension: query.Get("dimension"), Only: query.Get("only"),
	})
}

type traceAnswer struct {
	Revision int `json:"revision"`
	pieces.Trace
}

func (g *Gateway) getTrace(w http.ResponseWriter, r *http.Request) error {
	page, revision, err := g.pageOfPieces(r)
	if err != nil {
		return err
	}
	trace, err := g.trace(r, revision)
	if err != nil {
		return err
	}
	trace.Turn(page)
	return reply(w, traceAnswer{revision, *trace})
}

func (g *Gateway) getTraceSheet(w http.ResponseWriter, r *http.Request) error {
	revision, l, err := g.revisionAndLanguage(r)
	if err != nil {
		return err
	}
	trace, err := g.trace(r, revision)
	if err != nil {
		return err
	}
	format := cmp.Or(r.URL.Query().Get("format"), "xlsx")
	data, err := app.OnDemand(r.Context(), g.app, func(context.Context) ([]byte, error) { return trace.Write(format, l) })
	if err != nil {
		return err
	}
	name := fmt.Sprint(scopeOf(r).Project, "-trace-r", revision, ".", format)
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	send(w, http.StatusOK, pieces.MediaTypes[format], data)
	return nil
}
