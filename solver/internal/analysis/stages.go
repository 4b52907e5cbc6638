package analysis

import (
	"context"

	"tolchain/model"
)

// quickStages run, in order, at each end of a chain's envelopes. An error makes the requirement one that cannot be solved.
var quickStages = []func(*Analysis) error{
	(*Analysis).listLinks,
	(*Analysis).addWorstCase,
	(*Analysis).addElement,
	(*Analysis).addFirstOrder,
	(*Analysis).addClosing,
	(*Analysis).addFeatures,
	(*Analysis).addFirstPrediction,
}

// A stage is one step of refining. It fails only if its context ends.
type stage struct {
	applies func(*Analysis) bool
	run     func(*Analysis, context.Context) error
}

// momentStages settle the figures of one moment, in order.
var momentStages = []stage{
	{needsProof, (*Analysis).proveWorstCase},
	{needsRate, (*Analysis).settlePrediction},
	{needsRate, (*Analysis).addShape},
	{needsSampledShares, (*Analysis).sampleShares},
	{needsSpatial, (*Analysis).addSpatial},
	{needsRate, (*Analysis).conclude},
}

// lifeStages follow those. They put the worst moment of the life through momentStages.
var lifeStages = []stage{
	{needsWholeLife, (*Analysis).addServiceLife},
	{needsPeakAlone, (*Analysis).addPeak},
	{needsSteadyCause, (*Analysis).addSteadyCause},
}

func always(*Analysis) bool { return true }

func needsRate(a *Analysis) bool {
	return a.options.Detail != Verdicts || a.Chain.Method == model.Statistical && a.Chain.Limited()
}

func needsProof(a *Analysis) bool {
	return a.Result.WorstCase != nil && !a.Result.WorstCase.Proved && (a.Chain.Program != nil || a.inDoubt())
}

func needsSpatial(a *Analysis) bool { return a.Chain.Spatial != nil && a.options.Detail == Everything }

func needsWholeLife(a *Analysis) bool {
	return a.Chain.Wears() != nil && a.options.Detail == Everything
}

func needsPeakAlone(a *Analysis) bool {
	return a.Chain.Wears() != nil && a.options.Detail != Everything && a.Chain.Limited()
}
