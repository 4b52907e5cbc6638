package gateway

import (
	"reflect"

	"tolchain/events"
	"tolchain/internal/cad/brep"
	"tolchain/model"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/intake"
	"tolchain/services/internal/jobs"
	"tolchain/services/internal/notices"
	"tolchain/services/internal/search"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// An enum lists the values that a string may take. An enum with a name is a schema of its own in the OpenAPI document.
type enum struct {
	name   string
	values []string
}

func enumOf[T ~string](name string, values ...T) enum {
	e := enum{name: name}
	for _, value := range values {
		e.values = append(e.values, string(value))
	}
	return e
}

var (
	verdicts        = enumOf("solver.Verdict", solver.Pass, solver.Fail, solver.None, solver.Error)
	methods         = enumOf("solver.Method", model.WorstCase, model.Statistical)
	predictors      = enumOf("solver.PredictedBy", "exact", "convolution", "monte_carlo", "importance_sampling", "subset_simulation", "normal_theory", "independent")
	linkKinds       = enumOf("solver.LinkKind", "dimension", "joint", "cut", "blank", "treatment", "setup", "zone", "clearance", "move", "service", "accuracy", "parameter", "temperature", "control", "float")
	shareMethods    = enumOf("solver.SharesBy", solver.ExactShares, solver.EstimatedShares)
	featureKinds    = enumOf("solver.FeatureKind", model.Plane, model.Hole, model.Pin, model.Slot, model.Tab)
	datumAims       = enumOf("solver.DatumAim", solver.LeastCost, solver.LeastStock, solver.LeastPasses)
	elementKinds    = enumOf("solver.ElementKind", "clearance", "backlash", "bearing")
	closingWays     = enumOf("solver.ClosingWay", model.Selection, model.Shims, model.Fitting, model.Adjustment)
	mendingWays     = enumOf("solver.MendingWay", append([]string{"centre", "tighten", model.Statistical}, closingWays.values...)...)
	variedKinds     = enumOf("solver.Varied", solver.Dimensions, solver.Zones, solver.Operations, solver.WearRates)
	heldViews       = enumOf("solver.HeldView", "made", "worn")
	areas           = enumOf("events.Area", "design", "process", "quality", events.Team)
	stages          = enumOf("team.Stage", team.Stages...)
	proposalStates  = enumOf("team.ProposalState", team.Draft, team.Submitted, team.Declined, team.Merged, team.Withdrawn)
	jobStates       = enumOf("jobs.State", jobs.Queued, jobs.Running, jobs.Done, jobs.Failed, jobs.Cancelled)
	readingStates   = enumOf("gateway.readingState", append([]string{app.Unread}, jobStates.values...)...)
	faceKinds       = enumOf("scene.FaceKind", brep.KindPlane, brep.KindCylinder, brep.KindCone, brep.KindSphere, brep.KindTorus, brep.KindSpline, brep.KindExtrusion, brep.KindRevolution, brep.KindTessellated, brep.KindOther)
	credentialKinds = enumOf("accounts.CredentialKind", accounts.Session, accounts.Token)
	needKinds       = enumOf("gateway.needKind", app.NeedReview, app.NeedMerge, app.NeedDeclined, app.NeedBroken, app.NeedEmptied, app.NeedDamaged, app.NeedUnreleased, app.NeedUpdate, app.NeedMention)
	approvalRules   = enumOf("team.ApprovalRule", team.Rules...)
	sides           = enumOf("gateway.side", app.ProposalSide, app.MainSide)
	itemKinds       = enumOf("library.Kind", team.PartItem, team.MethodItem, team.MaterialItem)
	fileFormats     = enumOf("intake.Format", "qif", "dfq", intake.ByPart, intake.ByCharacteristic, intake.BySubgroup, intake.SubgroupColumns)
)

// typeEnums holds the enums that have a Go type of their own.
var typeEnums = map[reflect.Type]enum{
	reflect.TypeFor[team.Role]():       enumOf("team.Role", team.Viewer, team.Inspector, team.Designer, team.Technologist, team.Owner),
	reflect.TypeFor[intake.Role]():     enumOf("intake.Role", intake.Roles...),
	reflect.TypeFor[team.Records]():    enumOf("team.Records", team.AllRecords, team.ValuesOnly, team.NoRecords),
	reflect.TypeFor[search.Kind]():     enumOf("search.Kind", search.Kinds...),
	reflect.TypeFor[notices.Kind]():    enumOf("notices.Kind", notices.VerdictTurned, notices.ProposalWaits, notices.Mentioned, notices.Test, notices.Confirmation),
	reflect.TypeFor[notices.Outcome](): enumOf("notices.Outcome", notices.Sent, notices.Retrying, notices.Failed),
}
