package gateway

import "tolchain/services/internal/app"

const keyHeader = app.KeyField

// Several routes share these lists of parameters.
const (
	past    = " revision hash baseline"
	writes  = " reason " + keyHeader
	paged   = " before limit events" + past
	ofTable = " sheet header column row units tolerance_units"
	ofSheet = ofTable + " limits requirement"
)

// A parameter is one of the query, or a header.
type parameter struct {
	in      string
	example any // of its type
	meaning string
}

var parameters = map[string]parameter{
	keyHeader:       {"header", "", "A repeat gets the first answer"},
	"If-None-Match": {"header", "", "With *, the project must not exist yet"},

	"reason":   {"query", "", "Kept in the history"},
	"base":     {"query", 0, "The revision that the writer saw"},
	"revision": {"query", 0, "By default the newest"},
	"hash":     {"query", "", "Of the change that base, revision or since names"},
	"baseline": {"query", 0, "The number of a baseline, in place of a revision"},
	"before":   {"query", 0, "Start below this revision"},
	"limit":    {"query", 0, "The length of a page: up to 1,000 changes, or 200 hits of a search"},
	"events":   {"query", 0, "The most to list of each change"},
	"entry":    {"query", "", "A path such as dimensions/bore"},
	"of":       {"query", "", "Revisions, with commas between"},
	"from":     {"query", 0, "A revision"},
	"to":       {"query", 0, "A revision"},
	"since":    {"query", 0, "Resume after this revision"},
	"lean":     {"query", false, "With true, no builds or concessions and, past 5,000 measured values, {\"$count\": N} for each list of a batch"},
	"format":   {"query", "", "Of the model, yaml. Of the report, pdf. Of the operation sheet, pdf or html"},
	"lang":     {"query", "", "en or ru"},
	"chain":    {"query", "", "The requirement whose chain is wanted"},
	"least":    {"query", "", "cost, stock or passes"},
	"link":     {"query", "", "The dimension that would be shimmed, fitted or set"},
	"accuracy": {"query", "", "The full width of the error of measuring or setting"},
	"step":     {"query", "", "Every interval is a multiple of these hours"},
	"parts":    {"query", "", "Those to match, with commas between. By default all that are measured"},
	"oldest":   {"query", 0, "Match only so many pieces of each part, the first to be measured"},
	"latest":   {"query", 0, "How many of the measured builds, up to 200"},
	"samples":  {"query", 0, "Up to 100,000,000"},
	"seed":     {"query", 0, "Of the sampling"},
	"project":  {"query", "", "Only this one"},
	"name":     {"query", "", "The file's name, of up to 255 characters"},
	"archived": {"query", false, "With true, the archived ones in place of the others"},

	"search":        {"query", "", "A part of a serial, or of the id of a unit"},
	"part":          {"query", "", "The id of a part"},
	"state":         {"query", "", "free, built, out, undecided or scrapped"},
	"offset":        {"query", 0, "How many to leave out before the page"},
	"serial":        {"query", "", "A serial, or part.SERIAL"},
	"batch":         {"query", "", "The id of a batch"},
	"dimension":     {"query", "", "The id of a dimension"},
	"change":        {"query", 0, "The revision that changed a tolerance"},
	"from_baseline": {"query", 0, "The number of a baseline, in place of from"},
	"to_baseline":   {"query", 0, "The number of a baseline, in place of to"},
	"only":          {"query", "", "built, free, scrapped, before, between, after or differs"},

	"q":         {"query", "", "The words to find, in up to 200 characters"},
	"kind":      {"query", "", "In the library: part, method or material. In a search: project, part, size, requirement, entry, change, proposal, baseline or comment, with commas between"},
	"text":      {"query", "", "Words of an item's name, number or note, or of its project's name"},
	"withdrawn": {"query", false, "With true, the withdrawn items too"},
	"label":     {"query", "", "Of a published revision. By default the latest"},
	"verdict":   {"query", "", "error, fail, pass, none or solving, with commas between"},
	"stage":     {"query", "", "Stages, with commas between"},
	"role":      {"query", "", "Your roles, with commas between"},
	"sort":      {"query", "", "name, verdict, rejects, stage, role or time, after a minus for the reverse order. By default -time"},
	"next":      {"query", "", "The path on this server to which the browser returns"},

	"sheet":           {"query", "", "The name of one in a workbook"},
	"header":          {"query", 0, "The row of the headings, or -1"},
	"column":          {"query", []string{}, "As D=minus"},
	"units":           {"query", "", "mm or in"},
	"limits":          {"query", "", "Of the stack"},
	"requirement":     {"query", "", "The id of the stack"},
	"layout":          {"query", "", "by_part, by_characteristic, by_subgroup or subgroup_columns"},
	"row":             {"query", []string{}, "As 7=in or 7-9=out, or for an inspection file as 2=max"},
	"tolerance_units": {"query", "", "um, thou, mm, in or same, for the tolerances that name no unit"},
	"remeasured":      {"query", false, "With true, a size that a piece already has is measured again"},
	"skip_unmatched":  {"query", false, "With true, a file's characteristics that match no size are left out"},
	"match":           {"query", []string{}, "As NAME=dimension, or NAME= to leave one out"},
	"source":          {"query", "", "The file's name"},
}
