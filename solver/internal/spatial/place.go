package spatial

import (
	"slices"
	"sync"

	"tolchain/solver/internal/expr"
)

// The numbers of nodes in a position and in a pose.
const positionSize, poseSize = 3, 8

// Origin is the index of the origin in a tree of frames.
const Origin = 0

// Places returns a tape that gives the position and the quaternion, from the origin, of some listed frames of a tree. The outputs
// of own are the nodes of each frame's pose in its parent's axes, and parents holds the index of each frame's parent, which comes
// before it.
//
// Each frame takes one copy of the same operations. A Builder would merge the sums, and write each pose out over all the frames
// before it.
func Places(own *expr.Tape, parents, listed []int) *expr.Tape {
	step := placeStep()
	tape := &expr.Tape{Vars: own.Vars, Nodes: slices.Grow(slices.Clone(own.Nodes), len(parents)*len(step.Nodes))}
	places := make([][]int, len(parents))
	for i, parent := range parents {
		local := own.Outputs[i*poseSize : (i+1)*poseSize]
		above := local // The origin is its own parent.
		if i != Origin {
			above = places[parent][positionSize:]
		}
		places[i] = appendCopy(tape, step, slices.Concat(above, local))
	}
	for _, frame := range listed {
		tape.Outputs = append(tape.Outputs, places[frame][:positionSize+poseSize/2]...)
	}
	return tape
}

// placeStep returns the tape that takes two poses, and gives the position and the pose of the one followed by the other.
var placeStep = sync.OnceValue(func() *expr.Tape {
	b := Builder{new(expr.Builder)}
	pose := b.Then(b.variablePose(), b.variablePose())
	at := b.Position(pose)
	return b.Tape(append(at[:], pose.Nodes()...)...)
})

func (b Builder) variablePose() (p Pose) {
	for _, q := range []*quaternion{&p.real, &p.dual} {
		for i := range q {
			q[i] = b.Var()
		}
	}
	return p
}

// appendCopy appends the operations of one tape to another, with some nodes for its variables, and returns its outputs there.
func appendCopy(to, from *expr.Tape, inputs []int) (outputs []int) {
	copies := make([]int, len(from.Nodes))
	for i, n := range from.Nodes {
		if n.Op == expr.Var {
			copies[i] = inputs[n.Index]
			continue
		}
		n.Args = slices.Clone(n.Args)
		for k, arg := range n.Args {
			n.Args[k] = copies[arg]
		}
		copies[i], to.Nodes = len(to.Nodes), append(to.Nodes, n)
	}
	for _, output := range from.Outputs {
		outputs = append(outputs, copies[output])
	}
	return outputs
}
