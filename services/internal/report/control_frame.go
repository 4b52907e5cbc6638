package report

import (
	"strings"

	"tolchain/internal/control"
	"tolchain/services/internal/picture"
)

// The measures of a feature control frame.
const (
	frameHeight, symbolWidth = 15, 17
	modifierWidth            = 11
)

var (
	frameLine = picture.Style{Stroke: picture.Ink, Width: 0.8}
	frameFont = picture.Font{Size: 10}
	// modifiers are drawn as letters in circles, since few fonts have them.
	modifiers = map[rune]string{'Ⓜ': "M", 'Ⓛ': "L", 'Ⓟ': "P", 'Ⓤ': "U"}
)

// controls returns some frames, as text for a workbook and as they are drawn for a page.
func (w *writer) controls(frames ...control.Frame) cell {
	if len(frames) == 0 {
		return cell{}
	}
	var texts []string
	p := picture.New(0, 1+frameHeight*float64(len(frames)), "")
	for i, frame := range frames {
		texts = append(texts, frame.String())
		x, y := 0.5+symbolWidth, 0.5+frameHeight*float64(i)
		if !frame.Composite { // The lower segments of a composite frame share the symbol of the first.
			segments := 1
			for i+segments < len(frames) && frames[i+segments].Composite {
				segments++
			}
			drawSymbol(p, frame.Characteristic, y, frameHeight*float64(segments))
		}
		for _, compartment := range frame.Cells()[1:] {
			x = drawCompartment(p, w.number(strings.ReplaceAll(compartment, "⌀", "Ø")), x, y)
		}
		if note := frame.Note(); note != "" {
			p.Text(legendFont, x+4, y+11, note)
			x += 4 + legendFont.Width(note)
		}
		p.Width = max(p.Width, x+1)
	}
	p.Label = strings.Join(texts, "; ")
	return cell{Text: p.Label, Drawn: p}
}

func drawSymbol(p *picture.Picture, characteristic string, y, height float64) {
	const side, scale = 20, 0.65
	symbol := picture.New(side, side, "")
	symbol.Path(picture.Style{Stroke: picture.Ink, Width: 1.4}, control.SymbolPath(characteristic))
	p.Rect(frameLine, 0.5, y, symbolWidth, height)
	p.Place(symbol, 0.5+(symbolWidth-scale*side)/2, y+(height-scale*side)/2, scale)
}

// drawCompartment returns where the next one starts.
func drawCompartment(p *picture.Picture, text string, left, y float64) float64 {
	const padding = 3
	x := left + padding
	for text != "" {
		end := strings.IndexFunc(text, func(letter rune) bool { return modifiers[letter] != "" })
		if end < 0 {
			end = len(text)
		}
		p.Text(frameFont, x, y+11, text[:end])
		x, text = x+frameFont.Width(text[:end]), text[end:]
		if text != "" {
			letter := []rune(text)[0]
			p.Circle(frameLine, x+modifierWidth/2.0, y+frameHeight/2.0, 4.6)
			p.Text(picture.Font{Size: 7, Anchor: picture.Middle}, x+modifierWidth/2.0, y+10, modifiers[letter])
			x, text = x+modifierWidth, text[len(string(letter)):]
		}
	}
	p.Rect(frameLine, left, y, x+padding-left, frameHeight)
	return x + padding
}
