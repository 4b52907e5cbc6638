package services_test

import (
	"slices"
	"strings"
)

// This file says who may take which route. TestEveryRouteAgainstEveryRole tries each row.

// A row says who may take one route.
type row struct {
	route, body string
	allowed     string   // the first letters of the roles, with x for the outsider
	status      int      // for those
	setup       []string // done by the admin
}

// A topic holds the rows that the test file of one feature adds.
type topic struct {
	rows   []row
	bodies map[string]string // of the steps of their setups
	values []string          // pairs of a wildcard in their routes and what stands for it
}

var topics []topic

const (
	onProject    = "/projects/{id}"
	onProposal   = "/projects/{id}/proposals/{proposal}"
	uploadedText = "a drawing"
)

// These are the steps from which the rows make their setups.
const (
	stepPropose = "POST p/proposals"
	stepSubmit  = "POST p/proposals/1/submit"
	stepApprove = "POST p/proposals/1/approve"
	stepUpload  = "POST p/files?name=a"
	stepMeasure = "POST p/readings"
	stepConcede = "POST p/concessions"
	stepBuild   = "POST p/builds"
	stepBatch   = "PATCH p/model?reason=batch"
)

var draftSteps = []string{stepPropose, "PATCH p/proposals/1/model"}

var stepBodies = map[string]string{
	stepPropose:                 `{"title": "t", "reason": "r"}`,
	"PATCH p/proposals/1/model": openCollar,
	"PATCH p/model":             openCollar,
	"POST p/baselines":          `{"name": "A"}`,
	"POST p/threads":            `{"entry": "project", "text": "x"}`,
	stepUpload:                  uploadedText,
	stepMeasure:                 postOf(readingOf("1", "collar", 50.08), readingOf("2", "collar", 50)),
	stepConcede:                 `{"serial": "1", "decision": "use", "reason": "r"}`,
	stepBuild:                   `{"id": "u", "serials": ["2"]}`,
	stepBatch:                   `{"measurements": {"m": {"of": "bore", "values": [80.3]}}}`,
}

// userRows are about no one project.
func userRows() []row {
	return []row{
		{"GET /session", "", "vidtox", 200, nil},
		{"PUT /password", "{}", "vidtox", 422, nil},
		{"GET /credentials", "", "vidtox", 200, nil},
		{"POST /credentials", `{"label": "x"}`, "vidtox", 200, nil},
		{"DELETE /credentials/{credential}", "", "vidtox", 404, nil},
		{"GET /accounts", "", "vidtox", 200, nil},
		{"PATCH /accounts/{name}", `{"disabled": true}`, "", 0, nil},
		{"POST /accounts/{name}/reset", "", "", 0, nil},
		{"POST /invitations", "", "", 0, nil},
		{"GET /examples", "", "vidtox", 200, nil},
		{"GET /examples/{name}", "", "vidtox", 404, nil},
		{"GET /projects", "", "vidtox", 200, nil},
		{"POST /sheets", sheet, "vidtox", 200, nil},
		{"GET /needs?project=none", "", "vidtox", 200, nil},
	}
}

// editRows edit a project whose model is a file.
func editRows(file string) []row {
	wider := strings.Replace(file, "100 ±0.2", "100 ±0.3", 1)
	return []row{
		{"PUT " + onProject + "/model", wider, "do", 200, nil},
		{"PUT " + onProject + "/model?base=1", strings.Replace(file, "tolerance: 0.08", "tolerance: 0.07", 1), "to", 200, nil},
		{"PUT " + onProject + "/model", strings.Replace(wider, "tolerance: 0.08", "tolerance: 0.07", 1), "o", 200, nil},
		{"PATCH " + onProject + "/model", openCollar, "do", 200, nil},
		{"PATCH " + onProject + "/model", datumA, "to", 200, nil},
		{"PATCH " + onProject + "/model", `{"dimensions": {"bore": {"cost": {"b": 2}}}}`, "to", 200, nil},
		{"PATCH " + onProject + "/model", `{"dimensions": {"new": {"size": "1", "cost": {"b": 2}}}}`, "o", 200, nil},
		{"PATCH " + onProject + "/model", `{"measurements": {"m": {"of": "bore", "values": [80]}}}`, "ito", 200, nil},
		{"PATCH " + onProject + "/model", `{"builds": {"u": {"serials": ["housing.1"]}}}`, "ito", 200, nil},
		{"POST " + onProject + "/readings", `{"readings": [{"serial": "1", "size": "bore", "value": 80.3}]}`, "ito", 200, nil},
		{"PATCH " + onProject + "/model", `{"parts": {"housing": {"faces": {"left": "right"}}}}`, "dto", 200, nil},
		{"POST " + onProject + "/rename", `{"from": "dimensions/bore", "to": "b"}`, "do", 200, nil},
		{"POST " + onProject + "/rename", `{"from": "processes/route", "to": "b"}`, "to", 200, nil},
		{"POST " + onProject + "/revert", `{"revision": 2}`, "do", 200, []string{"PATCH p/model"}},
		{"PUT " + onProposal + "/model", wider, "dto", 200, draftSteps},
		{"PATCH " + onProposal + "/model", datumA, "dto", 200, draftSteps},
		{"POST " + onProposal + "/rename", `{"from": "dimensions/bore", "to": "b"}`, "dto", 200, draftSteps},
		{"POST " + onProposal + "/revert", `{"revision": 2}`, "dto", 200, draftSteps},
	}
}

func teamRows() []row {
	return []row{
		{"GET " + onProject + "/team", "", "vidto", 200, nil},
		{"PUT " + onProject + "/members/{name}", `{"role": "viewer"}`, "o", 200, nil},
		{"DELETE " + onProject + "/members/{name}", "", "o", 200, nil},
		{"PUT " + onProject + "/stage", `{"stage": "production"}`, "dto", 200, nil},
		{"PUT " + onProject + "/approval", `{"independent": "always"}`, "o", 200, nil},
		{"POST " + onProject + "/archive", "", "o", 200, nil},
		{"POST " + onProject + "/unarchive", "", "o", 200, nil},
		{"POST " + onProject + "/reasons", `{"revision": 1, "text": "x"}`, "idto", 422, nil},
		{"PUT " + onProposal + "/title", `{"title": "x"}`, "dto", 200, draftSteps},
		{"POST " + onProject + "/baselines", `{"name": "A"}`, "dto", 200, nil},
		{"POST " + onProject + "/baselines", `{"name": "A", "release": true}`, "do", 200, nil},
		{"POST " + onProject + "/baselines/{number}/release", "", "do", 200, []string{"POST p/baselines"}},
		{"POST " + onProject + "/threads", stepBodies["POST p/threads"], "vidto", 200, nil},
		{"POST " + onProject + "/threads/{number}/comments", `{"text": "x"}`, "vidto", 200, []string{"POST p/threads"}},
		{"POST " + onProject + "/threads/{number}/resolve", "", "vidto", 200, []string{"POST p/threads"}},
		{"POST " + onProject + "/threads/{number}/reopen", "", "vidto", 200, []string{"POST p/threads"}},
		{"POST " + onProject + "/proposals", stepBodies[stepPropose], "dto", 200, nil},
		{"GET " + onProposal, "", "vidto", 200, draftSteps},
		{"POST " + onProposal + "/update", "", "dto", 200, draftSteps},
		{"POST " + onProposal + "/submit", "", "dto", 200, draftSteps},
		{"POST " + onProposal + "/withdraw", "", "o", 200, draftSteps},
		{"POST " + onProposal + "/approve", "", "do", 200, append(draftSteps, stepSubmit)},
		{"POST " + onProposal + "/decline", `{"reason": "no"}`, "do", 200, append(draftSteps, stepSubmit)},
		{"POST " + onProposal + "/merge", "", "dto", 200, append(draftSteps, stepSubmit, stepApprove)},
	}
}

func pieceRows() []row {
	measured, built := []string{stepMeasure}, []string{stepMeasure, stepBuild}
	return []row{
		{"GET " + onProject + "/pieces", "", "vidto", 200, measured},
		{"GET " + onProject + "/pieces/{serial}", "", "vidto", 200, measured},
		{"POST " + onProject + "/assessments", `{"serial": "1"}`, "vidto", 200, measured},
		{"GET " + onProject + "/trace?serial=1", "", "vidto", 200, measured},
		{"GET " + onProject + "/trace/sheet?serial=1&format=csv", "", "vidto", 200, measured},
		{"GET " + onProject + "/widenings", "", "vidto", 200, measured},
		{"GET " + onProject + "/widenings/{dimension}", "", "vidto", 422, measured}, // No size has had enough concessions.
		{"POST " + onProject + "/widenings/{dimension}", "", "dto", 422, measured},
		{"POST " + onProject + "/concessions", stepBodies[stepConcede], "idto", 200, measured},
		{"GET " + onProposal + "/concessions", "", "vidto", 200, []string{stepMeasure, stepConcede}},
		{"GET " + onProject + "/batches/{batch}", "", "vidto", 200, []string{stepBatch}},
		{"GET " + onProposal + "/batches/{batch}", "", "vidto", 200, []string{stepBatch, stepPropose}},
		{"GET " + onProject + "/matching/stock", "", "vidto", 200, measured},
		{"GET " + onProject + "/matching", "", "vidto", 200, measured},
		{"POST " + onProject + "/bench", `{"serials": ["2"]}`, "vidto", 200, measured},
		{"POST " + onProject + "/builds", stepBodies[stepBuild], "ito", 200, measured},
		{"GET " + onProject + "/builds", "", "vidto", 200, built},
		{"GET " + onProject + "/builds/{build}", "", "vidto", 200, built},
		{"GET " + onProject + "/builds/{build}/record", "", "vidto", 200, built},
		{"GET " + onProject + "/agreement", "", "vidto", 200, built},
		{"PATCH " + onProject + "/builds/{build}", `{"measured": {"end_play": 0.4}}`, "ito", 200, built},
	}
}

// lineRows are the same for the main line and for a proposal.
func lineRows(line string, setup []string) (rows []row) {
	for _, read := range []string{
		"model", "results", "snapshot", "history", "effects?of=1", "trend/{requirement}", "compare?from=1", "centre/{requirement}", "ways/{requirement}",
		"assembly", "stack/{direction}", "geometry", "datums/{process}", "samples/{requirement}?samples=10", "report", "workbook?lang=ru", "operations",
	} {
		rows = append(rows, row{"GET " + line + "/" + read, "", "vidto", 200, setup})
	}
	rows = append(rows, row{"GET " + line + "/intervals", "", "vidto", 422, setup}) // This model has no service life.
	rows = append(rows, row{"GET " + line + "/live", "", "vidto", 101, setup}, row{"POST " + line + "/preview", "{}", "vidto", 200, setup},
		row{"POST " + line + "/sheets", sheet, "vidto", 200, setup}, row{"POST " + line + "/inspections", "bore\n80.3\n80.4", "vidto", 200, setup},
		row{"POST " + line + "/compare", plates, "vidto", 200, setup},
		row{"POST " + line + "/allocations", `{"vary": ["prices"]}`, "dto", 422, setup},
		row{"GET " + line + "/allocations/{job}", "", "vidto", 404, setup}, row{"DELETE " + line + "/allocations/{job}", "", "dto", 404, setup})
	uploaded := append(slices.Clone(setup), stepUpload)
	rows = append(rows, row{"POST " + line + "/files?name=a", uploadedText, "dto", 200, setup},
		row{"GET " + line + "/files", "", "vidto", 200, uploaded}, row{"GET " + line + "/files/{file}", "", "vidto", 200, uploaded},
		row{"POST " + line + "/files/{file}/reading", "", "vidto", 200, uploaded}, row{"GET " + line + "/files/{file}/reading", "", "vidto", 200, uploaded},
		row{"DELETE " + line + "/files/{file}/reading", "", "dto", 200, uploaded}, row{"GET " + line + "/files/{file}/scene", "", "vidto", 409, uploaded},
		row{"POST " + line + "/files/{file}/stack", "", "vidto", 409, uploaded}, row{"POST " + line + "/files/{file}/parts", "", "vidto", 409, uploaded},
		row{"POST " + line + "/files/{file}/revision", "", "vidto", 404, uploaded})
	return rows
}
