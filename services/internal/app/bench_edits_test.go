package app

import (
	"testing"

	"tolchain/model"
)

func TestABenchHearsOfAMadeWithThatIsGone(t *testing.T) {
	var models []*model.Model
	for _, more := range []string{`, made_with: ["route.S datum: B"]`, ""} {
		m, err := model.Read([]byte("tolchain: 1\ndimensions: {a: 1 ±0.1}\nmeasurements: {b: {of: a, values: [1]" + more + "}}"))
		if err != nil {
			t.Fatal(err)
		}
		models = append(models, m)
	}
	if edits := editsBetween(models[0], models[1]); len(edits) != 1 || edits[0].Path != "measurements/b" {
		t.Errorf("the edits are %v", edits)
	}
}
