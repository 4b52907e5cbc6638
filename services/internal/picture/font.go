package picture

import (
	"cmp"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// FontFamily names, for CSS, the fonts that have the widths which this package reckons with.
const FontFamily = `"Liberation Sans", Arial, Helvetica, sans-serif`

// An Anchor says which point of a text is at its x.
type Anchor int

// The anchors.
const (
	Start Anchor = iota
	Middle
	End
)

// A Font says how a text is written. Its zero value is dark, 9.5 units high, and starts at its x.
type Font struct {
	Size   float64
	Colour Colour
	Bold   bool
	Anchor Anchor
	Halo   bool // A white edge keeps the text legible over lines.
}

// haloWidth is the width of the white edge, as a share of the font's size.
const haloWidth = 0.26

func (f Font) size() float64  { return cmp.Or(f.Size, 9.5) }
func (f Font) colour() Colour { return cmp.Or(f.Colour, Ink) }

// At returns the font with another anchor.
func (f Font) At(anchor Anchor) Font {
	f.Anchor = anchor
	return f
}

// start returns where a text begins whose anchor is at x.
func (f Font) start(x float64, text string) float64 {
	return x - f.Width(text)*float64(f.Anchor)/2
}

// Width returns the width of one line.
func (f Font) Width(text string) (width float64) {
	for _, letter := range text {
		width += glyphOf(letter, f.Bold).advance
	}
	return width * f.size()
}

// Fit returns a text that is at most so wide. One that is too long loses its middle, since names often differ at the end.
func (f Font) Fit(text string, width float64) string {
	if f.Width(text) <= width {
		return text
	}
	letters, room := []rune(text), width-f.Width("…")
	head, tail := 0, len(letters)
	for head < tail {
		next := head
		if head > 2*(len(letters)-tail) {
			next = tail - 1
		}
		if room -= f.Width(string(letters[next])); room < 0 {
			break
		} else if next == head {
			head++
		} else {
			tail--
		}
	}
	return string(letters[:head]) + "…" + string(letters[tail:])
}

// Wrap parts a text into lines that are at most so wide. It breaks at spaces and at the text's own line ends, and within a
// word only where that is wider than a line.
func (f Font) Wrap(text string, width float64) (lines []string) {
	const slack = 1e-6 // A line may be given the very width that it was measured at.
	for paragraph := range strings.SplitSeq(text, "\n") {
		letters := []rune(oneLine(paragraph))
		start, lastBreak, taken := 0, 0, 0.0
		for i := 0; i < len(letters); i++ {
			taken += f.Width(string(letters[i]))
			if letters[i] == ' ' {
				lastBreak = i + 1
			} else if taken > width+slack && i > start {
				if lastBreak <= start {
					lastBreak = i
				}
				lines = append(lines, strings.TrimRight(string(letters[start:lastBreak]), " "))
				start, i, taken = lastBreak, lastBreak-1, 0
			}
		}
		lines = append(lines, strings.TrimRight(string(letters[start:]), " "))
	}
	return lines
}

// oneLine turns each control character into a space, and drops the marks that have no glyph of their own.
func oneLine(text string) string {
	return strings.Map(func(letter rune) rune {
		if unicode.IsControl(letter) {
			return ' '
		} else if unicode.Is(unicode.Cf, letter) {
			return -1
		}
		return letter
	}, text)
}

// A face is one file of a font.
type face struct {
	name   string
	data   []byte
	parsed func() *sfnt.Font
}

func newFace(name string, data []byte) *face {
	return &face{name, data, sync.OnceValue(func() *sfnt.Font {
		parsed, err := sfnt.Parse(data)
		if err != nil {
			panic(err) // The file is built in.
		}
		return parsed
	})}
}

var (
	regular = newFace("regular", liberationsansregular.TTF)
	bold    = newFace("bold", liberationsansbold.TTF)
	symbols = newFace("symbols", dejavusans.TTF)
)

// A glyph is how one letter is drawn.
type glyph struct {
	face    *face
	index   sfnt.GlyphIndex
	letter  rune    // It is missingLetter if no face has the one that was asked for.
	advance float64 // for a font of size 1
}

// missingLetter stands for one that no face has.
const missingLetter = '□'

// emSize is the size at which glyphs are measured.
const emSize = 2048

type glyphKey struct {
	letter rune
	bold   bool
}

// glyphs remembers the glyph of each glyphKey that a face has.
var glyphs sync.Map

func glyphOf(letter rune, isBold bool) glyph {
	if known, ok := glyphs.Load(glyphKey{letter, isBold}); ok {
		return known.(glyph)
	}
	first := regular
	if isBold {
		first = bold
	}
	// The PDF library holds a letter in 16 bits, and nothing here lays out a script that runs from the right.
	if letter <= 0xffff && !unicode.In(letter, unicode.Arabic, unicode.Hebrew) {
		for _, f := range []*face{first, symbols} {
			if index, _ := f.parsed().GlyphIndex(nil, letter); index != 0 {
				advance, _ := f.parsed().GlyphAdvance(nil, index, fixed.I(emSize), font.HintingNone)
				found := glyph{f, index, letter, float64(advance) / 64 / emSize}
				glyphs.Store(glyphKey{letter, isBold}, found)
				return found
			}
		}
	}
	missing := glyphOf(missingLetter, isBold)
	missing.advance = 1 // A browser will have the letter, and most such are as wide as they are high.
	return missing
}

// Printable reports whether a PDF or a PNG can show all the letters of a text. Any other letter is drawn as a box.
func Printable(text string) bool {
	return !strings.ContainsFunc(oneLine(text), func(letter rune) bool { return glyphOf(letter, false).letter != letter })
}
