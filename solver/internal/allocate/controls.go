package allocate

import (
	"slices"

	"tolchain/internal/control"
	"tolchain/internal/entry"
	"tolchain/solver/internal/compile"
	"tolchain/solver/internal/result"
)

// scaledFrame returns a control with another width. An unequally disposed zone keeps its shares inside and outside the material.
func scaledFrame(frame control.Frame, width float64) control.Frame {
	if frame.Width > 0 {
		frame.Offset = result.Digits(frame.Offset*width/frame.Width, 9)
	}
	frame.Width = result.Digits(width, 9)
	return frame
}

// scaledControls writes the controls of a feature, as one text or a list, when the control at the index first has a new width.
func (c *catalogue) scaledControls(controls []control.Frame, first int, width, before float64) any {
	var texts []string
	for i, frame := range controls {
		if i == first {
			frame = scaledFrame(frame, width)
		} else if !frame.IsForm() {
			frame = scaledFrame(frame, c.following(frame.Width*width/before))
		}
		texts = append(texts, frame.String())
	}
	if len(texts) == 1 {
		return texts[0]
	}
	return texts
}

// addControls varies the controls of each feature together. The first that is no form gives its width, and the others keep their
// ratios to that. A form moves nothing, so it stays.
func (c *catalogue) addControls() {
	for _, part := range c.model.IDs(string(entry.Parts)) {
		features, _ := c.model.Features(part) // One that cannot be read is an error of each requirement that uses it.
		for _, f := range features {
			first := slices.IndexFunc(f.Controls, func(frame control.Frame) bool { return !frame.IsForm() && frame.Width > 0 })
			if first < 0 {
				continue
			}
			t := &tolerance{kind: Zones, id: f.Name(), path: []string{"controls"}, unit: c.model.Units(), before: f.Controls[first].Width, fromNominal: true}
			t.text = func(width float64) any { return c.scaledControls(f.Controls, first, width, t.before) }
			c.add(compile.FeatureKey(f.Name()), entry.Parts.Path(part).Within("features").Path(f.ID), 0, t)
		}
	}
}
