package stack

import "testing"

func TestTheHeadNounGivesTheRole(t *testing.T) {
	for name, want := range map[string]role{
		"bearing1": bearing, "Bearing cap": plain, "bearing_housing": housing, "Shaft with its bearing": shaft,
		"Inner ring of the bearing": ring, "Крышка, подшипник 205": plain, "Вал ведущий": shaft, "showcase": plain,
		"Bearing bracket": plain, "bearing_left": bearing, "Ball bearing 6204-2RS": bearing,
	} {
		if got, _ := roleOfName(name); got != want {
			t.Errorf("%q has the role %d, and not %d", name, got, want)
		}
	}
}
