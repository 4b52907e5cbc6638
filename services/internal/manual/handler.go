package manual

import (
	"bytes"
	"crypto/sha256"
	_ "embed" // for the template
	"fmt"
	"html/template"
	"io/fs"
	"log/slog"
	"mime"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"tolchain/docs"
	"tolchain/examples"
	"tolchain/internal/message"
	"tolchain/services/internal/language"
)

//go:embed page.html
var pageTemplate string

var layout = sync.OnceValue(func() *template.Template { return template.Must(template.New("page").Parse(pageTemplate)) })

// picturePolicy lets a drawing use its own style element, as a report may. It can run nothing and load nothing.
const picturePolicy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"

type handler struct {
	docs, examples fs.FS
	manual         func() (*manual, error)
}

// Handler serves the paths under Path. It renders the pages when the first of them is asked for.
func Handler() http.Handler {
	return newHandler(docs.Files(), examples.Files())
}

func newHandler(docs, examples fs.FS) *handler {
	return &handler{docs, examples, sync.OnceValues(func() (*manual, error) { return read(docs) })}
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimPrefix(r.URL.Path, Path)
	if h.serveFile(w, r, name) {
		return
	}
	if err := h.servePage(w, r, name); err != nil {
		slog.Error("the manual could not be shown", "error", err)
		http.Error(w, "The manual could not be shown.", http.StatusInternalServerError)
	}
}

// serveFile sends a picture or an example, and reports whether there is one of that name.
func (h *handler) serveFile(w http.ResponseWriter, r *http.Request, name string) bool {
	switch path.Dir(name) {
	case picturesFolder:
		if data, err := fs.ReadFile(h.docs, name); err == nil {
			w.Header().Set("Content-Security-Policy", picturePolicy)
			send(w, r, name, data)
			return true
		}
	case examplesFolder:
		if data, err := fs.ReadFile(h.examples, path.Base(name)); err == nil {
			disposition := "attachment" // A model is for reading, and any other file is for dropping on the app.
			if path.Ext(name) == ".yaml" {
				disposition = "inline"
			}
			w.Header().Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": path.Base(name)}))
			w.Header().Set("Content-Type", "text/plain; charset=utf-8")
			send(w, r, name, data)
			return true
		}
	}
	return false
}

// send lets a browser keep a file for as long as the program has the same one.
func send(w http.ResponseWriter, r *http.Request, name string, data []byte) {
	w.Header().Set("Cache-Control", "no-cache")
	w.Header().Set("ETag", fmt.Sprintf(`"%.12x"`, sha256.Sum256(data)))
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
}

// A view is what the template shows: a page, the examples, the hits of a query, or else that nothing is there.
type view struct {
	Title    string
	Groups   []group
	Page     *page
	Examples []string
	Query    string
	Hits     []hit
	Total    int
	// For a reader of Russian, these say that the manual is in English, and name the glossary.
	Apology, Glossary string
}

// IsOpen reports whether the side list shows the pages of a group: that of the current page, or else the first.
func (v view) IsOpen(g group) bool {
	if v.Page == nil || v.Page.URL == Path {
		return g.Title == v.Groups[0].Title
	}
	return slices.ContainsFunc(g.Pages, v.IsCurrent)
}

// IsCurrent reports whether a link leads to the page that is shown.
func (v view) IsCurrent(l link) bool {
	return v.Page != nil && v.Page.URL == l.URL
}

func (h *handler) servePage(w http.ResponseWriter, r *http.Request, name string) error {
	m, err := h.manual()
	if err != nil {
		return err
	}
	v, status := view{Groups: m.groups}, http.StatusOK
	query := fmt.Sprintf("%.*s", longestQuery, strings.TrimSpace(r.URL.Query().Get("q")))
	switch other := m.pageAt(pageURL(strings.TrimSuffix(name, "/"))); {
	case name == "" && query != "":
		v.Title, v.Query = "Search", query
		v.Hits, v.Total = m.search(query)
	case m.pages[name] != nil:
		v.Page = m.pages[name]
		v.Title = v.Page.Title
	case other != nil: // The page is asked for by the name of its file, or as a folder.
		http.Redirect(w, r, other.URL, http.StatusFound)
		return nil
	case strings.TrimSuffix(name, "/") == examplesFolder:
		v.Title = "Example files"
		if v.Examples, err = fs.Glob(h.examples, "*"); err != nil {
			return err
		}
	default:
		v.Title, status = "No such page", http.StatusNotFound
	}
	if readsRussian(r) {
		v.Apology = language.Russian.Say(message.New("manual.in_english", "The manual is in English."))
		v.Glossary = language.Russian.Say(message.New("manual.glossary", "The glossary gives each term in English and in Russian."))
	}
	var body bytes.Buffer
	if err := layout().Execute(&body, v); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Vary", "Accept-Language")
	w.WriteHeader(status)
	_, _ = w.Write(body.Bytes()) // The only failure is that the client has gone.
	return nil
}

// readsRussian goes by the language that the app's link names, or else by the browser's first, as the app does.
func readsRussian(r *http.Request) bool {
	chosen := r.URL.Query().Get("lang")
	if chosen == "" {
		chosen = r.Header.Get("Accept-Language")
	}
	return strings.HasPrefix(chosen, string(language.Russian))
}
