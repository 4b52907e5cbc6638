package report

import (
	"cmp"
	"regexp"
	"strings"

	"tolchain/internal/entry"
)

// named returns the cell of an entry. A page shows its name first, and a workbook has its id.
func (w *writer) named(section entry.Section, id string) cell {
	return cell{Text: id, Class: "id", name: w.typed(string(section), id, "name")}
}

// titleOf returns the name of an entry, or its id if it has none.
func (w *writer) titleOf(section entry.Section, id string) string {
	return cmp.Or(w.typed(string(section), id, "name"), id)
}

func (w *writer) partTitle(id string) string { return w.titleOf(entry.Parts, id) }

// linkName returns the name of the entry that a link of a chain comes from, or "".
func (w *writer) linkName(id string) string {
	if link, wears := strings.CutPrefix(id, "service."); wears && w.at(string(entry.ServiceLinks), link) != nil {
		return w.typed(string(entry.ServiceLinks), link, "name")
	}
	if owner, inner, within := strings.Cut(id, "."); within {
		if w.at("parts", owner, "features", inner) != nil && w.Model.PartName(owner)+w.typed("parts", owner, "features", inner, "name") != "" {
			return w.partTitle(owner) + ": " + cmp.Or(w.typed("parts", owner, "features", inner, "name"), inner)
		} else if inner == "accuracy" && w.at("requirements", owner) != nil {
			return w.text("report.accuracy_link", "Error of measuring or setting")
		}
		return cmp.Or(w.typed("processes", owner, "cuts", inner, "name"), w.typed("processes", owner, "blank", inner, "name"))
	}
	for _, section := range []entry.Section{entry.Dimensions, entry.Joints, entry.ServiceLinks, entry.Frames, entry.Parameters, entry.Mates} {
		if name := w.typed(string(section), id, "name"); name != "" {
			return name
		}
	}
	return ""
}

func (w *writer) linkTitle(id string) string { return cmp.Or(w.linkName(id), id) }

// link is named for a link of a chain.
func (w *writer) link(id string) cell { return cell{Text: id, Class: "id", name: w.linkName(id)} }

// surface writes part.surface, with the name of the part on a page.
func (w *writer) surface(typed string) string {
	part, surface, _ := strings.Cut(typed, ".")
	if name := w.Model.PartName(part); w.printing && name != "" && surface != "" {
		return name + " (" + surface + ")"
	}
	return typed
}

// dottedName finds an id with a dot in it, where a decimal comma must not go.
var dottedName = regexp.MustCompile(`[\pL_][\pL_\d]*\.`)

// typedSize gives a size or a formula the signs and the decimal mark of a page. One with a comma of its own stays as it is.
func (w *writer) typedSize(typed string) string {
	if !w.printing || strings.Contains(typed, ",") || dottedName.MatchString(typed) {
		return typed
	}
	return w.number(strings.ReplaceAll(strings.ReplaceAll(typed, " .. ", ".."), "..", " .. "))
}
