package gateway

import (
	"net/http"

	"tolchain/model"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/history"
	"tolchain/services/internal/intake"
	"tolchain/services/internal/jobs"
	"tolchain/services/internal/report"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// An operation describes a route. Its body and its answer are each a value of the JSON's type, or the media of a file.
// An answer may also be a status, or nil for 204.
type operation struct {
	summary, parameters string
	body, answer        any
}

const keyHeader = "Idempotency-Key"

// The parameters that several routes share.
const (
	past    = " revision baseline"
	writes  = " reason " + keyHeader
	paged   = " before limit events" + past
	ofSheet = " sheet header column units limits requirement"
)

var parameters = map[string]struct {
	like    any
	meaning string
}{
	keyHeader: {"", "A repeat gets the first answer"}, "reason": {"", "Kept in the history"}, "base": {0, "The revision that the writer saw"},
	"revision": {0, "By default the newest"}, "baseline": {0, "The number of a baseline, in place of a revision"},
	"before": {0, "Start below this revision"}, "limit": {0, "Of changes, up to 1,000"}, "events": {0, "The most to list of each change"},
	"entry": {"", "A path such as dimensions/bore"}, "of": {"", "Revisions, with commas between"}, "from": {0, "A revision"}, "to": {0, "A revision"},
	"since": {0, "Resume after this revision"}, "format": {"", "yaml"}, "lang": {"", "en or ru"}, "least": {"", "cost or stock"},
	"samples": {0, "Up to 100,000,000"}, "seed": {0, "Of the sampling"}, "project": {"", "Only this one"},
	"sheet": {"", "The name of one in a workbook"}, "header": {0, "The row of the headings, or -1"}, "column": {[]string{}, "As D=minus"},
	"units": {"", "mm or in"}, "limits": {"", "Of the stack"}, "requirement": {"", "The id of the stack"},
	"layout": {"", "by_part or by_characteristic"}, "match": {[]string{}, "As NAME=dimension, or NAME= to leave one out"}, "source": {"", "The file's name"},
}

type results struct {
	Revision int
	Error    string
	solver.Results
}

type signIn struct{ Name, Password string }

type link struct{ Path string }

type job struct {
	jobs.Job
	Stale bool
}

var openOperations = map[string]operation{
	"GET /healthz":           {"Says that the process runs", "", nil, struct{ Status string }{}},
	"GET /readyz":            {"Says that it can take reads and writes", "", nil, struct{ Status string }{}},
	"GET /metrics":           {"The metrics, for Prometheus", "", nil, media{"text/plain"}},
	"GET /openapi.json":      {"This description", "", nil, object{}},
	"GET /model.schema.json": {"The JSON Schema of the model file", "", nil, object{}},
	"POST /signin":           {"Signs in", "", signIn{}, accounts.User{}},
	"GET /signin/{token}":    {"Follows a link", "", nil, http.StatusSeeOther},
	"POST /signin/{token}":   {"Makes an account from a link, or sets its password", "", signIn{}, accounts.User{}},
}

// operations has "…" for a project, or for a project or one of its proposals.
var operations = map[string]operation{
	"GET /session":     {"Says who is signed in", "", nil, accounts.User{}},
	"DELETE /session":  {"Signs out", "", nil, nil},
	"PUT /password":    {"Changes your password", "", struct{ Old, Password string }{}, nil},
	"GET /credentials": {"Lists your sessions and tokens", "", nil, struct{ Credentials []accounts.Credential }{}},
	"POST /credentials": {"Makes an API token", "", struct {
		Label string
		Days  int
	}{}, struct{ Token, ID string }{}},
	"DELETE /credentials/{credential}": {"Revokes a session or a token", "", nil, nil},
	"GET /accounts":                    {"Lists the accounts", "", nil, struct{ Accounts []accounts.User }{}},
	"PATCH /accounts/{name}":           {"Disables or enables an account", "", struct{ Disabled bool }{}, nil},
	"POST /accounts/{name}/reset":      {"Makes a link that sets a new password", "", nil, link{}},
	"POST /invitations":                {"Makes a link that makes an account", "", nil, link{}},
	"GET /examples": {"Lists the examples", "", nil, struct {
		Examples []struct{ ID, Name, Note string }
	}{}},
	"GET /examples/{name}": {"Gives an example", "", nil, media{"application/yaml"}},
	"GET /projects":        {"Lists your projects", "", nil, struct{ Projects []listedProject }{}},
	"GET /needs": {"Lists what waits for you", "project", nil, struct {
		Needs    []need
		Complete bool
	}{}},
	"POST /sheets": {"Reads a stack-up sheet as a new model, and stores nothing", ofSheet, media(fileTypes), intake.Stackup{}},

	"GET …/model":        {"Gives the model", "format" + past, nil, media(modelTypes[:2])},
	"PUT …/model":        {"Makes the project, or records how a model or a sheet differs from it", "base" + writes + ofSheet, media(append(modelTypes[:2:2], sheetTypes...)), written{}},
	"PATCH …/model":      {"Applies a merge patch", "base" + writes, media(patchTypes), written{}},
	"POST …/preview":     {"Tries a merge patch, and stores nothing", "base", media(patchTypes), struct{ Sizes map[string]*size }{}},
	"POST …/rename":      {"Renames an entry, and rewrites every reference", writes, struct{ From, To string }{}, written{}},
	"POST …/revert":      {"Takes a change back", writes, struct{ Revision int }{}, written{}},
	"POST …/sheets":      {"Reads a stack-up sheet as a patch, and stores nothing", ofSheet, media(fileTypes), intake.Stackup{}},
	"POST …/inspections": {"Reads measurements as a patch, and stores nothing", "sheet layout match source", media(fileTypes), intake.Inspection{}},
	"GET …/results":      {"Gives the settled results", past, nil, results{}},
	"GET …/report":       {"Gives the report", "lang" + past, nil, media{"text/html"}},
	"GET …/workbook":     {"Gives the workbook", "lang" + past, nil, media{report.XLSX}},
	"GET …/operations":   {"Gives the operation sheet", "lang" + past, nil, media{report.XLSX}},
	"GET …/snapshot": {"Gives the model with its results", past, nil, struct {
		Type     string
		Revision int
		Model    model.Model
		Sizes    map[string]*size
		Results  results
	}{}},
	"GET …/history": {"Lists the changes, newest first", "entry" + paged, nil, struct {
		Changes []listedChange
		Next    string
	}{}},
	"GET …/effects": {"Gives what some changes did to the results", "of", nil, struct{ Effects map[string]*history.Effect }{}},
	"GET …/trend/{requirement}": {"Lists the changes that moved a requirement", paged, nil, struct {
		Changes []listedPoint
		Next    string
	}{}},
	"GET …/compare": {"Compares two revisions", "from to", nil, comparison{}},
	"GET …/live":    {"Opens the WebSocket", "since", nil, http.StatusSwitchingProtocols},
	"GET …/centre/{requirement}": {"Gives the nominals that would centre a requirement", past, nil, struct {
		Revision int
		solver.Centring
	}{}},
	"GET …/datums/{process}": {"Chooses the datums of a plan", "least" + past, nil, struct {
		Revision int
		solver.DatumChoice
	}{}},
	"GET …/samples/{requirement}": {"Runs plain Monte Carlo", "samples seed" + past, nil, struct {
		Revision int
		solver.Requirement
	}{}},
	"POST …/allocations":         {"Starts an allocation", past, solver.AllocateOptions{}, job{}},
	"GET …/allocations/{job}":    {"Gives an allocation", "", nil, job{}},
	"DELETE …/allocations/{job}": {"Cancels an allocation", "", nil, job{}},

	"GET …/team":                        {"Gives the members, baselines, proposals and threads", "", nil, teamDocument{}},
	"PUT …/members/{name}":              {"Sets a member's role", writes, struct{ Role team.Role }{}, written{}},
	"DELETE …/members/{name}":           {"Removes a member", writes, nil, written{}},
	"PUT …/stage":                       {"Sets the stage", writes, struct{ Stage string }{}, written{}},
	"POST …/baselines":                  {"Makes a baseline", "revision" + writes, newBaseline{}, written{}},
	"POST …/baselines/{number}/release": {"Releases a baseline", writes, nil, written{}},
	"POST …/threads":                    {"Starts a thread", writes, struct{ Entry, Text string }{}, written{}},
	"POST …/threads/{number}/comments":  {"Answers a thread", writes, struct{ Text string }{}, written{}},
	"POST …/threads/{number}/resolve":   {"Resolves a thread", writes, nil, written{}},
	"POST …/threads/{number}/reopen":    {"Opens a thread again", writes, nil, written{}},
	"POST …/proposals":                  {"Opens a proposal", past + writes, struct{ Title, Reason string }{}, written{}},
	"GET …/proposals/{proposal}":        {"Gives a proposal, with what merging it would do", "", nil, reviewed{}},
	"POST …/update":                     {"Brings the main line into a proposal, and settles conflicts", writes, settlement{}, written{}},
	"POST …/submit":                     {"Submits a proposal", writes, review{}, written{}},
	"POST …/approve":                    {"Approves the areas of a proposal that your role owns", writes, review{}, written{}},
	"POST …/decline":                    {"Declines a proposal", writes, review{}, written{}},
	"POST …/withdraw":                   {"Withdraws a proposal", writes, review{}, written{}},
	"POST …/merge":                      {"Merges an approved proposal", writes, review{}, written{}},
}
