package search

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"tolchain/internal/entry"
)

// A Hit is one thing that a query has found. Its texts are plain, and its ranges say which parts of them matched.
type Hit struct {
	Project string `json:"project"`
	Kind    Kind   `json:"kind"`
	// Path is the path of an entry, such as "dimensions/bore", or else "project", "changes/7", "proposals/1", "baselines/1" or "threads/1".
	Path          string    `json:"path"`
	Number        int       `json:"number,omitempty"` // the revision of a change, or the number of a proposal, a baseline or a thread
	Title         string    `json:"title"`            // the name, or else the id, or else the path
	TitleRanges   []Range   `json:"title_ranges,omitempty"`
	Excerpt       string    `json:"excerpt"`
	ExcerptRanges []Range   `json:"excerpt_ranges,omitempty"`
	Author        string    `json:"author,omitempty"`
	Time          time.Time `json:"time,omitzero"`
}

// A Range is the start of a part of a text and its end, in Unicode code points from 0. The end is not within it.
type Range [2]int

const (
	excerptLength = 160 // of one field, in code points
	excerptLead   = 40  // before the first match
)

func hitOf(project string, d *document, q Query) Hit {
	h := Hit{Project: project, Kind: d.Kind, Path: d.Path, Title: cmp.Or(d.Name, d.ID, d.Path), Author: d.Author, Time: d.Time}
	if !d.Time.IsZero() { // An entry has no time, and its id is no number.
		h.Number, _ = strconv.Atoi(entry.Path(d.Path).ID())
	}
	if d.Name != "" || d.ID != "" {
		h.TitleRanges = q.rangesIn(h.Title)
	}
	var shown []string
	if d.Name != "" && !strings.EqualFold(d.Name, d.ID) && len(q.rangesIn(d.ID)) > 0 {
		shown = append(shown, d.ID)
	}
	shown = append(shown, d.Codes...)
	if d.Kind == Size {
		shown = append(shown, d.Parts...)
	}
	if len(d.Texts) > 0 {
		matching := slices.IndexFunc(d.Texts, func(text string) bool { return len(q.rangesIn(text)) > 0 })
		shown = append(shown, q.cut(d.Texts[max(matching, 0)]))
	}
	h.Excerpt = strings.Join(shown, " · ")
	h.ExcerptRanges = q.rangesIn(h.Excerpt)
	return h
}

// rangesIn returns the words of a text that the query matches, in order. Those that touch are one range.
func (q Query) rangesIn(text string) (ranges []Range) {
	stems := map[string]string{}
	for _, w := range wordsOf(text, false) {
		if stems[w.form] == "" {
			stems[w.form] = stemOf(w.form)
		}
		if !slices.ContainsFunc(q.terms, func(t term) bool { return t.matches(w.form, stems[w.form]) }) {
			continue
		}
		if last := len(ranges) - 1; last >= 0 && w.start <= ranges[last][1] {
			ranges[last][1] = max(ranges[last][1], w.end)
		} else {
			ranges = append(ranges, Range{w.start, w.end})
		}
	}
	return ranges
}

// cut returns one line of a text around its first match. It cuts at spaces where there are some.
func (q Query) cut(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	runes := []rune(text)
	if len(runes) <= excerptLength {
		return text
	}
	var first Range
	if ranges := q.rangesIn(text); len(ranges) > 0 {
		first = ranges[0]
	}
	start := max(min(first[0]-excerptLead, len(runes)-excerptLength), 0)
	end, before, after := start+excerptLength, "", ""
	if start > 0 {
		start, before = start+slices.IndexFunc(runes[start:first[0]], unicode.IsSpace)+1, "…"
	}
	if end < len(runes) {
		after = "…"
		for at := end; at >= max(first[1], end-excerptLead); at-- {
			if runes[at] == ' ' {
				end = at
				break
			}
		}
	}
	return before + string(runes[start:end]) + after
}
