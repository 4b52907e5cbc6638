package report

import (
	"cmp"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/services/internal/scheme"
)

var (
	headScheme    = message.New("report.assembly_scheme", "Assembly scheme")
	headAssembly  = message.New("report.assembly", "Assembly")
	headLevel     = message.New("report.level", "Level")
	headMember    = message.New("report.member", "Part or subassembly")
	headMountedOn = message.New("report.mounted_on", "Mounted on")
	headMountedBy = message.New("report.mounted_by", "By")
)

// The most of a scheme that is drawn. The table has all the members of the assemblies.
const (
	maxDrawnTrees  = 20
	maxDrawnLevels = 8
	maxDrawnNodes  = 60
)

// schemeTable lists the members of each assembly. It is empty for a product of one part.
func (w *writer) schemeTable(s *scheme.Scheme) *table {
	t := w.table(headScheme, headAssembly, headLevel, headMember, headName, headMountedOn, headMountedBy, headRemark)
	if len(s.Assemblies) == 1 && len(s.Assemblies[0].Members) < 2 {
		return t
	}
	for _, a := range s.Assemblies {
		for _, n := range a.Members {
			name, mountedOn := n.Name, scheme.ID(n.On)
			if w.printing && n.On != "" {
				mountedOn = cmp.Or(w.typed(n.On, "name"), mountedOn)
			}
			if w.printing { // The member's own cell has it.
				name = ""
			}
			t.add(w.say(figures.AssemblyTitle(a)), w.exactly(float64(n.Level)), cell{Text: scheme.ID(n.Path), Class: "id", name: n.Name}, name,
				mountedOn, strings.Join(n.By, ", "), w.say(figures.MemberRemarks(a, n)))
		}
	}
	return t
}

// schemeParts returns the heading of the assembly scheme, or none if there is nothing to show.
func (w *writer) schemeParts() []part {
	s := scheme.Of(w.Model)
	p := part{
		Title: w.say(headScheme), Tables: w.printed(w.schemeTable(s)),
		Lead: w.text("report.scheme_legend", "Each part is mounted on the one to its left. A double line marks one that carries others, and a grey box a subassembly."),
	}
	if len(p.Tables) == 0 {
		return nil
	}
	p.Tables[0].Title = ""
	for i, a := range s.Assemblies {
		p.Notices = append(p.Notices, notices("", w.sayAllCoded(a.Warnings, a.WarningsCoded))...)
		if i < maxDrawnTrees {
			p.Wide = append(p.Wide, drawTree(joined(" · ", w.say(figures.AssemblyTitle(a)), a.Name), a.Members))
		}
	}
	for _, d := range s.Directions {
		// With one direction and no subassembly, it would repeat the tree of the product.
		if len(s.Assemblies) > 1 || len(s.Directions) > 1 {
			p.Wide = append(p.Wide, drawTree(w.say(figures.DirectionTitle(d)), d.Parts))
		}
	}
	return []part{p}
}

// drawTree draws a tree with a column for each level, or nothing if it would not fit the page.
func drawTree(title string, nodes []scheme.Node) *picture.Picture {
	const width, top, pitch, boxHeight, gap = 690.0, 20.0, 32.0, 26.0, 24.0
	levels := 4
	for _, n := range nodes {
		levels = max(levels, n.Level)
	}
	if len(nodes) == 0 || len(nodes) > maxDrawnNodes || levels > maxDrawnLevels {
		return nil
	}
	d := new(picture.Picture)
	d.Text(labelFont, 0, 11, title)
	column, y := width/float64(levels), top-pitch
	boxWidth, middles := column-gap, map[string]float64{}
	for i, n := range nodes {
		if i == 0 || n.On != nodes[i-1].Path { // The first that is mounted on a node shares its row.
			y += pitch
		}
		x := 1 + float64(n.Level-1)*column
		middles[n.Path] = y + boxHeight/2
		if n.On != "" {
			d.Path(axisLine, "M%v,%vh%vV%vH%v", x-gap, middles[n.On], gap/2, middles[n.Path], x)
		}
		outline := picture.Style{Stroke: picture.Quiet, Width: 0.8}
		box := outline
		if entry.Path(n.Path).Section() == entry.Subassemblies {
			box.Fill = picture.Shade
		}
		if n.Loose {
			box.Dash = []float64{3, 2}
		}
		d.Rect(box, x, y, boxWidth, boxHeight)
		if n.Carries {
			d.Rect(outline, x+2, y+2, boxWidth-4, boxHeight-4)
		}
		drawTwoLines(d, picture.Font{Size: 9, Anchor: picture.Middle}, x+boxWidth/2, y+boxHeight/2, boxWidth-8, cmp.Or(n.Name, scheme.ID(n.Path)))
	}
	return sized(d, width, y+pitch, title)
}
