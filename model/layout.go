package model

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

const maxLayoutColumns = 2000

// A layout remembers how a user corrected the reading of a table, for the next file with the same headings. The solver reads
// none. There are two sections, as stack-up sheets are the designer's and inspection files the technologist's.
var layoutFields = schema.Fields{
	{Key: "headings", Shape: schema.List{Of: schema.Text{Limit: 1000}, Least: 1, Most: maxLayoutColumns}, Required: true},
	{Key: "columns", Shape: schema.List{Of: schema.Text{Limit: 100}, Most: maxLayoutColumns}},
	{Key: "units", Shape: schema.Text{Limit: 20}},
	{Key: "tolerance_units", Shape: schema.Text{Limit: 20}},
}

func init() {
	register(&kind{
		key: string(entry.SheetLayouts), place: 1800, noun: message.New("model.a_sheet_layout", "sheet_layout"), area: designArea,
		fields: described(layoutFields), unitless: always,
	})
	register(&kind{
		key: string(entry.InspectionLayouts), place: 1810, noun: message.New("model.an_inspection_layout", "inspection_layout"), area: qualityArea,
		fields: described(slices.Concat(layoutFields, schema.Fields{{Key: "layout", Shape: schema.Text{Limit: 40}}})), unitless: always,
	})
}

// A Layout is the way in which a table with some headings was read, after a user had corrected that.
type Layout struct {
	ID                    string
	Headings              []string
	Columns               []string // each as "D=minus"
	Units, ToleranceUnits string
	Layout                string // what a row of an inspection file is
}

// Layouts returns the layouts of the section "sheet_layouts" or "inspection_layouts".
func (m *Model) Layouts(section string) (layouts []Layout) {
	for _, e := range m.section(entry.Section(section)) {
		l := Layout{ID: e.id, Units: e.text("units"), ToleranceUnits: e.text("tolerance_units"), Layout: e.text("layout")}
		for _, heading := range e.fields.Get("headings").Members() {
			l.Headings = append(l.Headings, heading.Text)
		}
		for _, column := range e.fields.Get("columns").Members() {
			l.Columns = append(l.Columns, column.Text)
		}
		layouts = append(layouts, l)
	}
	return layouts
}
