// Package web is the browser app. Its built bundle is committed, so that Go alone builds the product.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"net/http"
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
		first, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		data, err := dist.ReadFile("dist/" + name)
		if err != nil || !isAsset && first != "" && first != "projects" && first != "join" && first != "account" || r.Method != http.MethodGet && r.Method != http.MethodHead {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Cache-Control", "no-cache")
		w.Header().Set("ETag", fmt.Sprintf(`"%.12x"`, sha256.Sum256(data)))
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
	})
}
