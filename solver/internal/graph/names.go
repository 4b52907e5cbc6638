package graph

import (
	"fmt"
	"strings"
)

// List joins names for a message: "a, b and c". A long list is cut short.
func List(names []string) string {
	const most = 24
	switch {
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	case len(names) > 1:
		return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
	}
	return strings.Join(names, "")
}

// Named lists the ids of some edges.
func Named(edges []int, ids []string) string {
	names := make([]string, len(edges))
	for i, edge := range edges {
		names[i] = ids[edge]
	}
	return List(names)
}
