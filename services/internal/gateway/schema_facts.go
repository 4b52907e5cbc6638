package gateway

import (
	"reflect"

	"tolchain/events"
	"tolchain/internal/control"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/agreement"
	"tolchain/services/internal/app"
	"tolchain/services/internal/cadmodel"
	"tolchain/services/internal/history"
	"tolchain/services/internal/intake"
	"tolchain/services/internal/jobs"
	"tolchain/services/internal/live"
	"tolchain/services/internal/notices"
	"tolchain/services/internal/scene"
	"tolchain/services/internal/scheme"
	"tolchain/services/internal/stack"
	"tolchain/services/internal/team"
	"tolchain/services/internal/worker"
	"tolchain/solver"
)

// This file says what the Go types do not: which values a string takes, and which slices, maps and pointers are never nil.

// A fieldKey is a field, by its Go name, of the struct that declares it.
type fieldKey struct {
	owner reflect.Type
	name  string
}

func field[T any](name string) fieldKey { return fieldKey{reflect.TypeFor[T](), name} }

// facts are what is known of a field beyond its type. Unless they say otherwise, a slice, a map or a pointer without
// omitempty may be null, and what a slice or a map holds may not.
type facts struct {
	enum       enum // of a string, or of the strings in a slice or a map
	orEmpty    bool // the string may also be ""
	neverNull  bool
	nullValues bool         // of a map
	writtenAs  reflect.Type // of a field that holds JSON which is already written
}

var (
	neverNull = facts{neverNull: true}
	verdict   = facts{enum: verdicts}
	// A revision has no verdict if the solver gave up on it.
	verdictOrEmpty = facts{enum: verdicts, orEmpty: true}
	sizesByPath    = facts{neverNull: true, nullValues: true}
)

func oneOf(values ...string) facts { return facts{enum: enum{values: values}} }

var fieldFacts = map[fieldKey]facts{
	field[accounts.Credential]("Kind"):     {enum: credentialKinds},
	field[accounts.User]("Via"):            {enum: credentialKinds},
	field[events.Change]("Events"):         neverNull,
	field[events.Event]("Area"):            {enum: areas},
	field[projections.Cause]("Rule"):       oneOf(worker.Rules()...),
	field[projections.Cause]("View"):       {enum: heldViews},
	field[projections.Standing]("Verdict"): verdictOrEmpty,

	field[agreement.Reading]("Verdict"):         verdict,
	field[app.Agreement]("Requirements"):        neverNull,
	field[app.BuildChange]("Closed"):            {nullValues: true},
	field[app.BuildChange]("Measured"):          {nullValues: true},
	field[app.BuildPage]("Builds"):              neverNull,
	field[app.ListedBuild]("MeasuredVerdict"):   verdict,
	field[app.ListedBuild]("Serials"):           neverNull,
	field[app.ListedBuild]("Verdict"):           verdict,
	field[app.RequirementAgreement]("Readings"): neverNull,
	field[app.Scan]("State"):                    oneOf(app.ScanTaken, app.ScanUnknown, app.ScanAmbiguous, app.ScanBuilt, app.ScanScrapped, app.ScanReplaced, app.ScanRepeated),
	field[app.ShownBuild]("Unit"):               neverNull,
	field[solver.Build]("Verdict"):              verdict,
	field[app.TrialRequest]("Serials"):          neverNull,
	field[app.Trial]("Missing"):                 neverNull,
	field[app.Trial]("Scans"):                   neverNull,

	field[app.Reading]("State"):     {enum: readingStates},
	field[scene.Face]("Kind"):       {enum: faceKinds},
	field[scene.Instance]("Path"):   neverNull,
	field[scene.Part]("Faces"):      neverNull,
	field[scene.Scene]("Contacts"):  neverNull,
	field[scene.Scene]("Fits"):      neverNull,
	field[scene.Scene]("Instances"): neverNull,
	field[scene.Scene]("Parts"):     neverNull,
	field[scene.Scene]("Unread"):    neverNull,

	field[accountList]("Accounts"):         neverNull,
	field[centring]("Centring"):            neverNull,
	field[credentialList]("Credentials"):   neverNull,
	field[datumChoice]("DatumChoice"):      neverNull,
	field[app.Difference]("Events"):        neverNull,
	field[effectList]("Effects"):           {neverNull: true, nullValues: true},
	field[exampleList]("Examples"):         neverNull,
	field[app.FileList]("Files"):           neverNull,
	field[app.Inbox]("Needs"):              neverNull,
	field[app.Allocation]("AllocationJob"): neverNull,
	field[app.Project]("Stage"):            {enum: stages},
	field[app.Need]("Kind"):                {enum: needKinds},
	field[page[listedChange]]("Changes"):   neverNull,
	field[page[listedPoint]]("Changes"):    neverNull,
	field[preview]("Sizes"):                sizesByPath,
	field[projectList]("Projects"):         neverNull,
	field[app.Proposal]("Proposal"):        neverNull,
	field[app.Proposal]("Areas"):           neverNull,
	field[app.Proposal]("Awaited"):         neverNull,
	field[app.Proposal]("MayApprove"):      neverNull,
	field[app.Review]("Breaks"):            neverNull,
	field[app.Baseline]("Baseline"):        neverNull,
	field[approvalBody]("Independent"):     {enum: approvalRules},
	field[app.Team]("IndependentApproval"): {enum: approvalRules},
	field[results]("Verdict"):              verdictOrEmpty,
	field[sampled]("Requirement"):          neverNull,
	field[settlement]("Choices"):           {enum: sides},
	field[stageBody]("Stage"):              {enum: stages},
	field[app.Team]("Stage"):               {enum: stages},
	field[app.Team]("Members"):             neverNull,
	field[app.Team]("Baselines"):           neverNull,
	field[app.Team]("Proposals"):           neverNull,
	field[app.Team]("Threads"):             neverNull,

	field[live.Change]("Type"):        oneOf("change"),
	field[live.Change]("Change"):      neverNull,
	field[live.Change]("Sizes"):       sizesByPath,
	field[live.ClientMessage]("Type"): oneOf("presence", "ping"),
	field[live.Pong]("Type"):          oneOf("pong"),
	field[live.Presence]("Type"):      oneOf("presence"),
	field[live.Ready]("Type"):         oneOf("ready"),
	field[live.Ready]("People"):       neverNull,
	field[resultsMessage]("Type"):     oneOf("results"),
	field[live.Snapshot]("Type"):      oneOf("snapshot"),
	field[live.Snapshot]("Model"):     {writtenAs: reflect.TypeFor[model.Model]()},
	field[wholeBatch]("Batch"):        {writtenAs: reflect.TypeFor[map[string]any](), neverNull: true},
	field[live.Snapshot]("Sizes"):     sizesByPath,
	field[live.Snapshot]("Results"):   {writtenAs: reflect.TypeFor[*results]()},
	field[live.Status]("Type"):        oneOf("status"),

	field[history.Effect]("Moved"):     neverNull,
	field[history.Failure]("Verdict"):  verdict,
	field[history.Failure]("View"):     {enum: heldViews, orEmpty: true},
	field[history.Standing]("Verdict"): verdict,
	field[jobs.AllocationJob]("State"): {enum: jobStates},

	field[intake.Inspection]("Format"):          {enum: fileFormats, orEmpty: true},
	field[intake.Inspection]("Characteristics"): neverNull,
	field[intake.Remarks]("Notes"):              neverNull,
	field[intake.Remarks]("Errors"):             neverNull,
	field[intake.Question]("Answers"):           neverNull,
	field[intake.Row]("Cells"):                  neverNull,
	field[intake.Table]("Sheets"):               neverNull,
	field[intake.Table]("Columns"):              neverNull,
	field[intake.Table]("Rows"):                 neverNull,

	field[solver.Cause]("Limit"):             {enum: enumOf("solver.Side", "min", "max")},
	field[solver.Cause]("Moves"):             neverNull,
	field[solver.Chance]("Points"):           neverNull,
	field[solver.CommonInterval]("Verdict"):  verdict,
	field[solver.Intervals]("Verdict"):       verdict,
	field[solver.Intervals]("BeforeVerdict"): verdict,
	field[solver.SpareInterval]("Links"):     neverNull,

	field[app.Stock]("Parts"):              neverNull,
	field[solver.Matching]("Parts"):        neverNull,
	field[solver.Matching]("Requirements"): neverNull,
	field[solver.Matching]("Sets"):         neverNull,
	field[solver.Matching]("Units"):        neverNull,
	field[solver.MatchedPart]("LeftOver"):  neverNull,
	field[solver.MatchedUnit]("Margins"):   neverNull,

	field[solver.Geometry]("Parts"):        neverNull,
	field[solver.Geometry]("Offers"):       neverNull,
	field[solver.PartGeometry]("Features"): neverNull,
	field[solver.PartGeometry]("Mates"):    neverNull,
	field[solver.PartGeometry]("Free"):     neverNull,
	field[solver.FeatureShape]("Centres"):  neverNull,
	field[solver.FeatureShape]("Controls"): neverNull,
	field[solver.FeatureShape]("Datums"):   neverNull,
	field[solver.MateStep]("Takes"):        neverNull,
	field[solver.PartPoses]("AtMin"):       neverNull,
	field[solver.PartPoses]("AtMax"):       neverNull,
	field[solver.FeatureShape]("Kind"):     {enum: featureKinds},
	field[control.Datum]("Labels"):         neverNull,

	field[cadmodel.Change]("Patch"):         {neverNull: true, writtenAs: reflect.TypeFor[map[string]any]()},
	field[cadmodel.Change]("Notes"):         neverNull,
	field[cadmodel.Change]("NotesCoded"):    neverNull,
	field[cadmodel.Stack]("Steps"):          neverNull,
	field[cadmodel.Revision]("Differences"): neverNull,
	field[cadmodel.Difference]("Kind"):      oneOf(cadmodel.Moved, cadmodel.Added, cadmodel.Lost),

	field[stack.Section]("Pieces"): neverNull,
	field[stack.Piece]("Blocks"):   neverNull,
	field[stack.Piece]("Surfaces"): neverNull,
	field[stack.Piece]("Ties"):     neverNull,
	field[stack.Block]("Boxes"):    neverNull,
	field[stack.Block]("Edges"):    neverNull,
	field[stack.Chain]("Parts"):    neverNull,
	field[stack.Chain]("Links"):    neverNull,

	field[scheme.Scheme]("Assemblies"):  neverNull,
	field[scheme.Scheme]("Directions"):  neverNull,
	field[scheme.Assembly]("Members"):   neverNull,
	field[scheme.Direction]("Parts"):    neverNull,
	field[scheme.Direction]("Surfaces"): neverNull,

	field[solver.AllocateOptions]("Vary"):     {enum: variedKinds},
	field[solver.AllocateOptions]("Hold"):     {enum: heldViews},
	field[solver.Allocation]("Verdict"):       verdict,
	field[solver.Centring]("Remedies"):        neverNull,
	field[solver.Closing]("Way"):              {enum: closingWays},
	field[solver.Group]("Links"):              neverNull,
	field[solver.Way]("Way"):                  {enum: mendingWays},
	field[solver.Ways]("Links"):               neverNull,
	field[solver.Ways]("Ways"):                neverNull,
	field[solver.DatumChoice]("Least"):        {enum: datumAims},
	field[solver.DatumChoice]("Datums"):       neverNull,
	field[solver.Diameter]("Verdict"):         verdict,
	field[solver.Remains]("Verdict"):          verdict,
	field[solver.Stock]("Verdict"):            verdict,
	field[solver.DrawingDimension]("Verdict"): verdict,
	field[solver.Frame]("Verdict"):            verdict,
	field[solver.FramePoses]("AtMin"):         neverNull,
	field[solver.FramePoses]("AtMax"):         neverNull,
	field[solver.ControlChart]("Points"):      neverNull,
	field[solver.Histogram]("Counts"):         neverNull,
	field[solver.Link]("Kind"):                {enum: linkKinds},
	field[solver.WorstCase]("SharesBy"):       {enum: shareMethods},
	field[solver.Measured]("Batches"):         neverNull,
	field[solver.MonteCarlo]("Quantiles"):     neverNull,
	field[solver.Movement]("Kind"):            {enum: linkKinds},
	field[solver.Element]("Kind"):             {enum: elementKinds},
	field[solver.Element]("Given"):            neverNull,
	field[solver.Element]("Terms"):            neverNull,
	field[solver.Outcome]("Verdict"):          verdict,
	field[solver.PlanEffect]("Before"):        verdict,
	field[solver.PlanEffect]("After"):         verdict,
	field[solver.Prediction]("By"):            {enum: predictors},
	field[solver.Process]("Verdict"):          verdict,
	field[solver.Process]("ShopVerdict"):      verdict,
	field[solver.ProcessChain]("Links"):       neverNull,
	field[solver.Remedy]("Effects"):           neverNull,
	field[solver.Requirement]("Verdict"):      verdict,
	field[solver.Nonconforming]("Verdict"):    verdict,
	field[solver.Requirement]("Method"):       {enum: methods},
	field[solver.Results]("Verdict"):          verdict,
	field[solver.Results]("Requirements"):     neverNull,
	field[solver.ZoneForecast]("Independent"): neverNull,
	field[solver.ZoneForecast]("Views"):       neverNull,
	field[solver.ZoneView]("Axes"):            neverNull,
	field[solver.ZoneView]("Design"):          neverNull,
	field[solver.ZoneView]("WorstCase"):       neverNull,
	field[solver.ZoneView]("Cloud"):           neverNull,

	field[team.Approval]("Areas"):   neverNull,
	field[team.Baseline]("Verdict"): verdictOrEmpty,
	field[team.Proposal]("State"):   {enum: proposalStates},
	field[team.Thread]("Comments"):  neverNull,

	field[accounts.Standing]("Groups"): neverNull,
	field[groupList]("Groups"):         neverNull,
	field[groupList]("Everywhere"):     neverNull,

	field[app.LibraryItem]("Kind"):             {enum: itemKinds},
	field[app.LibraryItem]("Latest"):           neverNull,
	field[app.LibraryPage]("Items"):            neverNull,
	field[app.LibraryEntry]("Revisions"):       neverNull,
	field[app.LibraryEntry]("Content"):         neverNull,
	field[app.LibraryEntry]("Users"):           neverNull,
	field[app.ItemUser]("Pins"):                neverNull,
	field[app.Publication]("Revisions"):        neverNull,
	field[app.PublicationList]("Publications"): neverNull,
	field[app.Pin]("Kind"):                     {enum: itemKinds},
	field[app.Pin]("State"):                    oneOf(app.PinCurrent, app.PinOutdated, app.PinUnknown),
	field[app.PinList]("Pins"):                 neverNull,
	field[app.PinPreview]("Replaces"):          neverNull,
	field[app.Impact]("Items"):                 neverNull,
	field[app.Impact]("Assemblies"):            neverNull,
	field[app.AffectedAssembly]("State"):       oneOf(app.ImpactSolved, app.ImpactPending, app.ImpactUnfit, app.ImpactUnsolved),
	field[app.AffectedAssembly]("Breaks"):      neverNull,

	field[app.Share]("Baseline"):     neverNull,
	field[app.Invitation]("Threads"): neverNull,
	field[shareList]("Shared"):       neverNull,

	field[notices.Subscription]("Kinds"):    neverNull,
	field[notices.Settings]("Webhooks"):     neverNull,
	field[notices.Timing]("Retries"):        neverNull,
	field[notices.Webhook]("Kinds"):         neverNull,
	field[notices.Webhook]("Projects"):      neverNull,
	field[notices.Deliveries]("Deliveries"): neverNull,

	field[app.Hits]("Hits"):  neverNull,
	field[app.Hits]("Kinds"): neverNull,
}
