package sharing_test

import (
	"fmt"
	"testing"

	"tolchain/services/internal/sharing"
	"tolchain/solver"
)

// steppedPart is a part as an import writes it, given the ids of its foot, its step and its top, and the size of the step.
func steppedPart(foot, step, top, size string) string {
	return fmt.Sprintf(`parts:
  block:
    features:
      %[1]s: {plane: [20, 20], axis: -z, cad_faces: [0]}
      %[2]s: {plane: [20, 10], at: [0, 5, 10], cad_faces: [1]}
      %[3]s: {plane: [20, 10], at: [0, -5, 30], cad_faces: [2]}
dimensions:
  to_%[2]s: {size: %[4]s, from: block.%[1]s, to: block.%[2]s, direction: z}
  to_%[3]s: {size: 30 ±0.3, from: block.%[1]s, to: block.%[3]s, direction: z}
`, foot, step, top, size)
}

func TestAnImportedFeatureIsReplacedByTheOneThatLiesThere(t *testing.T) {
	user := read(steppedPart("face1", "face2", "face3", "10 ±0.1") + `requirements:
  step: {distance: [block.face1, block.face2]}
  typed: {formula: to_face2}`)
	item := must(sharing.Extract(read(steppedPart("face2", "face3", "face1", "10 ±0.02")), "parts/block"))
	user = must(write(user, must(sharing.Use(user, item, origin, ""))))
	for id, r := range solver.NewLive(user, solver.Options{}).Results().Requirements {
		if r.WorstCase == nil {
			t.Fatalf("%s: %s", id, r.Error)
		}
		same(t, id+" 9.98 10.02", fmt.Sprintf("%s %.2f %.2f", id, r.WorstCase.Min, r.WorstCase.Max))
	}
}

func TestAnImportedFeatureDoesNotPassToAFaceThatOnlyHasItsID(t *testing.T) {
	user := read(steppedPart("face1", "face2", "face3", "10 ±0.1") + "requirements: {step: {distance: [block.face1, block.face2]}}")
	item := must(sharing.Extract(read(`parts:
  block:
    features:
      face1: {plane: [20, 20], axis: -z}
      face2: {plane: [20, 30], axis: x, at: [10, 0, 15]}`), "parts/block"))
	_, err := sharing.Use(user, item, origin, "")
	refused(t, err, "this uses parts/block/features/face2")
}
