package model

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"tolchain/model/internal/tree"
)

var update = flag.Bool("update", false, "write the JSON Schema anew")

const schemaFile = "../services/internal/gateway/model.schema.json"

type object = map[string]any

// schemaOfShape learns what a shape takes from what it says of values that it does not.
func schemaOfShape(s shape) object {
	refusal := func(n *tree.Node) string {
		if _, err := s(n); err != nil {
			return err.Error()
		}
		return ""
	}
	says := refusal(textNode("1e300"))
	if words := regexp.MustCompile(`must be one of ([\w +,-]+)`).FindStringSubmatch(says); words != nil {
		return object{"enum": strings.Split(words[1], ", ")}
	} else if bounds := regexp.MustCompile(`must be from (\S+) to (\S+)`).FindStringSubmatch(says); bounds != nil && refusal(textNode("a")) != "" {
		least, _ := strconv.ParseFloat(bounds[1], 64)
		most, _ := strconv.ParseFloat(bounds[2], 64)
		return object{"type": []string{"number", "string"}, "minimum": least, "maximum": most}
	}
	switch {
	case strings.Contains(says, "true or false"):
		return object{"enum": []any{true, false, "yes", "no", "true", "false"}}
	case strings.Contains(says, "must be a list"):
		return object{"type": "array", "items": object{"type": []string{"string", "number"}}}
	case !strings.Contains(refusal(&tree.Node{Kind: tree.List}), "one value"):
		return object{"type": []string{"string", "number", "array"}}
	}
	return object{"type": []string{"string", "number"}}
}

func schemaOfFields(fields []field, sections []*kind) object {
	properties, required := object{}, []string{}
	for _, f := range fields {
		switch {
		case f.members != nil:
			properties[f.key] = schemaOfFields(f.members, nil)
		case f.keys != nil:
			properties[f.key] = object{"type": "object", "additionalProperties": schemaOfShape(f.shape)}
		default:
			properties[f.key] = schemaOfShape(f.shape)
		}
		if f.required {
			required = append(required, f.key)
		}
	}
	for _, k := range sections {
		entry := schemaOfFields(k.fields, k.children)
		if k.short != "" {
			entry["type"], entry["description"] = []string{"object", "string", "number"}, "A lone value stands for its "+k.short+"."
		}
		if properties[k.key] = entry; !k.single {
			properties[k.key] = object{"type": "object", "additionalProperties": entry}
		}
	}
	return object{"type": "object", "properties": properties, "required": required, "additionalProperties": false}
}

func TestTheJSONSchemaIsThatOfTheCode(t *testing.T) {
	schema := schemaOfFields(projectKind.fields, kinds[1:])
	schema["properties"].(object)["tolchain"], schema["required"] = object{"const": 1}, []string{"tolchain"}
	schema["$schema"], schema["title"] = "https://json-schema.org/draft/2020-12/schema", "tolchain model"
	made, _ := json.MarshalIndent(schema, "", " ")
	if *update {
		_ = os.WriteFile(schemaFile, append(made, '\n'), 0o644)
	}
	if stored, err := os.ReadFile(schemaFile); !bytes.Equal(bytes.TrimSpace(stored), made) {
		t.Fatalf("%s is stale (%v); run go test ./model -run JSONSchema -update", schemaFile, err)
	}
	validator := jsonschema.NewCompiler().MustCompile(schemaFile)
	valid := func(text []byte) error {
		value, _ := jsonschema.UnmarshalJSON(bytes.NewReader(text))
		return validator.Validate(value)
	}
	names, _ := filepath.Glob("../examples/*.yaml")
	for _, name := range names {
		data, _ := os.ReadFile(name)
		m, _ := Read(data)
		for _, short := range []bool{true, false} {
			if err := valid(m.document(short).JSON()); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	for _, entry := range []string{`{"sise": "1"}`, `{"size": "1", "distribution": "flat"}`, `{"size": "1", "shift": 9}`, `{}`} {
		if valid([]byte(`{"tolchain": 1, "dimensions": {"a": `+entry+`}}`)) == nil {
			t.Errorf("%s passes", entry)
		}
	}
}
