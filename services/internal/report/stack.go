package report

import (
	"tolchain/services/internal/figures"
	"tolchain/services/internal/picture"
	"tolchain/services/internal/stack"
	"tolchain/solver"
)

// The measures of the picture of a stack.
const (
	stackWidth      = 690
	stackMargin     = 24
	stackNames      = 30  // the height that is kept for the names of parts
	stackHeight     = 170 // of the section, at most
	stackThickness  = 40  // of a part, at most
	stackPitch      = 21  // of the rows of arrows
	stackRows       = 14  // beyond which labels are left out
	stackShortArrow = 13  // below which the heads stand outside
)

// stackIn lays a direction out once for all the requirements of a document.
func (w *writer) stackIn(direction string) *stack.Section {
	if w.stacks[direction] == nil {
		w.stacks[direction] = stack.Of(w.Model, direction)
	}
	return w.stacks[direction]
}

// stackPicture draws the chain of a requirement on the section of the stack. It is nil if there is no path through surfaces.
func (w *writer) stackPicture(id string, r *solver.Requirement) *picture.Picture {
	defined, _ := w.Model.Requirement(id)
	if defined == nil || r == nil || r.Chain == nil || r.Nominal == nil {
		return nil
	}
	section := w.stackIn(defined.Direction)
	chain := section.Chain(id)
	if chain == nil {
		return nil
	}
	label := w.text("report.stack_label", "The section with the chain of %s", chain.Closing.Name)
	d := stackDrawing{Picture: picture.New(stackWidth, 0, label), chain: chain, piece: section.Pieces[chain.Piece]}
	arrows := make([]stackArrow, len(chain.Links))
	for i, link := range chain.Links {
		arrows[i] = d.arrowOf(link, w.stackSize(link))
	}
	closing := d.arrowOf(chain.Closing, w.closingSize(r))
	rows, allLabelled := intoRows(arrows, edgesOf(append([]stackArrow{closing}, arrows...)))
	closing.row = rows
	arrows = append(arrows, closing.clearOf(edgesOf([]stackArrow{closing}))) // No other line reaches the last row.

	d.drawBlocks()
	d.drawGuides(arrows)
	allNamed := d.drawNames()
	for _, a := range arrows {
		d.drawArrow(a)
	}
	legend := w.text("report.stack_legend", "Nominal sizes, to scale along %s. Heights, and ends that no size gives, are schematic. "+
		"Increasing links (+) are solid, and decreasing links (−) dashed.", defined.Direction)
	if !allLabelled || !allNamed {
		legend += " " + w.text("report.stack_crowded", "Some labels found no room.")
	}
	quiet := picture.Font{Size: 8.5, Colour: picture.Quiet}
	d.Height = d.rowAt(rows) + 10
	for _, line := range quiet.Wrap(legend, stackWidth) {
		d.Height += 11
		d.Text(quiet, 0, d.Height, line)
	}
	d.Height += 4
	return d.Picture
}

func (w *writer) stackSize(link stack.Link) string {
	switch {
	case link.Kind == stack.Play:
		return w.text("report.stack_play", "play")
	case link.Inclined:
		return w.text("report.stack_projected", "%s, projected", link.Size)
	}
	return link.Size
}

func (w *writer) closingSize(r *solver.Requirement) string {
	size := "= " + w.number(figures.ScaleOf(r).Nominal(*r.Nominal)) + " " + w.term(r.Unit)
	if r.Closing != nil {
		return w.text("report.stack_before_closing", "%s, before closing", size)
	}
	return size
}
