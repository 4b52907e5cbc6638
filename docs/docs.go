// Package docs holds the manual, which the server shows at /manual/.
package docs

import (
	"embed"
	"io/fs"
)

//go:embed *.md pictures
var files embed.FS

// Files returns the pages in Markdown, and the folder of their pictures. README.md is the table of contents.
func Files() fs.FS {
	return files
}
