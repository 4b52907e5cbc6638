package gateway

import (
	"reflect"

	"tolchain/events"
	"tolchain/internal/control"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/cadmodel"
	"tolchain/services/internal/history"
	"tolchain/services/internal/intake"
	"tolchain/services/internal/live"
	"tolchain/services/internal/scene"
	"tolchain/services/internal/scheme"
	"tolchain/services/internal/stack"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// schemaNames gives each struct its name in the OpenAPI document. Generated clients depend on these names, so a
// name stays as it is when its type moves or is renamed.
var schemaNames = map[reflect.Type]string{
	reflect.TypeFor[accounts.Credential](): "accounts.Credential",
	reflect.TypeFor[accounts.User]():       "accounts.User",

	reflect.TypeFor[events.Event](): "events.Event",

	reflect.TypeFor[app.Comparison]():  "gateway.comparison",
	reflect.TypeFor[app.Allocation]():  "gateway.job",
	reflect.TypeFor[link]():            "gateway.link",
	reflect.TypeFor[listedChange]():    "gateway.listedChange",
	reflect.TypeFor[listedPoint]():     "gateway.listedPoint",
	reflect.TypeFor[app.Project]():     "gateway.listedProject",
	reflect.TypeFor[app.Member]():      "gateway.member",
	reflect.TypeFor[app.Need]():        "gateway.need",
	reflect.TypeFor[app.NewBaseline](): "gateway.newBaseline",
	reflect.TypeFor[problem]():         "gateway.problem",
	reflect.TypeFor[app.Proposal]():    "gateway.proposal",
	reflect.TypeFor[results]():         "gateway.results",
	reflect.TypeFor[review]():          "gateway.review",
	reflect.TypeFor[app.Review]():      "gateway.reviewed",
	reflect.TypeFor[settlement]():      "gateway.settlement",
	reflect.TypeFor[signIn]():          "gateway.signIn",
	reflect.TypeFor[app.Size]():        "gateway.size",
	reflect.TypeFor[app.Team]():        "gateway.teamDocument",
	reflect.TypeFor[app.Written]():     "gateway.written",

	reflect.TypeFor[accountList]():        "gateway.accountList",
	reflect.TypeFor[centring]():           "gateway.centring",
	reflect.TypeFor[credentialList]():     "gateway.credentialList",
	reflect.TypeFor[datumChoice]():        "gateway.datumChoice",
	reflect.TypeFor[fileComparison]():     "gateway.fileComparison",
	reflect.TypeFor[effectList]():         "gateway.effectList",
	reflect.TypeFor[example]():            "gateway.example",
	reflect.TypeFor[exampleList]():        "gateway.exampleList",
	reflect.TypeFor[app.Inbox]():          "gateway.inbox",
	reflect.TypeFor[newToken]():           "gateway.newToken",
	reflect.TypeFor[preview]():            "gateway.preview",
	reflect.TypeFor[projectList]():        "gateway.projectList",
	reflect.TypeFor[sampled]():            "gateway.sampled",
	reflect.TypeFor[damage]():             "gateway.damage",
	reflect.TypeFor[status]():             "gateway.status",
	reflect.TypeFor[page[listedChange]](): "gateway.historyPage",
	reflect.TypeFor[page[listedPoint]]():  "gateway.trendPage",

	reflect.TypeFor[live.Change]():        "live.Change",
	reflect.TypeFor[live.ClientMessage](): "live.ClientMessage",
	reflect.TypeFor[live.Person]():        "live.Person",
	reflect.TypeFor[live.Pong]():          "live.Pong",
	reflect.TypeFor[live.Presence]():      "live.Presence",
	reflect.TypeFor[live.Ready]():         "live.Ready",
	reflect.TypeFor[resultsMessage]():     "live.Results",
	reflect.TypeFor[live.Snapshot]():      "live.Snapshot",
	reflect.TypeFor[live.Status]():        "live.Status",

	reflect.TypeFor[history.Effect]():   "history.Effect",
	reflect.TypeFor[history.Failure]():  "history.Failure",
	reflect.TypeFor[history.Moved]():    "history.Moved",
	reflect.TypeFor[history.Standing](): "history.Standing",

	reflect.TypeFor[intake.Characteristic](): "intake.Characteristic",
	reflect.TypeFor[intake.Column]():         "intake.Column",
	reflect.TypeFor[intake.Inspection]():     "intake.Inspection",
	reflect.TypeFor[intake.Answer]():         "intake.Answer",
	reflect.TypeFor[intake.Interval]():       "intake.Interval",
	reflect.TypeFor[intake.Question]():       "intake.Question",
	reflect.TypeFor[intake.Row]():            "intake.Row",
	reflect.TypeFor[intake.Stackup]():        "intake.Stackup",

	reflect.TypeFor[message.Message](): "message.Message",

	reflect.TypeFor[model.Conflict](): "model.Conflict",
	reflect.TypeFor[model.Problem]():  "model.Problem",

	reflect.TypeFor[projections.Cause]():    "projections.Cause",
	reflect.TypeFor[projections.Standing](): "projections.Standing",

	reflect.TypeFor[solver.Cause]():          "solver.Cause",
	reflect.TypeFor[solver.Chance]():         "solver.Chance",
	reflect.TypeFor[solver.ChancePoint]():    "solver.ChancePoint",
	reflect.TypeFor[solver.CommonInterval](): "solver.CommonInterval",
	reflect.TypeFor[solver.Estimate]():       "solver.Estimate",
	reflect.TypeFor[solver.Move]():           "solver.Move",
	reflect.TypeFor[solver.NewSize]():        "solver.NewSize",
	reflect.TypeFor[solver.ProductLife]():    "solver.ProductLife",
	reflect.TypeFor[solver.SpareInterval]():  "solver.SpareInterval",
	reflect.TypeFor[solver.UpkeepCost]():     "solver.UpkeepCost",
	reflect.TypeFor[solver.WearFit]():        "solver.WearFit",
	reflect.TypeFor[solver.WornPart]():       "solver.WornPart",
	reflect.TypeFor[cheapestIntervals]():     "gateway.cheapestIntervals",

	reflect.TypeFor[solver.Band]():     "solver.Band",
	reflect.TypeFor[solver.Closing]():  "solver.Closing",
	reflect.TypeFor[solver.Movement](): "solver.Movement",
	reflect.TypeFor[solver.Element]():  "solver.Element",
	reflect.TypeFor[solver.Resized]():  "solver.Resized",

	reflect.TypeFor[solver.Build]():         "solver.Build",
	reflect.TypeFor[solver.LifeLost]():      "solver.LifeLost",
	reflect.TypeFor[solver.Nonconforming](): "solver.Nonconforming",
	reflect.TypeFor[solver.Piece]():         "solver.Piece",
	reflect.TypeFor[solver.PieceSize]():     "solver.PieceSize",
	reflect.TypeFor[solver.Take]():          "solver.Take",

	reflect.TypeFor[solver.Way]():          "solver.Way",
	reflect.TypeFor[comparedWays]():        "gateway.comparedWays",
	reflect.TypeFor[solver.FittingStock](): "solver.FittingStock",
	reflect.TypeFor[solver.Group]():        "solver.Group",
	reflect.TypeFor[solver.Shim]():         "solver.Shim",
	reflect.TypeFor[solver.ShimUsage]():    "solver.ShimUsage",

	reflect.TypeFor[geometry]():              "solver.Geometry",
	reflect.TypeFor[solver.PartGeometry]():   "solver.PartGeometry",
	reflect.TypeFor[solver.FeatureShape]():   "solver.FeatureShape",
	reflect.TypeFor[solver.FeatureControl](): "solver.FeatureControl",
	reflect.TypeFor[solver.ControlOffer]():   "solver.ControlOffer",
	reflect.TypeFor[solver.MateStep]():       "solver.MateStep",
	reflect.TypeFor[solver.Freedom]():        "solver.Freedom",
	reflect.TypeFor[solver.PartPoses]():      "solver.PartPoses",
	reflect.TypeFor[solver.ShiftOnly]():      "solver.ShiftOnly",
	reflect.TypeFor[control.Datum]():         "solver.ControlDatum",

	reflect.TypeFor[stackSection]():  "stack.Section",
	reflect.TypeFor[stack.Block]():   "stack.Block",
	reflect.TypeFor[stack.Box]():     "stack.Box",
	reflect.TypeFor[stack.Chain]():   "stack.Chain",
	reflect.TypeFor[stack.Line]():    "stack.Line",
	reflect.TypeFor[stack.Link]():    "stack.Link",
	reflect.TypeFor[stack.Piece]():   "stack.Piece",
	reflect.TypeFor[stack.Point]():   "stack.Point",
	reflect.TypeFor[stack.Surface](): "stack.Surface",
	reflect.TypeFor[stack.Tie]():     "stack.Tie",

	reflect.TypeFor[assemblyScheme]():   "scheme.Scheme",
	reflect.TypeFor[scheme.Assembly]():  "scheme.Assembly",
	reflect.TypeFor[scheme.Direction](): "scheme.Direction",
	reflect.TypeFor[scheme.Node]():      "scheme.Node",

	reflect.TypeFor[solver.AllocateOptions]():  "solver.AllocateOptions",
	reflect.TypeFor[solver.Allocated]():        "solver.Allocated",
	reflect.TypeFor[solver.Allocation]():       "solver.Allocation",
	reflect.TypeFor[solver.ControlChart]():     "solver.ControlChart",
	reflect.TypeFor[solver.ControlPoint]():     "solver.ControlPoint",
	reflect.TypeFor[solver.Batch]():            "solver.Batch",
	reflect.TypeFor[solver.Candidate]():        "solver.Candidate",
	reflect.TypeFor[solver.Component]():        "solver.Component",
	reflect.TypeFor[solver.Conflict]():         "solver.Conflict",
	reflect.TypeFor[solver.Diameter]():         "solver.Diameter",
	reflect.TypeFor[solver.DrawingDimension](): "solver.DrawingDimension",
	reflect.TypeFor[solver.Effect]():           "solver.Effect",
	reflect.TypeFor[solver.Frame]():            "solver.Frame",
	reflect.TypeFor[solver.FramePoses]():       "solver.FramePoses",
	reflect.TypeFor[solver.Histogram]():        "solver.Histogram",
	reflect.TypeFor[solver.Limits]():           "solver.Limits",
	reflect.TypeFor[solver.Link]():             "solver.Link",
	reflect.TypeFor[solver.Measured]():         "solver.Measured",
	reflect.TypeFor[solver.Moment]():           "solver.Moment",
	reflect.TypeFor[solver.MonteCarlo]():       "solver.MonteCarlo",
	reflect.TypeFor[solver.Operation]():        "solver.Operation",
	reflect.TypeFor[solver.Outcome]():          "solver.Outcome",
	reflect.TypeFor[solver.Peak]():             "solver.Peak",
	reflect.TypeFor[solver.PlanEffect]():       "solver.PlanEffect",
	reflect.TypeFor[solver.Pose]():             "solver.Pose",
	reflect.TypeFor[solver.Prediction]():       "solver.Prediction",
	reflect.TypeFor[solver.Process]():          "solver.Process",
	reflect.TypeFor[solver.RSS]():              "solver.RSS",
	reflect.TypeFor[solver.Range]():            "solver.Range",
	reflect.TypeFor[solver.Remains]():          "solver.Remains",
	reflect.TypeFor[solver.Remedy]():           "solver.Remedy",
	reflect.TypeFor[solver.Requirement]():      "solver.Requirement",
	reflect.TypeFor[solver.Spatial]():          "solver.Spatial",
	reflect.TypeFor[solver.State]():            "solver.State",
	reflect.TypeFor[solver.Step]():             "solver.Step",
	reflect.TypeFor[solver.Stock]():            "solver.Stock",
	reflect.TypeFor[solver.Treatment]():        "solver.Treatment",
	reflect.TypeFor[solver.WorstCase]():        "solver.WorstCase",
	reflect.TypeFor[solver.Yield]():            "solver.Yield",
	reflect.TypeFor[solver.ZoneForecast]():     "solver.ZoneForecast",
	reflect.TypeFor[solver.ZoneView]():         "solver.ZoneView",

	reflect.TypeFor[app.FileList](): "gateway.fileList",
	reflect.TypeFor[app.Uploaded](): "gateway.uploaded",
	reflect.TypeFor[team.File]():    "team.File",

	reflect.TypeFor[app.Reading]():         "gateway.reading",
	reflect.TypeFor[stackBody]():           "cad.StackQuestion",
	reflect.TypeFor[revisionBody]():        "cad.RevisionQuestion",
	reflect.TypeFor[foundStack]():          "cad.Stack",
	reflect.TypeFor[foundParts]():          "cad.Parts",
	reflect.TypeFor[fileRevision]():        "cad.Revision",
	reflect.TypeFor[cadmodel.Step]():       "cad.Step",
	reflect.TypeFor[cadmodel.End]():        "cad.End",
	reflect.TypeFor[cadmodel.Tolerance]():  "cad.Tolerance",
	reflect.TypeFor[cadmodel.Difference](): "cad.Difference",

	reflect.TypeFor[scene.Box]():      "scene.Box",
	reflect.TypeFor[scene.Contact]():  "scene.Contact",
	reflect.TypeFor[scene.Cylinder](): "scene.Cylinder",
	reflect.TypeFor[scene.Face]():     "scene.Face",
	reflect.TypeFor[scene.FaceOf]():   "scene.FaceOf",
	reflect.TypeFor[scene.Fit]():      "scene.Fit",
	reflect.TypeFor[scene.Instance](): "scene.Instance",
	reflect.TypeFor[scene.Part]():     "scene.Part",
	reflect.TypeFor[scene.Plane]():    "scene.Plane",
	reflect.TypeFor[scene.Scene]():    "scene.Scene",
	reflect.TypeFor[scene.Unread]():   "scene.Unread",

	reflect.TypeFor[team.Approval]():  "team.Approval",
	reflect.TypeFor[app.Baseline]():   "team.Baseline",
	reflect.TypeFor[team.Comment]():   "team.Comment",
	reflect.TypeFor[team.Merge]():     "team.Merge",
	reflect.TypeFor[team.Removal]():   "team.Removal",
	reflect.TypeFor[team.Signature](): "team.Signature",
	reflect.TypeFor[team.Thread]():    "team.Thread",
}
