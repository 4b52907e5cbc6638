// Package web is the browser app. Its built bundle is committed, so that Go alone builds the product.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"
)

//go:embed dist
var dist embed.FS

// Handler serves the files under /assets/, and the app's one page at the path of each of its views.
func Handler() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name, isAsset := strings.CutPrefix(r.URL.Path, "/assets/")
		if !isAsset {
			name = "index.html"
		}
		data, err := dist.ReadFile("dist/" + name)
		isRead := r.Method == http.MethodGet || r.Method == http.MethodHead
		if err != nil || !isRead || !isAsset && !isView(r.URL.Path) {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Cache-Control", cacheControl(name))
		w.Header().Set("ETag", fmt.Sprintf(`"%.12x"`, sha256.Sum256(data)))
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
	})
}

// isView reports whether the app has a screen at a path. It matches the routes in src/main.tsx.
func isView(path string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(path, "/"), "/")
	return slices.Contains([]string{"", "projects", "join", "account", "library", "notices", "search", "shared"}, first)
}

// cacheControl lets a browser keep a chunk for good, because a chunk's name holds a hash of its content. A page from before
// an upgrade therefore fails to find a chunk that has changed, and never runs one that was built for another version.
func cacheControl(name string) string {
	if strings.HasPrefix(name, "chunk-") {
		return "max-age=31536000, immutable"
	}
	return "no-cache"
}
