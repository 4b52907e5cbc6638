package figures

import "tolchain/solver"

// ShownVerdict gives the verdict of a whole model as people are to read it. A model in which nothing is judged is a pass to a
// script, but must not read as one, so its verdict here is solver.None.
func ShownVerdict(results *solver.Results) string {
	if results.Verdict != solver.Pass {
		return results.Verdict
	}
	for _, e := range results.Entries() {
		if verdict, _ := e.Standing(); verdict == solver.Pass {
			return solver.Pass
		}
	}
	return solver.None
}
