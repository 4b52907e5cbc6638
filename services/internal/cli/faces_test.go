package cli

import (
	"strings"
	"testing"
)

func TestChoosingTheFacesOfAStepFile(t *testing.T) {
	const idler = "../../../examples/idler.step"
	const chain = "distance: [Pulley.face7, Collar.face1]"
	for name, c := range map[string]struct {
		args, want string
		code       int
	}{
		"by number":            {"import --from Pulley:7 --to Collar:1", chain, 0},
		"by point":             {"import --from 20,0,38 --to Collar:12,0,38.5", chain, 0},
		"a part alone":         {"import --from Pulley --to Collar:1", "Pulley:7  plane at z = 38\nPulley:8  hole Ø16 at 0; 0; 23", 2},
		"a number it lacks":    {"import --from Pulley:7 --to Collar:5", "--to: choose one of these faces of Collar", 2},
		"an unknown part":      {"import --from Wheel:1 --to Collar:1", "the parts are Axle, Washer, Pulley and Collar", 2},
		"before it is a model": {"check", "this is a STEP file, not a sheet", 2},
	} {
		t.Run(name, func(t *testing.T) {
			printed, said, code := run(t, append(strings.Fields(c.args), idler)...)
			if code != c.code || !strings.Contains(printed+said, c.want) {
				t.Errorf("it exits with %d, and writes:\n%s%s", code, printed, said)
			}
		})
	}
}
