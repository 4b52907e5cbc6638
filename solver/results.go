package solver

import "tolchain/solver/internal/result"

// The verdicts.
const (
	Pass  = result.Pass
	Fail  = result.Fail
	None  = result.None  // the requirement has no limits
	Error = result.Error // it could not be solved
)

// Results is the results document. It holds no NaN and no infinity: a figure that does not exist is left out.
type Results = result.Results

// Changes are the part of the results that has changed: they hold only the entries that were solved again.
type Changes = result.Changes

// An Entry is the result of one entry of a model, such as a Requirement or a Process.
type Entry = result.Entry

// A Requirement holds the results of one requirement. All values are in its Unit.
type Requirement = result.Requirement

// Limits are the limits of a requirement. It may have only one.
type Limits = result.Limits

// A Range is a pair of limits.
type Range = result.Range

// A Link is one source of variation in a chain. Its sizes are in its own Unit.
type Link = result.Link

// A Movement says how far one thing in a condition moves the mean of a requirement.
type Movement = result.Movement

// An Element holds the working of a requirement that is a fit, a gear pair or a bearing.
type Element = result.Element

// A Step is a dimension or a joint on a path.
type Step = result.Step

// WorstCase is the range of a chain while every link is within its limits.
type WorstCase = result.WorstCase

// The ways in which the shares of a worst case are obtained.
const (
	ExactShares     = result.ExactShares
	EstimatedShares = result.EstimatedShares
)

// RSS is the first-order statistical estimate, which takes the chain to be normal.
type RSS = result.RSS

// A Moment is the range of a requirement, by its own method, at one time of its life.
type Moment = result.Moment

// A Peak is a worn requirement at the worst moment of its life, by its own method, or at the first of several that are as
// bad.
type Peak = result.Peak

// A Prediction is a reject rate with its 95 % interval, all in parts per million.
type Prediction = result.Prediction

// A Histogram holds counts of samples in bins of equal width.
type Histogram = result.Histogram

// MonteCarlo describes a run of plain sampling. The Prediction is nil without limits.
type MonteCarlo = result.MonteCarlo

// Yield is the rate at which a product fails any of its requirements.
type Yield = result.Yield

// A Frame holds the nominal pose of a frame. Its verdict says whether that is where the design says, if it says.
type Frame = result.Frame

// A Pose is the place and the turn of a frame, from the origin.
type Pose = result.Pose

// Spatial describes the frame that a requirement measures last.
type Spatial = result.Spatial

// A Component is one coordinate of a cumulative vector: its own worst case, and its first-order mean and sigma.
type Component = result.Component

// FramePoses are the poses of one frame of the chain, at the two ends of the requirement's worst case.
type FramePoses = result.FramePoses

// A ZoneForecast compares the zone that the chain predicts with the design zone, to first order. The predicted zone is
// all that the worst case reaches or, for a statistical requirement, the ellipsoid that holds all but the allowed rejects.
type ZoneForecast = result.ZoneForecast

// A ZoneView shows one or two parameters of a zone, as lengths.
type ZoneView = result.ZoneView

// A Process holds the results of one process plan. In an angular direction they are slopes, per 100.
type Process = result.Process

// A State is a surface as the blank has it (number 0), or as a cut or a treatment leaves it.
type State = result.State

// An Operation is a blank size, a cut or a treatment. Its Range is a distance or, in a radial plan, the diameter that it makes.
// For a treatment it is how far out the surface moves or, if it does not move, the depth of the layer.
type Operation = result.Operation

// A Treatment is what a step that is no cut does to its surface. Its depths are those of one side of a diameter.
type Treatment = result.Treatment

// Remains is what is left of a hardened layer under the finished surface, coats aside.
type Remains = result.Remains

// A ProcessChain is the operations that make a drawing dimension or a stock. In a radial plan its widths are runouts.
type ProcessChain = result.ProcessChain

// A Stock is what a cut takes off. In an angular plan it is the skew between the two states, and has no Range.
type Stock = result.Stock

// A DrawingDimension is a dimension as a plan holds it.
type DrawingDimension = result.DrawingDimension

// A Diameter holds the results of one cylinder in a radial plan.
type Diameter = result.Diameter

// A DatumChoice is the best plan that the allowed datums give, beside the present one. If no plan holds the drawing,
// Best is the one that comes nearest, and its verdict says so.
type DatumChoice = result.DatumChoice

// A Candidate is one plan with what it is judged by.
type Candidate = result.Candidate

// Measured sums up the batches of one dimension or cut. Its deviation is that of all the parts together.
type Measured = result.Measured

// A Batch is the statistics of some measured parts. A size that cannot be below zero has a Ppk of its upper limit, and no Pp.
type Batch = result.Batch

// A ControlChart shows the latest batches in the order in which their parts were made.
type ControlChart = result.ControlChart

// A ControlPoint is one part, or the mean of several, on a ControlChart.
type ControlPoint = result.ControlPoint

// An Allocation is a proposal of tolerances. If its verdict is Fail, it holds only the Conflicts.
type Allocation = result.Allocation

// Allocated is one tolerance, after and before.
type Allocated = result.Allocated

// A Conflict is a requirement that cannot be held with the tightest tolerances that are allowed.
type Conflict = result.Conflict

// A Centring answers "what should I change?" for one requirement.
type Centring = result.Centring

// A Remedy moves the nominal of one dimension, and keeps its tolerance.
type Remedy = result.Remedy

// An Effect is what a remedy or an allocation does to a requirement.
type Effect = result.Effect

// An Outcome is the gist of a requirement's results. When worn, its margin and prediction are those of the worst moment.
type Outcome = result.Outcome

// A PlanEffect is what a remedy or an allocation does to a process plan.
type PlanEffect = result.PlanEffect
