package picture

import (
	"encoding/base64"
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
)

// An SVGWriter writes the pictures of one page. Its zero value is ready.
type SVGWriter struct {
	out     strings.Builder
	defined map[string]bool // the keys of the images that the page has
}

// Write returns an svg element, in which every text is escaped.
func (w *SVGWriter) Write(p *Picture) string {
	w.out.Reset()
	w.printf(`<svg viewBox="0 0 %[1]s %[2]s" width="%[1]s" height="%[2]s" role="img" aria-label="%[3]s" font-family="%[4]s" xml:space="preserve">`,
		short(p.Width), short(p.Height), html.EscapeString(p.Label), html.EscapeString(FontFamily))
	p.paint(w, transform{scale: 1})
	w.printf("</svg>")
	return w.out.String()
}

func (w *SVGWriter) printf(format string, args ...any) { _, _ = fmt.Fprintf(&w.out, format, args...) }

func short(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64) }

// paint writes the colour of a fill or a stroke. Its opacity stands apart, as older readers need.
func (w *SVGWriter) paint(attribute string, c Colour) {
	if c == 0 {
		w.printf(` %s="none"`, attribute)
		return
	}
	w.printf(` %s="#%06x"`, attribute, uint32(c>>8))
	if alpha := c.channels().A; alpha < 255 {
		w.printf(` %s-opacity="%s"`, attribute, short(float64(alpha)/255))
	}
}

func (w *SVGWriter) path(segments []segment, style Style) {
	w.printf(`<path d="`)
	for _, s := range segments {
		w.out.WriteByte(s.kind)
		for _, at := range s.points {
			w.printf("%s,%s ", short(at[0]), short(at[1]))
		}
	}
	w.printf(`"`)
	w.paint("fill", style.Fill)
	if style.Stroke != 0 {
		w.paint("stroke", style.Stroke)
		w.printf(` stroke-width="%s"`, short(style.Width))
	}
	if len(style.Dash) > 0 {
		var lengths []string
		for _, length := range style.Dash {
			lengths = append(lengths, short(length))
		}
		w.printf(` stroke-dasharray="%s"`, strings.Join(lengths, " "))
	}
	w.printf("/>")
}

func (w *SVGWriter) text(at Point, text string, font Font) {
	w.printf(`<text x="%s" y="%s" font-size="%s"`, short(at[0]), short(at[1]), short(font.Size))
	// A browser may have only a wider font, in which texts that were laid out side by side would overlap.
	w.printf(` textLength="%s" lengthAdjust="spacingAndGlyphs"`, short(font.Width(text)))
	w.paint("fill", font.Colour)
	switch font.Anchor {
	case Middle:
		w.printf(` text-anchor="middle"`)
	case End:
		w.printf(` text-anchor="end"`)
	}
	if font.Bold {
		w.printf(` font-weight="bold"`)
	}
	if font.Halo {
		w.printf(` stroke="#fff" stroke-width="%s" stroke-linejoin="round" paint-order="stroke"`, short(haloWidth*font.Size))
	}
	w.printf(">%s</text>", html.EscapeString(text))
}

func (w *SVGWriter) image(at Point, width, height float64, image *Image) {
	if w.defined == nil {
		w.defined = map[string]bool{}
	}
	if !w.defined[image.key] {
		w.defined[image.key] = true
		w.printf(`<defs><image id="i%s" width="%d" height="%d" href="data:image/%s;base64,%s"/></defs>`,
			image.key, image.Width, image.Height, image.format, base64.StdEncoding.EncodeToString(image.data))
	}
	w.printf(`<use href="#i%s" transform="translate(%s %s) scale(%.6f %.6f)"/>`,
		image.key, short(at[0]), short(at[1]), width/float64(image.Width), height/float64(image.Height))
}
