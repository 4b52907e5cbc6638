package gateway

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"tolchain/examples"
	"tolchain/model"
	"tolchain/solver"
)

// releasedSchemas lists the schema names that a release has published. None may leave the document.
const releasedSchemas = `
	Model accounts.Credential accounts.User events.Event gateway.comparison gateway.job gateway.link gateway.listedChange
	gateway.listedPoint gateway.listedProject gateway.member gateway.need gateway.newBaseline gateway.problem
	gateway.proposal gateway.results gateway.review gateway.reviewed gateway.settlement gateway.signIn gateway.size
	gateway.teamDocument gateway.written history.Effect history.Moved history.Standing intake.Characteristic
	intake.Column intake.Inspection intake.Row intake.Stackup model.Conflict model.Problem projections.Standing
	solver.AllocateOptions solver.Allocated solver.Allocation solver.Batch solver.Candidate solver.Component
	solver.Conflict solver.Diameter solver.DrawingDimension solver.Effect solver.Frame solver.FramePoses solver.Histogram
	solver.Limits solver.Link solver.Measured solver.Moment solver.MonteCarlo solver.Operation solver.Outcome solver.Pose
	solver.Prediction solver.Process solver.RSS solver.Range solver.Remedy solver.Requirement solver.Spatial solver.State
	solver.Step solver.Stock solver.WorstCase solver.Yield solver.ZoneForecast solver.ZoneView team.Approval
	team.Baseline team.Comment team.Merge team.Signature team.Thread`

var update = flag.Bool("update", false, "write openapi.json anew")

// The browser's types are generated from the committed file, which has a fixed version so that it changes only with
// the interface.
func TestTheCommittedDocumentIsFresh(t *testing.T) {
	want, err := json.MarshalIndent(openAPI("committed"), "", " ")
	if err != nil {
		t.Fatal(err)
	}
	want = append(want, '\n')
	if *update {
		if err := os.WriteFile("openapi.json", want, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile("openapi.json"); err != nil || !bytes.Equal(got, want) {
		t.Error("openapi.json is stale. Every change to a route or to a JSON field, a *_coded one too, must regenerate it before it lands:\n" +
			"\tgo test ./services/internal/gateway -run Fresh -update\nDo the same if it conflicts in a rebase. Then regenerate the browser's types.")
	}
}

func describedSchemas() schemas {
	return openAPI("")["components"].(object)["schemas"].(schemas)
}

func TestReleasedSchemaNamesStay(t *testing.T) {
	schemas := describedSchemas()
	for name := range strings.FieldsSeq(releasedSchemas) {
		if schemas[name] == nil {
			t.Errorf("the document has lost the schema %s", name)
		}
	}
}

func TestEverySchemaHasAPinnedName(t *testing.T) {
	for name := range describedSchemas() {
		if goType, unpinned := strings.CutPrefix(name, unpinnedPrefix); unpinned {
			t.Errorf("the type %s has no name: add it to schemaNames", goType)
		}
	}
}

func TestNoTwoTypesShareASchemaName(t *testing.T) {
	seen := map[string]bool{}
	for _, name := range schemaNames {
		if seen[name] {
			t.Errorf("two types are named %s", name)
		}
		seen[name] = true
	}
}

func TestEveryFactIsOfAFieldThatExists(t *testing.T) {
	for key := range fieldFacts {
		if f, found := key.owner.FieldByName(key.name); !found || len(f.Index) > 1 {
			t.Errorf("%v does not declare the field %s", key.owner, key.name)
		}
	}
}

func TestEveryRouteIsDescribed(t *testing.T) {
	var g Gateway
	for _, r := range append(g.allRoutes(), g.openRoutes()...) {
		if r.summary == "" {
			t.Errorf("%s has no summary", r.pattern)
		}
		for name := range strings.FieldsSeq(r.parameters) {
			if parameters[name].meaning == "" {
				t.Errorf("%s takes %s, which is not in the table of parameters", r.pattern, name)
			}
		}
	}
}

func TestASchemaSaysWhatEncodingJSONWrites(t *testing.T) {
	type Inner struct {
		N int `json:"n"`
	}
	for _, c := range []struct {
		name  string
		value any
		want  string
	}{
		{"a plain field is required", struct {
			A bool `json:"a"`
		}{}, `{"properties":{"a":{"type":"boolean"}},"required":["a"],"type":"object"}`},
		{"a pointer may be null", struct {
			A *bool `json:"a"`
		}{}, `{"properties":{"a":{"anyOf":[{"type":"boolean"},{"type":"null"}]}},"required":["a"],"type":"object"}`},
		{"an omitted pointer is never null", struct {
			A *bool `json:"a,omitempty"`
		}{}, `{"properties":{"a":{"type":"boolean"}},"type":"object"}`},
		{"an embedded struct's fields are required", struct{ Inner }{}, `{"properties":{"n":{"type":"integer"}},"required":["n"],"type":"object"}`},
		{"an embedded pointer's fields are not", struct{ *Inner }{}, `{"properties":{"n":{"type":"integer"}},"type":"object"}`},
		{"a request's fields are not", struct{ Days int }{}, `{"properties":{"days":{"type":"integer"}},"type":"object"}`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got, _ := json.Marshal(schemas{}.ofValue(c.value)); string(got) != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// The examples have far more kinds of result than the tests of the routes meet.
func TestTheExamplesResultsFitTheirSchemas(t *testing.T) {
	described := describedSchemas()
	described["results"] = described.object(reflect.TypeFor[solver.Results]())
	data, _ := json.Marshal(object{"components": object{"schemas": described}})
	document, _ := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("api.json", document); err != nil {
		t.Fatal(err)
	}
	schema := compiler.MustCompile("api.json#/components/schemas/results")
	for _, id := range examples.IDs() {
		m, err := model.Read(examples.File(id))
		if err != nil {
			t.Fatal(err)
		}
		data, _ := json.Marshal(solver.NewLive(m, solver.Options{}).Take()) // unrefined, as sampling takes seconds
		value, _ := jsonschema.UnmarshalJSON(bytes.NewReader(data))
		if err := schema.Validate(value); err != nil {
			t.Errorf("%s: %v", id, err)
		}
	}
}
