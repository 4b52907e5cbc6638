package notation

import (
	"slices"
	"strings"
	"time"
)

// Time reads a date of ISO 8601, with a time of day or without: 2026-03-31, 2026-03-31 08:30 or 2026-03-31T08:30:15+03:00.
func Time(text string) (time.Time, bool) {
	text = strings.Replace(text, " ", "T", 1)
	// The layout of the text's own length goes first, as a failure is dear and a project may have a time for each piece.
	layouts := []string{"2006-01-02T15:04:05", time.DateOnly, "2006-01-02T15:04", time.RFC3339}
	if at := slices.IndexFunc(layouts, func(layout string) bool { return len(layout) == len(text) }); at > 0 {
		layouts[0], layouts[at] = layouts[at], layouts[0]
	}
	for _, layout := range layouts {
		if moment, err := time.Parse(layout, text); err == nil {
			return moment, true
		}
	}
	return time.Time{}, false
}
