package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"tolchain/model"
	"tolchain/services/internal/figures"
)

// This file says in words what the fields of an entry hold.

// described lists the fields at a path of the model file, such as "hole bore, pin shaft, length 24".
func (w *writer) described(path ...string) string {
	fields, _ := w.at(path...).(map[string]any)
	return w.describe(fields)
}

func (w *writer) describe(fields map[string]any) string {
	var phrases []string
	for _, l := range labels {
		switch value := fields[l.key].(type) {
		case nil:
		case bool:
			if value {
				phrases = append(phrases, w.say(l.words))
			}
		default:
			phrases = append(phrases, joined(" ", w.say(l.words), w.valueOf(l.key, value)))
		}
	}
	return strings.Join(phrases, "; ")
}

func (w *writer) valueOf(key string, value any) string {
	var items []string
	switch value := value.(type) {
	case float64:
		return w.textValueOf(key, figures.Exact(value))
	case string:
		return w.textValueOf(key, value)
	case []any:
		for _, item := range value {
			items = append(items, w.valueOf(key, item))
		}
	case map[string]any:
		if key == "zone" || key == "clearance" {
			return "(" + w.describe(value) + ")"
		}
		for _, id := range slices.Sorted(maps.Keys(value)) { // Its keys are the ids of parts or of parameters.
			items = append(items, cmp.Or(w.linkName(id), w.partTitle(id))+" "+w.valueOf(key, value[id]))
		}
		return strings.Join(items, ", ")
	}
	if len(items) == 1 {
		return items[0]
	}
	return "(" + strings.Join(items, "; ") + ")"
}

func (w *writer) textValueOf(key, text string) string {
	switch key {
	case "type", "kind", "feature", "material", "measured":
		if words, known := choices[text]; known {
			return w.say(words)
		}
		return w.term(text)
	case "direction", "distribution":
		return w.term(text)
	case "from", "to":
		return w.surface(text)
	case "quality_name":
		return text
	case "temperature":
		if !strings.ContainsFunc(text, unicode.IsLetter) { // It names no unit, and no parameter.
			return w.typedSize(text) + " °C"
		}
	}
	return w.typedSize(text)
}

// definition says what a requirement is, and how it is closed.
func (w *writer) definition(id string) string {
	field := func(key string) string { return w.typed("requirements", id, key) }
	// headed puts some words before the members of a field, if the requirement has it.
	headed := func(words, key string) string {
		if w.at("requirements", id, key) == nil {
			return ""
		}
		return joined(": ", words, w.described("requirements", id, key))
	}
	phrases := []string{field("formula"), field("equations"), joined(" → ", w.surface(field("from")), w.surface(field("to"))), w.term(field("direction"))}
	if field("frame") != "" {
		phrases = append(phrases, w.text("report.frame_against", "%s against %s", field("frame"), cmp.Or(field("datum"), w.text("report.nominal_place", "its nominal place"))))
	}
	return joined("; ", append(phrases,
		headed("", "zone"), headed(w.text("report.defines_fit", "least gap of a fit"), "fit"), headed(w.text("report.defines_clearance", "clearance of a fit"), "clearance"),
		headed(w.text("report.defines_backlash", "backlash of a gear pair"), "backlash"), headed(w.text("report.defines_bearing", "operating clearance of a bearing"), "bearing"),
		w.typedMeasure(id),
		headed(w.text("report.by_selection", "closed by selective assembly"), model.Selection), headed(w.text("report.by_shims", "closed by shims"), model.Shims),
		headed(w.text("report.by_fitting", "closed by fitting"), model.Fitting), headed(w.text("report.by_adjustment", "closed by adjustment"), model.Adjustment))...)
}

// capital returns a text with its first letter large.
func capital(text string) string {
	for i, letter := range text {
		return string(unicode.ToUpper(letter)) + text[i+len(string(letter)):]
	}
	return ""
}
