package document

import (
	"fmt"
	"slices"

	"tolchain/services/internal/picture"
)

// The measures of an A4 page.
const (
	shortSide, longSide     = 793.7, 1122.5
	topMargin, bottomMargin = 45, 58
)

// room is the place that a block is laid out in: its width, and the height of a whole page's text.
type room struct{ width, height float64 }

// A strip is a slice across the page that is never parted, such as a line of text or a row of a table.
type strip struct {
	*picture.Picture
	gap      float64 // above it, unless it starts a page
	withNext bool    // A page does not end with it.
	// wanted is the height that should be left on the page for it to start there, since what follows belongs with it.
	wanted   float64
	head     *picture.Picture // stands above it if it starts a page
	bookmark string
	newPage  bool
}

func heightOf(strips []strip) (height float64) {
	for _, s := range strips {
		height += s.gap + s.Height
	}
	return height
}

func stripsOf(blocks []Block, in room) (strips []strip) {
	for _, b := range blocks {
		strips = append(strips, b.strips(in)...)
	}
	return strips
}

// PDF returns the document as a file.
func (d *Document) PDF() ([]byte, error) {
	return picture.PDF(picture.Properties{Title: d.Title, Creator: d.Creator, Language: d.Language, Time: d.Time}, d.Pages())
}

// Pages lays the document out.
func (d *Document) Pages() []picture.Page {
	width, height := shortSide, longSide
	if d.Landscape {
		width, height = height, width
	}
	in, left := room{d.width(), height - topMargin - bottomMargin}, (width-d.width())/2
	strips := stripsOf(d.Blocks, in)
	if slices.ContainsFunc(strips, hasUnprintable) {
		strips = append(strips, Notice{d.Unprintable, Warning}.strips(in)...)
	}
	var pages []picture.Page
	for _, onPage := range paginate(strips, in.height) {
		page, y := picture.Page{Picture: picture.New(width, height, "")}, float64(topMargin)
		for _, s := range onPage {
			if s.bookmark != "" {
				page.Bookmarks = append(page.Bookmarks, picture.Bookmark{Title: s.bookmark, Y: y})
			}
			page.Place(s.Picture, left, y+s.gap, 1)
			y += s.gap + s.Height
		}
		pages = append(pages, page)
	}
	for i, page := range pages {
		number, y := fmt.Sprint(i+1, " / ", len(pages)), height-bottomMargin+24
		page.Text(detailFont, left, y, detailFont.Fit(d.Footer, in.width-detailFont.Width(number)-20))
		page.Text(detailFont.At(picture.End), left+in.width, y, number)
	}
	return pages
}

func hasUnprintable(s strip) bool {
	return slices.ContainsFunc(s.Texts(), func(t picture.PlacedText) bool { return !picture.Printable(t.Text) })
}

// paginate shares some strips among pages. There is at least one page.
func paginate(strips []strip, height float64) [][]strip {
	pages, taken := [][]strip{nil}, 0.0
	for i, s := range strips {
		end := i + 1
		for end < len(strips) && strips[end-1].withNext {
			end++
		}
		needed := max(heightOf(strips[i:end]), s.wanted)
		if needed > height { // No page would hold it all.
			needed = s.gap + s.Height
		}
		if taken > 0 && (s.newPage || taken+needed > height) {
			pages, taken = append(pages, nil), 0
		}
		if s.newPage {
			continue
		}
		last := len(pages) - 1
		if taken == 0 {
			s.gap = 0
			if s.head != nil && s.head.Height+s.Height <= height {
				pages[last], taken = []strip{{Picture: s.head}}, s.head.Height
			}
		}
		pages[last], taken = append(pages[last], s), taken+s.gap+s.Height
	}
	if last := len(pages) - 1; last > 0 && pages[last] == nil {
		return pages[:last]
	}
	return pages
}
