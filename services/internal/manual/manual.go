// Package manual shows the pages of docs/ at /manual/, with their pictures and the example files. It needs no sign-in and
// no network. The same Markdown is read on GitHub, so links and anchors are written as GitHub takes them.
package manual

import (
	"fmt"
	"html/template"
	"io/fs"
	"strings"

	"github.com/yuin/goldmark/ast"
)

// Path is where the manual is served.
const Path = "/manual/"

// contentsFile is the table of contents. Each of its headings starts a group of the side list.
const contentsFile = "README.md"

// A manual holds every page, rendered.
type manual struct {
	pages    map[string]*page // by their paths under Path
	groups   []group
	passages []passage
}

type page struct {
	Title, URL     string
	Body           template.HTML
	Headings       []link // of the second level
	Previous, Next *link  // in the order of the contents
}

type link struct {
	Title, URL string
}

type group struct {
	Title string
	Pages []link
}

// read renders the Markdown files at the top of a folder.
func read(files fs.FS) (*manual, error) {
	names, err := fs.Glob(files, "*.md")
	if err != nil {
		return nil, err
	}
	m := &manual{pages: map[string]*page{}}
	for _, name := range names {
		source, err := fs.ReadFile(files, name)
		if err != nil {
			return nil, err
		}
		if err := m.add(name, parse(source)); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	m.linkNeighbours()
	return m, nil
}

// pageURL returns the address of a Markdown file of the manual.
func pageURL(file string) string {
	if file == contentsFile {
		return Path
	}
	return Path + strings.TrimSuffix(file, ".md")
}

func (m *manual) pageAt(url string) *page {
	return m.pages[strings.TrimPrefix(url, Path)]
}

func (m *manual) add(file string, d document) error {
	p := &page{URL: pageURL(file)}
	for heading := range nodes[*ast.Heading](d.root) {
		switch title := d.text(heading); heading.Level {
		case 1:
			p.Title = title
		case 2:
			p.Headings = append(p.Headings, link{title, "#" + anchorOf(heading)})
		}
	}
	relink(d)
	if file == contentsFile {
		m.groups, p.Headings = groupsOf(d), nil
	} else {
		m.passages = append(m.passages, passagesOf(d, p)...)
	}
	m.pages[strings.TrimPrefix(p.URL, Path)] = p
	var err error
	p.Body, err = d.render()
	return err
}

// groupsOf reads the table of contents, whose links have been made addresses. A page is listed by a link at the start of a row.
func groupsOf(contents document) (groups []group) {
	for block := contents.root.FirstChild(); block != nil; block = block.NextSibling() {
		if heading, ok := block.(*ast.Heading); ok && heading.Level == 2 {
			groups = append(groups, group{Title: contents.text(heading)})
		}
		for listed := range nodes[*ast.Link](block) {
			if len(groups) > 0 && startsRow(listed) {
				last := &groups[len(groups)-1]
				last.Pages = append(last.Pages, link{contents.text(listed), string(listed.Destination)})
			}
		}
	}
	return groups
}

func (m *manual) linkNeighbours() {
	var previous *link
	for _, g := range m.groups {
		for _, listed := range g.Pages {
			p := m.pageAt(listed.URL)
			if p == nil {
				continue
			}
			if previous != nil {
				p.Previous, m.pageAt(previous.URL).Next = previous, &listed
			}
			previous = &listed
		}
	}
}
