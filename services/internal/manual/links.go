package manual

import (
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
)

const (
	picturesFolder = "pictures"
	examplesFolder = "examples"
)

// relink turns the links of a page, which are paths from docs/, into addresses on the server.
func relink(d document) {
	for _, link := range slices.Collect(nodes[*ast.Link](d.root)) {
		if address, served := addressOf(string(link.Destination)); served {
			link.Destination = []byte(address)
		} else {
			unlink(d, link, address)
		}
	}
	for _, image := range slices.Collect(nodes[*ast.Image](d.root)) {
		address, _ := addressOf(string(image.Destination))
		image.Destination = []byte(address)
		if image.Parent().Kind() != ast.KindLink { // A screenshot is wider than the page, so a click opens it at its full size.
			whole := ast.NewLink()
			whole.Destination = image.Destination
			image.Parent().ReplaceChild(image.Parent(), image, whole)
			whole.AppendChild(whole, image)
		}
	}
}

// addressOf returns where the server has the target of a link. For a file that the program does not hold, it returns the
// path in the repository, and false.
func addressOf(destination string) (address string, served bool) {
	if parsed, err := url.Parse(destination); err != nil || parsed.IsAbs() || parsed.Path == "" {
		return destination, true
	}
	target, anchor, hasAnchor := strings.Cut(destination, "#")
	file := path.Join("docs", target)
	switch folder := path.Dir(file); {
	case folder == "docs" && path.Ext(file) == ".md":
		address = pageURL(path.Base(file))
	case folder == "docs/"+picturesFolder || folder == examplesFolder || file == examplesFolder:
		address = Path + strings.TrimPrefix(file, "docs/")
	default:
		return file, false
	}
	if hasAnchor {
		address += "#" + anchor
	}
	return address, true
}

// unlink replaces a link with its text, and with a note of where its file is in the source code.
func unlink(d document, link *ast.Link, file string) {
	note := " (" + file + " in the source code)"
	if d.text(link) == file {
		note = " (in the source code)"
	}
	parent := link.Parent()
	for link.HasChildren() {
		parent.InsertBefore(parent, link, link.FirstChild())
	}
	parent.ReplaceChild(parent, link, ast.NewString([]byte(note)))
}
