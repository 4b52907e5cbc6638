package report

// This file chooses the drawings that a document shows, and reads their pages.

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/picture"
	"tolchain/services/internal/raster"
	"tolchain/solver"
)

const (
	// maxPageFiles is how many files a document decodes, since each takes up to a second and some megabytes.
	maxPageFiles = 40
	// maxDrawingsShown is how many a requirement or a part shows.
	maxDrawingsShown = 8
)

// A markedSet holds the paths of the entries whose marks are lit. With none, all marks are drawn alike.
type markedSet map[string]bool

// drawingsOfRequirement returns a requirement's own drawings, and then the others on which a link of its chain is marked. The
// notes go below the pictures.
func (w *writer) drawingsOfRequirement(id string, r *solver.Requirement) (pictures []*picture.Picture, notes []string) {
	if len(w.album().drawings) == 0 {
		return nil, nil
	}
	chain := w.chainMarks(id, r)
	return w.showDrawings(w.drawingsCarrying(chain, func(d *model.Drawing) bool { return d.Requirement == id }), chain, maxDrawingsShown)
}

// drawingsOfPart returns a part's own drawings, and then the others on which one of some cuts is marked. A cut or a blank size is
// given by its path, as plan.id, or by its id in any plan of the part.
func (w *writer) drawingsOfPart(part string, litCuts []string) (pictures []*picture.Picture, notes []string) {
	lit := markedSet{}
	for _, plan := range w.Model.IDs(string(entry.Processes)) {
		if w.typed("processes", plan, "part") != part {
			continue
		}
		for _, cut := range litCuts {
			lit[cut] = true
			for _, key := range []string{"cuts", "blank"} {
				lit[string(entry.Processes.Path(plan).Within(key).Path(strings.TrimPrefix(cut, plan+".")))] = true
			}
		}
	}
	return w.showDrawings(w.drawingsCarrying(lit, func(d *model.Drawing) bool { return d.Part == part }), lit, maxDrawingsShown)
}

// otherDrawings returns the drawings that no requirement shows.
func (w *writer) otherDrawings() (pictures []*picture.Picture, notes []string) {
	others := slices.Clone(w.album().drawings)
	for _, id := range w.requirements() {
		if len(others) == 0 {
			break
		}
		shown := w.drawingsCarrying(w.chainMarks(id, w.Results.Requirements[id]), func(d *model.Drawing) bool { return d.Requirement == id })
		others = slices.DeleteFunc(others, func(d *model.Drawing) bool { return slices.Contains(shown[:min(len(shown), maxDrawingsShown)], d) })
	}
	return w.showDrawings(others, nil, maxPageFiles)
}

// chainMarks returns a requirement with its links as drawn and as made. A feature counts with the dimension that is its size.
func (w *writer) chainMarks(id string, r *solver.Requirement) markedSet {
	chain := markedSet{string(entry.Requirements.Path(id)): true}
	for view := r; view != nil; view = view.Made {
		for name, link := range view.Links {
			owner, rest, _ := strings.Cut(name, ".")
			held, _, _ := strings.Cut(rest, ".")
			switch link.Kind {
			case "dimension":
				chain[string(entry.Dimensions.Path(name))] = true
			case "control":
				chain[string(entry.Parts.Path(owner).Within("features").Path(held))] = true
			case "blank":
				chain[string(entry.Processes.Path(owner).Within("blank").Path(held))] = true
			case "cut", "treatment":
				chain[string(entry.Processes.Path(owner).Within("cuts").Path(held))] = true
			}
		}
	}
	for feature, size := range w.album().featureSizes {
		chain[feature] = chain[feature] || chain[size]
	}
	return chain
}

// drawingsCarrying returns the drawings that are a thing's own, and then the others that have a lit mark.
func (w *writer) drawingsCarrying(lit markedSet, isOwn func(*model.Drawing) bool) []*model.Drawing {
	var own, others []*model.Drawing
	for _, d := range w.album().drawings {
		if isOwn(d) {
			own = append(own, d)
		} else if slices.ContainsFunc(d.Marks, func(m model.Mark) bool { return lit[m.Of] }) {
			others = append(others, d)
		}
	}
	return append(own, others...)
}

func (w *writer) showDrawings(drawings []*model.Drawing, lit markedSet, most int) (pictures []*picture.Picture, notes []string) {
	for _, d := range drawings[:min(len(drawings), most)] {
		title := w.drawingTitle(d)
		page, err := w.drawingPixels(d)
		if err != nil {
			notes = append(notes, w.text("drawing.left_out", "The drawing %s is left out, since %v.", title, err))
			continue
		}
		marked, crowded := w.markedPage(d, page, lit)
		pictures = append(pictures, marked)
		if d.Unchecked {
			notes = append(notes, w.text("drawing.unchecked", "The marks on %s were placed on an earlier revision, and no one has checked their places since.", title))
		}
		if crowded != nil {
			notes = append(notes, w.text("drawing.crowded_marks", "On %s: %s.", title, strings.Join(crowded, " · ")))
		}
	}
	if len(drawings) > most {
		notes = append(notes, w.text("drawing.more", "Further drawings that are not shown here: %d.", len(drawings)-most))
	}
	return pictures, notes
}

// drawingTitle gives a drawing's name, number, revision and page.
func (w *writer) drawingTitle(d *model.Drawing) string {
	title := cmp.Or(joined(", ", d.Name, d.Number), d.ID)
	if d.Revision != "" {
		title = w.text("drawing.with_revision", "%s, rev. %s", title, d.Revision)
	}
	if d.Page > 1 {
		title = w.text("drawing.with_page", "%s, page %d", title, d.Page)
	}
	return title
}

// drawingPixels returns the pixels of a drawing: its rendering if that is at hand, and otherwise its file.
func (w *writer) drawingPixels(d *model.Drawing) (*picture.Image, error) {
	if d.Picture != "" {
		if page, err := w.pageFile(d.Picture); err == nil {
			return page, nil
		}
	}
	return w.pageFile(d.File)
}

// pageFile decodes a file once for the whole document.
func (w *writer) pageFile(id string) (*picture.Image, error) {
	pages := w.album().pages
	page, known := pages[id]
	if !known {
		if len(pages) >= maxPageFiles {
			return nil, message.Errorf("drawing.too_many_files", "a document holds at most %d drawings", maxPageFiles)
		}
		page.image, page.err = w.decodePage(id)
		pages[id] = page
	}
	return page.image, page.err
}

func (w *writer) decodePage(id string) (*picture.Image, error) {
	absent := message.Errorf("drawing.not_at_hand", "its file was not at hand")
	if w.File == nil {
		return nil, absent
	}
	data, err := w.File(id)
	if err != nil {
		return nil, absent
	}
	if raster.IsPDF(data) {
		return nil, message.Errorf("drawing.not_rendered", "its PDF has no picture yet; it gets one when an editor opens it under Drawings")
	}
	pixels, err := raster.Read(data, picture.MaxImageSide)
	if err != nil {
		return nil, err
	}
	return picture.NewImage(pixels)
}

// A readPage is the outcome of reading one file.
type readPage struct {
	image *picture.Image
	err   error
}

// An album holds what one document has read of the drawings.
type album struct {
	drawings     []*model.Drawing
	featureSizes map[string]string   // the path of its dimension, by that of each marked feature that has a size
	pages        map[string]readPage // by the id of the file
}

func (w *writer) newAlbum() *album {
	a := &album{drawings: w.Model.Drawings(), featureSizes: map[string]string{}, pages: map[string]readPage{}}
	for _, d := range a.drawings {
		for _, mark := range d.Marks {
			if size := w.sizeOfFeature(mark.Of); size != "" {
				a.featureSizes[mark.Of] = size
			}
		}
	}
	return a
}

func (w *writer) album() *album {
	if w.drawings == nil {
		w.drawings = w.newAlbum()
	}
	return w.drawings
}
