package geom

import (
	"cmp"
	"slices"
)

// A Tree finds which of some boxes meet another box.
type Tree struct {
	items []treeItem
	// nodes holds the box around each range of items. Node n has the children 2n+1 and 2n+2, which halve its range.
	nodes []Box
}

type treeItem struct {
	box   Box
	place int
}

const leafItems = 4

// NewTree returns the tree of some boxes, none of which is empty.
func NewTree(boxes []Box) *Tree {
	t := &Tree{items: make([]treeItem, len(boxes))}
	for i, box := range boxes {
		t.items[i] = treeItem{box, i}
	}
	t.build(0, t.items)
	return t
}

func (t *Tree) build(node int, items []treeItem) {
	box := EmptyBox
	for _, item := range items {
		box.Include(item.box.Min)
		box.Include(item.box.Max)
	}
	for len(t.nodes) <= node {
		t.nodes = append(t.nodes, EmptyBox)
	}
	if t.nodes[node] = box; len(items) <= leafItems {
		return
	}
	longest := Identity.Z
	if size := box.Max.Sub(box.Min); size.X >= max(size.Y, size.Z) {
		longest = Identity.X
	} else if size.Y >= size.Z {
		longest = Identity.Y
	}
	slices.SortFunc(items, func(a, b treeItem) int { return cmp.Compare(a.box.Centre().Dot(longest), b.box.Centre().Dot(longest)) })
	t.build(2*node+1, items[:len(items)/2])
	t.build(2*node+2, items[len(items)/2:])
}

// Meeting appends the places of the boxes that are no further than a gap from a given one.
func (t *Tree) Meeting(places []int, box Box, gap float64) []int {
	return t.search(places, &box, gap, 0, t.items)
}

func (t *Tree) search(places []int, box *Box, gap float64, node int, items []treeItem) []int {
	if !t.nodes[node].Meets(*box, gap) {
		return places
	}
	if len(items) > leafItems {
		places = t.search(places, box, gap, 2*node+1, items[:len(items)/2])
		return t.search(places, box, gap, 2*node+2, items[len(items)/2:])
	}
	for _, item := range items {
		if item.box.Meets(*box, gap) {
			places = append(places, item.place)
		}
	}
	return places
}
