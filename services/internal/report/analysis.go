package report

import (
	"cmp"
	"slices"

	"tolchain/services/internal/document"
	"tolchain/services/internal/picture"
)

// maxDetailed is how many requirements a report shows in full. The workbook has all.
const maxDetailed = 200

// analysisDocument returns the report: what a reviewer needs first, then each requirement and plan, and then what they rest on.
func (w *writer) analysisDocument() (*document.Document, error) {
	kind := w.text("report.tolerance_analysis", "Tolerance analysis")
	d := w.newDocument(kind)
	d.Add(append(w.titleBlock(kind, w.title(), ""), []document.Field{field(w.text("report.state", "State of the model"), w.stamp(), 1)}))
	if w.typed("document/logo") != "" && w.logo() == nil {
		d.Add(document.Paragraph{Tone: document.Quiet, Text: w.text("report.no_logo", "The logo is left out, since its file was not at hand, or is no PNG or JPEG.")})
	}
	d.Add(w.conclusion()...)
	parts, ids := append([]part{w.overview()}, w.lifeParts()...), w.requirements()
	for _, id := range ids[:min(len(ids), maxDetailed)] {
		parts = append(parts, w.requirement(id))
	}
	if drawings, notes := w.otherDrawings(); len(drawings)+len(notes) > 0 {
		parts = append(parts, part{Title: w.text("report.other_drawings", "Other drawings"), Wide: drawings, Notices: notices("", notes)})
	}
	parts = slices.Concat(parts, w.schemeParts(), w.planParts(), w.measurementParts())
	for _, t := range w.printed(append(w.unitTables(), w.inputs()...)...) {
		parts, t.Title = append(parts, part{Title: t.Title, Tables: []*table{t}}), ""
	}
	for _, p := range append(parts, w.methods()) {
		d.Add(p.section())
	}
	d.Add(append(w.approvals().section(), w.signatures()))
	return d, nil
}

// conclusion returns what a person has concluded, and says if the model has changed since. Without one, the report has room
// for it to be written by hand.
func (w *writer) conclusion() document.Section {
	blocks := document.Section{document.Heading{Text: w.text("report.conclusion", "Conclusion")}}
	text := w.typed("document/conclusion")
	if text == "" {
		return append(blocks, document.Form{{{Label: w.text("report.no_conclusion", "None has been written yet."), Height: 56}}})
	}
	blocks = append(blocks, document.Paragraph{Text: text})
	by := cmp.Or(w.Concluded, &Concluded{})
	if by.Author != "" {
		blocks = append(blocks, document.Paragraph{Tone: document.Quiet, Text: w.text("report.concluded_by", "Written by %s on %s, at revision %d.", by.Author, w.date(by.Time), by.Revision)})
	}
	if by.Outdated {
		blocks = append(blocks, document.Notice{Tone: document.Warning, Text: w.text("report.conclusion_outdated", "The model has changed since this conclusion was written.")})
	}
	return blocks
}

func (w *writer) planParts() (parts []part) {
	for _, id := range w.plans() {
		p := w.Results.Processes[id]
		parts = append(parts, part{
			Title: w.planTitle(id), Lead: w.planLead(id), Verdict: w.verdict(p.Verdict),
			Notices: slices.Concat(w.planFaults(id), notices(w.sayCoded(p.Error, p.ErrorCoded), w.sayAllCoded(p.Warnings, p.WarningsCoded)), w.incapable(id+".")),
			Wide:    []*picture.Picture{w.toleranceChart(id)}, Tables: w.printed(w.planTables(id, w.printedSizeCells)...),
		})
	}
	return parts
}

func (w *writer) approvals() part {
	p := part{Title: w.say(headApprovals), Tables: w.printed(w.signoffs())}
	if len(p.Tables) == 0 {
		p.Lead = w.text("report.no_approvals", "No baseline or approval is recorded for this state.")
	} else {
		p.Tables[0].Title = ""
	}
	return p
}

func (w *writer) signatures() document.Form {
	return w.signaturesOf(w.text("report.designer", "Designer"), w.text("report.technologist", "Technologist"), w.text("report.approved_by", "Approved by"), w.text("report.customer", "Customer"))
}

// signaturesOf leaves room for each of some roles to sign.
func (w *writer) signaturesOf(roles ...string) (form document.Form) {
	for _, role := range roles {
		form = append(form, []document.Field{
			{Value: document.Cell{Text: role, Bold: true}, Share: 2, Height: 34},
			field(w.text("report.signers_name", "Name"), "", 3), field(w.text("report.signers_signature", "Signature"), "", 3), field(w.text("report.date", "Date"), "", 2),
		})
	}
	return form
}
