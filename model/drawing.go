package model

import (
	"regexp"
	"strconv"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

const (
	maxDrawings = 500
	maxPage     = 10_000
	placedOn    = "placed_on"
)

// A Drawing is one page of a stored file, with the marks that tie it to the model. The solver reads none.
type Drawing struct {
	ID, Name         string
	Number, Revision string
	// It belongs to a Part or to a Requirement. With neither, it is of the whole product.
	Part, Requirement string
	File              string // the SHA-256 of a PDF, a PNG or a JPEG
	Page              int    // from 1
	Picture           string // the SHA-256 of a rendering of that very page, or ""
	// Unchecked says that the marks were placed on another file or page, and that no one has confirmed their places since.
	Unchecked bool
	Marks     []Mark
}

var (
	fileHash = regexp.MustCompile(`^[0-9a-f]{64}$`)
	filePage = regexp.MustCompile(`^[0-9a-f]{64}/[1-9][0-9]*$`)
)

func init() {
	hash, page := schema.Text{Limit: 100, Test: checkFileHash}, schema.Text{Limit: 100, Test: checkFilePage}
	register(&kind{
		key: string(entry.Drawings), place: 1700, noun: message.New("model.a_drawing", "drawing"), area: designArea,
		fields: described(schema.Fields{
			partField,
			{Key: "requirement", Shape: idText, Refers: toID},
			{Key: "number", Shape: schema.Text{Limit: 200}},
			{Key: "revision", Shape: schema.Text{Limit: 40}},
			{Key: "file", Shape: hash, Required: true},
			{Key: "page", Shape: whole(1, maxPage)},
			// A picture names the page that it shows, so that it is never taken for that of a later revision.
			{Key: "picture", Shape: hash},
			{Key: "picture_of", Shape: page},
			{Key: placedOn, Shape: page, Recorded: true},
		}),
		children: []*kind{markKind},
		check:    checkDrawing,
		afterMerge: func(g *merger, before *Model) {
			g.untieDrawings()
			g.noteReplacedPages(before)
		},
		unitless: always,
	})
}

func checkFileHash(text string) error {
	if !fileHash.MatchString(text) {
		return message.Errorf("drawing.not_a_hash", "must be the id that the upload of the file gave, which is its SHA-256 in 64 small hex digits")
	}
	return nil
}

func checkFilePage(text string) error {
	if !filePage.MatchString(text) {
		return message.Errorf("drawing.not_a_page", "must be the id of a file, a slash and the number of a page")
	}
	return nil
}

func checkDrawing(c *checker) {
	c.checkPaired("picture", "picture_of")
	switch {
	case c.has("part") && c.has("requirement"):
		c.fail("requirement", "drawing.two_owners", "a drawing belongs to a part or to a requirement, and not to both")
	case c.has("requirement"):
		c.checkExists("requirement", c.text("requirement"), entry.Requirements)
	}
	if len(c.Model.section(entry.Drawings)) > maxDrawings {
		c.fail("", "drawing.too_many", "the model is past the limit of %d drawings", maxDrawings)
	}
}

func pageNumber(drawing *record) int { return int(numberOr(drawing.fields.Get("page"), 1)) }

// pageOf names the page that a drawing shows, as picture_of and placed_on do.
func pageOf(drawing *record) string {
	return drawing.text("file") + "/" + strconv.Itoa(pageNumber(drawing))
}

// untieDrawings removes the marks of each entry that has been removed, since a later entry with the same id would otherwise
// inherit them. The drawings of a removed requirement stay, as those of the whole product.
func (g *merger) untieDrawings() {
	if !g.next.hasAny(entry.Drawings) {
		return
	}
	for _, e := range g.applied {
		if e.op != Removed || g.next.at(e.path) != nil {
			continue
		}
		for _, path := range g.next.referrers(nameOf(e.path)) {
			switch fields := g.next.fields(path); {
			case kindAt(path) == markKind && fields.Get("of").String() == string(e.path):
				g.apply(edit{op: Removed, path: path, old: fields})
			case path.Section() == entry.Drawings && e.path == entry.Requirements.Path(fields.Get("requirement").String()):
				g.apply(edit{Changed, path, "requirement", fields.Get("requirement"), nil})
			}
		}
	}
}

// noteReplacedPages records on which page the marks of a drawing were placed, when it gets another and does not say so itself.
func (g *merger) noteReplacedPages(before *Model) {
	for _, e := range g.applied {
		if e.op != Changed || e.path.Section() != entry.Drawings {
			continue
		}
		was, now := before.at(e.path), g.next.at(e.path)
		if was == nil || now == nil || pageOf(was) == pageOf(now) || was.text(placedOn) != "" || now.text(placedOn) != "" {
			continue
		}
		if marks := e.path.Within(marksKey); before.hasAny(marks) && g.next.hasAny(marks) {
			g.apply(edit{Changed, e.path, placedOn, nil, textNode(pageOf(was))})
		}
	}
}

// Drawings returns all the drawings, in their order.
func (m *Model) Drawings() (all []*Drawing) {
	for _, e := range m.section(entry.Drawings) {
		d := &Drawing{
			ID: e.id, Name: e.text("name"), Number: e.text("number"), Revision: e.text("revision"),
			Part: e.text("part"), Requirement: e.text("requirement"), File: e.text("file"), Page: pageNumber(e),
		}
		if e.text("picture_of") == pageOf(e) {
			d.Picture = e.text("picture")
		}
		for _, mark := range m.children(e.path()) {
			d.Marks = append(d.Marks, markOf(mark))
		}
		d.Unchecked = d.Marks != nil && e.text(placedOn) != "" && e.text(placedOn) != pageOf(e)
		all = append(all, d)
	}
	return all
}
