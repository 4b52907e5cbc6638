package document

import (
	"bytes"
	"cmp"
	_ "embed" // for the page
	"fmt"
	"html/template"
	"strings"

	"tolchain/services/internal/picture"
)

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("page").Parse(pageText))

// HTML returns the document as one file that needs nothing else, and runs no script.
func (d *Document) HTML() ([]byte, error) {
	var w htmlWriter
	w.blocks(d.Blocks)
	var out bytes.Buffer
	err := pageTemplate.Execute(&out, struct {
		*Document
		Width float64
		Body  template.HTML
	}{d, d.width(), template.HTML(w.out.String())}) //nolint:gosec // printf has escaped every text.
	return out.Bytes(), err
}

type htmlWriter struct {
	out      strings.Builder
	pictures picture.SVGWriter
	titled   bool // The first large text is the title of the page.
}

// printf writes markup, and escapes each string that goes into it.
func (w *htmlWriter) printf(markup string, args ...any) {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = template.HTMLEscapeString(text)
		}
	}
	_, _ = fmt.Fprintf(&w.out, markup, args...)
}

func (w *htmlWriter) blocks(blocks []Block) {
	for _, b := range blocks {
		b.writeHTML(w)
		w.printf("\n")
	}
}

func (c Cell) classes() string {
	classes := []string{string(c.Tone)}
	for _, class := range []struct {
		name    string
		applies bool
	}{{"bold", c.Bold}, {"right", c.Right}, {"whole", c.Whole}, {"large", c.Large}} {
		if class.applies {
			classes = append(classes, class.name)
		}
	}
	return strings.TrimSpace(strings.Join(classes, " "))
}

func (w *htmlWriter) content(c Cell) {
	if c.Picture != nil {
		w.out.WriteString(w.pictures.Write(c.Picture))
	} else {
		w.out.WriteString(strings.ReplaceAll(template.HTMLEscapeString(c.Text), "\n", "<br>"))
	}
	if c.ID != "" {
		w.printf(` <small class="id">%s</small>`, c.ID)
	}
	w.detail(c.Detail)
}

func (w *htmlWriter) detail(text string) {
	if text != "" {
		w.printf(" <small>%s</small>", text)
	}
}

func (h Heading) writeHTML(w *htmlWriter) {
	w.printf("<h2><span>%s", h.Text)
	w.detail(h.Detail)
	w.printf("</span>")
	if h.Aside.Text != "" {
		w.printf(`<span class="%s">%s</span>`, string(h.Aside.Tone), h.Aside.Text)
	}
	w.printf("</h2>")
}

func (p Paragraph) writeHTML(w *htmlWriter) { w.printf(`<p class="%s">%s</p>`, string(p.Tone), p.Text) }

func (n Notice) writeHTML(w *htmlWriter) {
	w.printf(`<p class="notice %s">%s</p>`, string(n.Tone), n.Text)
}

func (t Table) writeHTML(w *htmlWriter) {
	if t.Ruled {
		w.printf(`<table class="ruled">`)
	} else {
		w.printf("<table>")
	}
	if t.Title != "" {
		w.printf("<caption>%s</caption>", t.Title)
	}
	w.printf("\n<thead><tr>")
	for i, head := range t.Heads {
		w.printf(`<th class="%s"`, head.classes())
		if least := t.leastWidth(i); least > 0 {
			w.printf(` style="min-width: %.0fpx"`, least-2*cellPadding)
		}
		w.printf(">")
		w.content(head)
		w.printf("</th>")
	}
	w.printf("</tr></thead>\n<tbody>")
	for _, row := range t.Rows {
		if t.RowHeight > 0 {
			w.printf("\n"+`<tr style="height: %.0fpx">`, t.RowHeight)
		} else {
			w.printf("\n<tr>")
		}
		for _, c := range row {
			w.printf(`<td class="%s">`, c.classes())
			w.content(c)
			w.printf("</td>")
		}
		w.printf("</tr>")
	}
	w.printf("\n</tbody></table>")
}

func (f Form) writeHTML(w *htmlWriter) {
	w.printf(`<div class="form">`)
	for _, row := range f {
		w.printf("\n<div>")
		for i, share := range sharesOf(row) {
			field, element := row[i], "div"
			if field.Value.Large && !w.titled {
				element, w.titled = "h1", true
			}
			w.printf(`<div style="width: %.3f%%; min-height: %.0fpx">`, 100*share, cmp.Or(field.Height, leastFieldHeight))
			w.detail(field.Label)
			w.printf(`<%s class="%s">`, element, field.Value.classes())
			w.content(field.Value)
			w.printf("</%s></div>", element)
		}
		w.printf("</div>")
	}
	w.printf("</div>")
}

func (f Figure) writeHTML(w *htmlWriter) {
	if f.Picture != nil {
		w.printf("<figure>")
		w.content(Cell{Picture: f.Picture})
		w.printf("</figure>")
	}
}

func (r Row) writeHTML(w *htmlWriter) {
	w.printf(`<div class="row">`)
	for _, b := range r {
		w.printf("<div>")
		b.writeHTML(w)
		w.printf("</div>")
	}
	w.printf("</div>")
}

func (s Section) writeHTML(w *htmlWriter) {
	w.printf("<section>\n")
	w.blocks(s)
	w.printf("</section>")
}

func (PageBreak) writeHTML(w *htmlWriter) { w.printf("<hr>") }
