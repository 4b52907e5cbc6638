package gateway

import (
	"fmt"
	"mime"
	"net/http"
	"strings"

	"tolchain/services/internal/app"
	"tolchain/services/internal/report"
)

// download answers with a report or a workbook of a revision or a baseline.
func (g *Gateway) download(name string) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		kind, err := report.KindOf(name, formatOf(r))
		if err != nil {
			return err
		}
		revision, err := g.revision(r, "revision")
		if err != nil {
			return err
		}
		in := scopeOf(r)
		results, err := g.resultsOf(r, revision, true)
		if err != nil {
			return err
		}
		baseline, _ := baselineOf(r) // it has been checked with the revision
		data, err := g.app.Document(r.Context(), in, kind, app.DocumentOf{Revision: revision, Baseline: baseline, Results: results, Language: r.URL.Query().Get("lang")})
		if err != nil {
			return err
		}
		sendDocument(w, kind, fmt.Sprint(in.Project, "-r", revision), data)
		return nil
	}
}

// formatOf returns the format in which a request asks for a document, or "".
func formatOf(r *http.Request) string {
	format := r.URL.Query().Get("format")
	if format == "" && strings.HasPrefix(r.Header.Get("Accept"), report.PDFType) {
		return "pdf"
	}
	return format
}

// sendDocument answers with a document, whose file has a name before its extension.
func sendDocument(w http.ResponseWriter, kind report.Kind, name string, data []byte) {
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("inline", map[string]string{"filename": name + kind.Extension}))
	send(w, http.StatusOK, kind.Type, data)
}
