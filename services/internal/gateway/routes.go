package gateway

import (
	"net/http"
	"slices"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/intake"
	"tolchain/services/internal/live"
	"tolchain/services/internal/report"
	"tolchain/services/internal/scene"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// openRoutes need no sign-in, and lie outside /api/v1.
func (g *Gateway) openRoutes() []route {
	return slices.Concat(healthRoutes(g.metrics, g.ready, g.damage), g.signOnRoutes(), []route{
		{pattern: "GET /openapi.json", handle: getOpenAPI, summary: "This description",
			answer: object{}},
		{pattern: "GET /model.schema.json", handle: getModelSchema, summary: "The JSON Schema of the model file",
			answer: object{}},
		{pattern: "POST /signin", handle: g.signIn, summary: "Signs in",
			body: signIn{}, answer: accounts.User{}},
		{pattern: "GET /signin/{token}", handle: g.followLink, summary: "Follows a link",
			answer: http.StatusSeeOther},
		{pattern: "POST /signin/{token}", handle: g.join, summary: "Makes an account from a link, or sets its password",
			body: signIn{}, answer: accounts.User{}},
	})
}

// userRoutes are about no one project.
func (g *Gateway) userRoutes() []route {
	return []route{
		{pattern: "GET /session", handle: g.getSession, summary: "Says who is signed in",
			answer: accounts.User{}},
		{pattern: "DELETE /session", handle: g.signOut, summary: "Signs out"},
		{pattern: "PUT /password", guard: sessionOnly, handle: g.changePassword, summary: "Changes your password",
			body: passwordBody{}},
		{pattern: "GET /credentials", guard: sessionOnly, handle: g.listCredentials, summary: "Lists your sessions and tokens",
			answer: credentialList{}},
		{pattern: "POST /credentials", guard: sessionOnly, handle: g.createToken, summary: "Makes an API token",
			body: tokenBody{}, answer: newToken{}},
		{pattern: "DELETE /credentials/{credential}", guard: sessionOnly, handle: g.revokeCredential, summary: "Revokes a session or a token"},
		{pattern: "GET /accounts", handle: g.listAccounts, summary: "Lists the accounts",
			answer: accountList{}},
		{pattern: "PATCH /accounts/{name}", guard: ownerOnly, handle: g.disableAccount, summary: "Disables or enables an account",
			body: disableBody{}},
		{pattern: "POST /accounts/{name}/reset", guard: ownerOnly, handle: g.createResetLink, summary: "Makes a link that sets a new password",
			answer: link{}},
		{pattern: "POST /invitations", guard: ownerOnly, handle: g.invite, summary: "Makes a link that makes an account",
			answer: link{}},
		{pattern: "GET /examples", handle: listExamples, summary: "Lists the examples",
			answer: exampleList{}},
		{pattern: "GET /examples/{name}", handle: getExample, summary: "Gives an example model, or an example file to import, such as idler.step",
			answer: file{"application/yaml", anyBytes}},
		{pattern: "GET /projects", handle: g.listProjects, summary: "Lists your projects",
			parameters: "archived q verdict stage role sort offset limit", answer: projectList{}},
		{pattern: "GET /needs", handle: g.listNeeds, summary: "Lists what waits for you",
			parameters: "project", answer: app.Inbox{}},
		{pattern: "POST /sheets", handle: g.previewSheet, summary: "Reads a stack-up sheet as a new model, and stores nothing",
			parameters: ofSheet, body: file(fileTypes), answer: intake.Stackup{}},
	}
}

// lineRoutes lie under a project, for its main line, and also under each of its proposals. Who may write what is for
// the command service to say.
func (g *Gateway) lineRoutes() []route {
	return slices.Concat(g.modelRoutes(), g.resultRoutes(), g.historyRoutes(), g.analysisRoutes(), g.fileRoutes(), g.pinRoutes())
}

// modelRoutes read and write the model of a line.
func (g *Gateway) modelRoutes() []route {
	return []route{
		{pattern: "GET /model", handle: g.getModel, summary: "Gives the model",
			parameters: "format" + past, answer: modelFile{}},
		{pattern: "PUT /model", createsProject: true, handle: g.putModel, summary: "Makes the project, or records how a model or a sheet differs from it",
			parameters: "base hash If-None-Match" + writes + ofSheet, body: modelFile(sheetTypes), answer: app.Written{}},
		{pattern: "PATCH /model", handle: g.patchModel, summary: "Applies a merge patch",
			parameters: "base hash" + writes, body: mergePatch{}, answer: app.Written{}},
		{pattern: "POST /preview", handle: g.previewPatch, summary: "Tries a merge patch, and stores nothing",
			parameters: "base hash", body: mergePatch{}, answer: preview{}},
		{pattern: "POST /rename", handle: g.rename, summary: "Renames an entry, and rewrites every reference",
			parameters: "base hash" + writes, body: renameBody{}, answer: app.Written{}},
		{pattern: "POST /revert", handle: g.revert, summary: "Takes a change back",
			parameters: "base hash" + writes, body: revertBody{}, answer: app.Written{}},
		{pattern: "POST /sheets", handle: g.previewSheet, summary: "Reads a stack-up sheet as a patch, and stores nothing",
			parameters: ofSheet + past, body: file(fileTypes), answer: intake.Stackup{}},
		{pattern: "POST /inspections", handle: g.previewInspection, summary: "Reads measurements as a patch, and stores nothing",
			parameters: "layout match source accuracy" + ofTable + past, body: file(fileTypes), answer: intake.Inspection{}},
	}
}

// resultRoutes give the results of a line, live or as documents.
func (g *Gateway) resultRoutes() []route {
	return []route{
		{pattern: "GET /results", handle: g.getResults, summary: "Gives the settled results",
			parameters: past, answer: results{}},
		{pattern: "GET /snapshot", handle: g.getSnapshot, summary: "Gives the model with its results",
			parameters: "lean" + past, answer: live.Snapshot{}},
		{pattern: "GET /batches/{batch}", handle: g.getBatch, summary: "Gives one batch of measurements, with all its lists",
			parameters: past, answer: wholeBatch{}},
		{pattern: "GET /live", handle: g.openSocket, summary: "Opens the WebSocket",
			parameters: "since hash lean", answer: webSocket{}},
		{pattern: "GET /report", handle: g.download("report"), summary: "Gives the report",
			parameters: "lang format" + past, answer: file{"text/html", report.PDFType}},
		{pattern: "GET /workbook", handle: g.download("workbook"), summary: "Gives the workbook",
			parameters: "lang" + past, answer: file{report.XLSX}},
		{pattern: "GET /operations", handle: g.download("operations"), summary: "Gives the operation sheet",
			parameters: "lang format" + past, answer: file{report.XLSX, report.PDFType, "text/html"}},
	}
}

// historyRoutes answer questions about the past of a line.
func (g *Gateway) historyRoutes() []route {
	return []route{
		{pattern: "GET /history", handle: g.getHistory, summary: "Lists the changes, newest first",
			parameters: "entry" + paged, answer: page[listedChange]{}},
		{pattern: "GET /effects", handle: g.getEffects, summary: "Gives what some changes did to the results",
			parameters: "of" + past, answer: effectList{}},
		{pattern: "GET /trend/{requirement}", handle: g.getTrend, summary: "Lists the changes that moved a requirement",
			parameters: paged, answer: page[listedPoint]{}},
		{pattern: "GET /compare", handle: g.compare, summary: "Compares two revisions",
			parameters: "from to", answer: app.Comparison{}},
		{pattern: "POST /compare", handle: g.compareFile, summary: "Says what would change if a file became the model, and stores nothing",
			parameters: ofSheet + past, body: modelFile(sheetTypes), answer: fileComparison{}},
	}
}

// analysisRoutes work something out on demand.
func (g *Gateway) analysisRoutes() []route {
	return []route{
		{pattern: "GET /assembly", handle: g.getScheme, summary: "Gives the assembly scheme, which says what is mounted on what",
			parameters: past, answer: assemblyScheme{}},
		{pattern: "GET /stack/{direction}", handle: g.getStack, summary: "Gives the section of the stack in a direction, with the chain of a requirement",
			parameters: "chain" + past, answer: stackSection{}},
		{pattern: "GET /geometry", handle: g.getGeometry, summary: "Gives the features as they lie in the assembly, and the freedoms that each mate takes",
			parameters: past, answer: geometry{}},
		{pattern: "GET /centre/{requirement}", handle: g.centre, summary: "Gives the nominals that would centre a requirement",
			parameters: past, answer: centring{}},
		{pattern: "GET /ways/{requirement}", handle: g.compareWays, summary: "Compares the ways to mend a requirement",
			parameters: "link accuracy" + past, answer: comparedWays{}},
		{pattern: "GET /intervals", handle: g.findIntervals, summary: "Finds the cheapest intervals of replacement",
			parameters: "step" + past, answer: cheapestIntervals{}},
		{pattern: "GET /datums/{process}", handle: g.chooseDatums, summary: "Chooses the datums of a plan",
			parameters: "least" + past, answer: datumChoice{}},
		{pattern: "GET /samples/{requirement}", handle: g.sample, summary: "Runs plain Monte Carlo",
			parameters: "samples seed" + past, answer: sampled{}},
		{pattern: "POST /allocations", guard: editorOnly, handle: g.allocate, summary: "Starts an allocation",
			parameters: past, body: solver.AllocateOptions{}, answer: app.Allocation{}},
		{pattern: "GET /allocations/{job}", handle: g.getAllocation, summary: "Gives an allocation",
			answer: app.Allocation{}},
		{pattern: "DELETE /allocations/{job}", guard: editorOnly, handle: g.cancelAllocation, summary: "Cancels an allocation",
			answer: app.Allocation{}},
	}
}

// fileRoutes store and read the files of a project.
func (g *Gateway) fileRoutes() []route {
	return []route{
		{pattern: "POST /files", handle: g.uploadFile, summary: "Stores a file in the project",
			parameters: "name" + writes, body: file{anyBytes}, answer: app.Uploaded{}},
		{pattern: "GET /files", handle: g.listFiles, summary: "Lists the project's files",
			parameters: "revision", answer: app.FileList{}},
		{pattern: "GET /files/{file}", handle: g.getFile, summary: "Gives a file of the project",
			answer: file{anyBytes}},
		{pattern: "POST /files/{file}/reading", handle: g.onReading((*app.App).StartReading), summary: "Has a CAD file read, unless that is done or under way",
			answer: app.Reading{}},
		{pattern: "GET /files/{file}/reading", handle: g.onReading((*app.App).Reading), summary: "Says how far the reading of a CAD file is",
			answer: app.Reading{}},
		{pattern: "DELETE /files/{file}/reading", guard: editorOnly, handle: g.onReading((*app.App).CancelReading), summary: "Cancels the reading of a CAD file",
			answer: app.Reading{}},
		{pattern: "GET /files/{file}/scene", handle: g.getScene, summary: "Gives the parts of a CAD file that has been read, with their meshes",
			answer: scene.Scene{}},
		{pattern: "POST /files/{file}/stack", handle: g.previewStack, summary: "Finds the chain between two faces of a CAD file as a patch, and stores nothing",
			parameters: past, body: stackBody{}, answer: foundStack{}},
		{pattern: "POST /files/{file}/parts", handle: g.previewParts, summary: "Gives the toleranced parts of a CAD file as a patch, and stores nothing",
			parameters: past, answer: foundParts{}},
		{pattern: "POST /files/{file}/revision", handle: g.previewRevision, summary: "Compares a CAD file with the one that it replaces, and stores nothing",
			parameters: past, body: revisionBody{}, answer: fileRevision{}},
	}
}

// teamRoutes lie under a project.
func (g *Gateway) teamRoutes() []route {
	return []route{
		{pattern: "GET /team", handle: g.getTeam, summary: "Gives the members, baselines, proposals and threads",
			parameters: "revision", answer: app.Team{}},
		{pattern: "PUT /members/{name}", handle: g.setRole, summary: "Sets a member's role",
			parameters: writes, body: roleBody{}, answer: app.Written{}},
		{pattern: "DELETE /members/{name}", handle: g.removeMember, summary: "Removes a member",
			parameters: writes, answer: app.Written{}},
		{pattern: "PUT /stage", handle: g.setStage, summary: "Sets the stage",
			parameters: writes, body: stageBody{}, answer: app.Written{}},
		{pattern: "PUT /approval", handle: g.setApprovalRule, summary: "Says when an approver must not be a proposal's author",
			parameters: writes, body: approvalBody{}, answer: app.Written{}},
		{pattern: "POST /archive", handle: g.teamAction(team.Archive), summary: "Archives the project, which then takes no edits",
			parameters: writes, answer: app.Written{}},
		{pattern: "POST /unarchive", handle: g.teamAction(team.Unarchive), summary: "Brings an archived project back",
			parameters: writes, answer: app.Written{}},
		{pattern: "POST /reasons", guard: recorderOnly, handle: g.explain, summary: "Gives a reason to an earlier change of yours",
			parameters: writes, body: reasonBody{}, answer: app.Written{}},

		{pattern: "POST /baselines", guard: editorOnly, handle: g.createBaseline, summary: "Makes a baseline",
			parameters: "revision" + writes, body: app.NewBaseline{}, answer: app.Written{}},
		{pattern: "POST /baselines/{number}/release", handle: g.release, summary: "Releases a baseline",
			parameters: writes, body: releaseBody{}, answer: app.Written{}},

		{pattern: "POST /threads", handle: g.startThread, summary: "Starts a thread",
			parameters: writes, body: threadBody{}, answer: app.Written{}},
		{pattern: "POST /threads/{number}/comments", handle: g.answerThread, summary: "Answers a thread",
			parameters: writes, body: commentBody{}, answer: app.Written{}},
		{pattern: "POST /threads/{number}/resolve", handle: g.teamAction(team.Resolve), summary: "Resolves a thread",
			parameters: writes, answer: app.Written{}},
		{pattern: "POST /threads/{number}/reopen", handle: g.teamAction(team.Reopen), summary: "Opens a thread again",
			parameters: writes, answer: app.Written{}},

		{pattern: "POST /proposals", guard: editorOnly, handle: g.createProposal, summary: "Opens a proposal, which may start as the revert of a change",
			parameters: past + writes, body: proposalBody{}, answer: app.Written{}},
		{pattern: "GET /proposals/{proposal}", handle: g.getProposal, summary: "Gives a proposal, with what merging it would do",
			parameters: "revision", answer: app.Review{}},
		{pattern: "PUT /proposals/{proposal}/title", handle: g.setTitle, summary: "Changes a proposal's title",
			parameters: writes, body: titleBody{}, answer: app.Written{}},
		{pattern: "POST /proposals/{proposal}/update", guard: editorOnly, handle: g.updateProposal, summary: "Brings the main line into a proposal, and settles conflicts",
			parameters: writes, body: settlement{}, answer: app.Written{}},
		{pattern: "POST /proposals/{proposal}/submit", handle: g.proposalAction(team.Submit), summary: "Submits a proposal",
			parameters: writes, body: review{}, answer: app.Written{}},
		{pattern: "POST /proposals/{proposal}/approve", handle: g.proposalAction(team.Approve), summary: "Approves the areas of a proposal that your role owns",
			parameters: writes, body: review{}, answer: app.Written{}},
		{pattern: "POST /proposals/{proposal}/decline", handle: g.proposalAction(team.Decline), summary: "Declines a proposal",
			parameters: writes, body: review{}, answer: app.Written{}},
		{pattern: "POST /proposals/{proposal}/withdraw", handle: g.proposalAction(team.Withdraw), summary: "Withdraws a proposal",
			parameters: writes, body: review{}, answer: app.Written{}},
		{pattern: "POST /proposals/{proposal}/merge", guard: editorOnly, handle: g.proposalAction(team.MergeIn), summary: "Merges an approved proposal",
			parameters: writes, body: review{}, answer: app.Written{}},
	}
}

// apiRoutes returns all the routes under /api/v1, each with its whole pattern below that.
func (g *Gateway) apiRoutes() []route {
	ofProject := slices.Concat(
		g.teamRoutes(), g.groupRoutes(), g.guestRoutes(), g.copyRoutes(), g.sharingRoutes(),
		g.buildRoutes(), g.pieceRoutes(), g.matchRoutes(), g.readingRoutes(),
		g.lineRoutes(), under("/proposals/{proposal}", g.lineRoutes()),
	)
	for i, r := range ofProject {
		ofProject[i].handle, ofProject[i].guard = g.memberOnly(r.guarded(), r.createsProject), nil
	}
	return slices.Concat(g.userRoutes(), g.linkRoutes(), g.libraryRoutes(), g.searchRoutes(), g.noticeRoutes(), under("/projects/{id}", ofProject))
}
