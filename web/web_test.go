package web

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"path"
	"testing"
)

func TestHandler(t *testing.T) {
	chunks, err := fs.Glob(dist, "dist/chunk-*.js")
	if err != nil || len(chunks) == 0 {
		t.Fatalf("the bundle has no chunk: %v", err)
	}
	for _, c := range []struct {
		name, method, path string
		status             int
		cacheControl       string
	}{
		{"a view gets the page", "GET", "/projects/gearbox/process", http.StatusOK, "no-cache"},
		{"so does that of a guest", "GET", "/shared/gearbox", http.StatusOK, "no-cache"},
		{"the entry point is checked at each load", "GET", "/assets/app.js", http.StatusOK, "no-cache"},
		{"a chunk is kept", "GET", "/assets/" + path.Base(chunks[0]), http.StatusOK, "max-age=31536000, immutable"},
		{"a chunk of another version is not found", "GET", "/assets/chunk-00000000.js", http.StatusNotFound, ""},
		{"an unknown view is not found", "GET", "/nothing", http.StatusNotFound, ""},
		{"a write is not found", "POST", "/", http.StatusNotFound, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			answer := httptest.NewRecorder()
			Handler().ServeHTTP(answer, httptest.NewRequestWithContext(t.Context(), c.method, c.path, nil))
			if answer.Code != c.status {
				t.Errorf("the status is %d, want %d", answer.Code, c.status)
			}
			if got := answer.Header().Get("Cache-Control"); got != c.cacheControl {
				t.Errorf("Cache-Control is %q, want %q", got, c.cacheControl)
			}
		})
	}
}
