package scheme

import (
	"slices"

	"tolchain/model"
)

// A Direction holds the graphs of one direction, in which each subassembly is replaced by its parts.
type Direction struct {
	Direction string `json:"direction"`
	Parts     []Node `json:"parts"`
	// Surfaces holds the tree of each part, by its id. The base of that is the part's main datum.
	Surfaces map[string][]Node `json:"surfaces"`
}

// directionsOf returns the directions in which something lies beside the joints that hold everywhere.
func directionsOf(m *model.Model, edges []edge, basePart string) []Direction {
	all := []Direction{}
	for _, direction := range allDirections {
		holding := slices.DeleteFunc(slices.Clone(edges), func(e edge) bool { return !slices.Contains(e.directions, direction) })
		if slices.ContainsFunc(holding, func(e edge) bool { return !e.everywhere }) {
			d := directionOf(holding, basePart)
			all = append(all, Direction{string(direction), nameAll(m, d.Parts), d.Surfaces})
		}
	}
	return all
}

func directionOf(edges []edge, basePart string) Direction {
	var parts, surfaces orderedSet
	var between []tie
	within, byID := map[string][]tie{}, map[string]tie{}
	for _, e := range edges {
		from, to := partPath(partOf(e.from)), partPath(partOf(e.to))
		parts.add(from, to)
		surfaces.add(e.from, e.to)
		byID[e.id] = e.tie
		if from == to {
			within[from] = append(within[from], e.tie)
		} else {
			between = append(between, tie{e.id, from, to})
		}
	}
	surfacesOf := map[string][]string{}
	for _, surface := range surfaces.names {
		surfacesOf[partOf(surface)] = append(surfacesOf[partOf(surface)], surface)
	}
	d := Direction{Parts: grow(parts.names, between, partPath(basePart)), Surfaces: map[string][]Node{}}
	for _, part := range d.Parts {
		id := ID(part.Path)
		datum := busiestStart(surfacesOf[id], within[part.Path])
		if len(part.By) > 0 {
			datum = endOn(id, byID[part.By[0]])
		}
		d.Surfaces[id] = grow(surfacesOf[id], within[part.Path], datum)
	}
	return d
}

// endOn returns the surface by which a tie holds a part. That is the main datum of a part that is mounted on another.
func endOn(part string, t tie) string {
	if partOf(t.from) == part {
		return t.from
	}
	return t.to
}

// busiestStart returns the first of the surfaces from which the most dimensions start. It is taken for the main datum of a part
// that is mounted on nothing.
func busiestStart(surfaces []string, dimensions []tie) string {
	starts := map[string]int{}
	for _, t := range dimensions {
		starts[t.from]++
	}
	return slices.MaxFunc(surfaces, func(a, b string) int { return starts[a] - starts[b] })
}
