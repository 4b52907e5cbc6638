package model

import (
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

// The longest that a box of a title block, and a conclusion, may be.
const maxTitleBlockText, maxConclusion = 200, 10_000

var (
	titleBlockText = schema.Text{Limit: maxTitleBlockText}
	revisionField  = schema.Field{Key: "revision", Shape: schema.Text{Limit: 40}}
)

// The document holds the title block of the report and of the operation sheet, and the conclusion that a person writes.
func init() {
	register(&kind{
		key: string(entry.Document), place: 50, noun: message.New("model.a_document", "document"), area: designArea, single: true,
		fields: schema.Fields{
			{Key: "company", Shape: titleBlockText},
			{Key: "logo", Shape: schema.Text{Limit: 100, Test: checkFileHash}},
			{Key: "number", Shape: titleBlockText},
			revisionField,
			{Key: "customer", Shape: titleBlockText},
			{Key: "part_number", Shape: titleBlockText},
			{Key: "drawing_number", Shape: titleBlockText},
			{Key: "conclusion", Shape: schema.Text{Limit: maxConclusion}},
		},
		unitless: always,
	})
}
