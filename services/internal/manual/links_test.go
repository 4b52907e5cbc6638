package manual

import (
	"bytes"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"tolchain/docs"
)

var repository = os.DirFS("../../..")

// documents returns the pages of the manual and the Markdown files at the top of the repository, by their paths.
func documents(t *testing.T) map[string]document {
	t.Helper()
	pages, _ := fs.Glob(repository, "docs/*.md")
	others, _ := fs.Glob(repository, "*.md")
	if len(pages) == 0 || len(others) == 0 {
		t.Fatal("the Markdown files were not found")
	}
	all := map[string]document{}
	for _, file := range slices.Concat(pages, others) {
		source, err := fs.ReadFile(repository, file)
		if err != nil {
			t.Fatal(err)
		}
		all[file] = parse(source)
	}
	return all
}

// A reference is a link or a picture that leads to a file of the repository.
type reference struct {
	place, written string
	file, anchor   string
}

// placeOf returns the file and the line at which the block of a node starts.
func placeOf(file string, d document, node ast.Node) string {
	for node.Type() != ast.TypeBlock {
		node = node.Parent()
	}
	if node.Lines().Len() == 0 {
		return file
	}
	return file + ":" + strconv.Itoa(1+bytes.Count(d.source[:node.Lines().At(0).Start], []byte("\n")))
}

func references(t *testing.T, all map[string]document) (found []reference) {
	t.Helper()
	for file, d := range all {
		for node := range nodes[ast.Node](d.root) {
			var written string
			switch node := node.(type) {
			case *ast.Link:
				written = string(node.Destination)
			case *ast.Image:
				written = string(node.Destination)
			default:
				continue
			}
			place := placeOf(file, d, node)
			switch target, err := url.Parse(written); {
			case err != nil || written == "" || !target.IsAbs() && path.IsAbs(target.Path):
				t.Errorf("%s: %q is neither a URL nor a relative path", place, written)
			case target.IsAbs():
			case target.Path == "":
				found = append(found, reference{place, written, file, target.Fragment})
			default:
				found = append(found, reference{place, written, path.Join(path.Dir(file), target.Path), target.Fragment})
			}
		}
	}
	slices.SortFunc(found, func(a, b reference) int { return strings.Compare(a.place, b.place) })
	return found
}

func (r reference) check(t *testing.T, all map[string]document) {
	t.Helper()
	if _, err := fs.Stat(repository, r.file); err != nil {
		t.Errorf("%s: %s leads to no file", r.place, r.written)
		return
	}
	d, isMarkdown := all[r.file]
	if !isMarkdown || r.anchor == "" {
		return
	}
	var anchors []string
	for heading := range nodes[*ast.Heading](d.root) {
		anchors = append(anchors, anchorOf(heading))
	}
	if !slices.Contains(anchors, r.anchor) {
		t.Errorf("%s: %s leads to no heading; that page has %s", r.place, r.written, strings.Join(anchors, ", "))
	}
}

func TestEveryLinkLeadsToAFileAndAHeading(t *testing.T) {
	all := documents(t)
	for _, r := range references(t, all) {
		r.check(t, all)
	}
}

func TestEveryPictureIsUsed(t *testing.T) {
	used := references(t, documents(t))
	pictures, _ := fs.Glob(repository, "docs/pictures/*")
	for _, picture := range pictures {
		if !slices.ContainsFunc(used, func(r reference) bool { return r.file == picture }) {
			t.Errorf("no page shows %s", picture)
		}
	}
}

func TestEveryPictureIsLocalAndDescribed(t *testing.T) {
	for file, d := range documents(t) {
		for image := range nodes[*ast.Image](d.root) {
			if d.text(image) == "" {
				t.Errorf("%s: %s has no description", placeOf(file, d, image), image.Destination)
			}
			if path.Dir(file) == "docs" && path.Dir(string(image.Destination)) != picturesFolder {
				t.Errorf("%s: %s is not in docs/pictures, so the server cannot show it", placeOf(file, d, image), image.Destination)
			}
		}
	}
}

func TestEveryPageHasATitleAndIsInTheContentsOnce(t *testing.T) {
	m, err := read(docs.Files())
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string]int{}
	for _, g := range m.groups {
		for _, listed := range g.Pages {
			rows[listed.URL]++
		}
	}
	for name, p := range m.pages {
		if p.Title == "" {
			t.Errorf("%s.md has no heading of the first level", name)
		}
		if p.URL != Path && rows[p.URL] != 1 {
			t.Errorf("%s.md has %d rows in docs/README.md, want 1", name, rows[p.URL])
		}
	}
}

// Raw HTML is left out of the served page, so a word in angle brackets would vanish in silence.
func TestNoPageHasRawHTMLButComments(t *testing.T) {
	for file, d := range documents(t) {
		for node := range nodes[ast.Node](d.root) {
			var raw *text.Segments
			switch node := node.(type) {
			case *ast.RawHTML:
				raw = node.Segments
			case *ast.HTMLBlock:
				raw = node.Lines()
			}
			if path.Dir(file) == "docs" && raw != nil && !bytes.HasPrefix(raw.Value(d.source), []byte("<!--")) {
				t.Errorf("%s: %.40q is raw HTML", placeOf(file, d, node), raw.Value(d.source))
			}
		}
	}
}

var servedLink = regexp.MustCompile(`(?:href|src)="(/manual/[^"#]*)`)

func TestEveryLinkOfTheServedManualIsServed(t *testing.T) {
	served, seen := Handler(), map[string]bool{Path: true}
	for waiting := []string{Path}; len(waiting) > 0; waiting = waiting[1:] {
		answer := get(t, served, waiting[0])
		if answer.Code != http.StatusOK {
			t.Errorf("%s has the status %d", waiting[0], answer.Code)
		}
		if !strings.HasPrefix(answer.Header().Get("Content-Type"), "text/html") {
			continue
		}
		for _, match := range servedLink.FindAllStringSubmatch(answer.Body.String(), -1) {
			if !seen[match[1]] {
				seen[match[1]], waiting = true, append(waiting, match[1])
			}
		}
	}
	if !seen[Path+"getting-started"] || !seen[Path+"examples/gearbox.yaml"] {
		t.Errorf("the links reach only %v", seen)
	}
}

// The type checker makes each screen name its page, as a field or an attribute "manual".
var screenLink = regexp.MustCompile(`\bmanual(?:: |=)"([^"]*)"`)

func TestEveryScreenLeadsToAPage(t *testing.T) {
	all := documents(t)
	err := fs.WalkDir(repository, "web/src", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(file) != ".tsx" {
			return err
		}
		source, err := fs.ReadFile(repository, file)
		links := screenLink.FindAllStringSubmatch(string(source), -1)
		if path.Base(file) == "feature.tsx" && len(links) == 0 {
			t.Errorf("%s names no page of the manual", file)
		}
		for _, match := range links {
			name, anchor, _ := strings.Cut(match[1], "#")
			reference{file, match[1], "docs/" + name + ".md", anchor}.check(t, all)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
