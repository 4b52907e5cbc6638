package services_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// conformance returns a check of an answer against the server's own description, in which no field may be missing.
func conformance(t *testing.T, c *client) func(route string, answer document) {
	described := c.with("Authorization", "").do("GET /openapi.json", "")
	closed := strings.ReplaceAll(strings.ReplaceAll(described.text, `"additionalProperties":false,`, ""), `"properties":{`, `"additionalProperties":false,"properties":{`)
	var description struct {
		Paths map[string]map[string]struct {
			Summary    string
			Parameters []struct{ Name string }
			Responses  map[string]struct{ Content map[string]any }
		}
	}
	same(t, nil, json.Unmarshal([]byte(closed), &description))
	value, _ := jsonschema.UnmarshalJSON(strings.NewReader(closed))
	compiler := jsonschema.NewCompiler()
	same(t, nil, compiler.AddResource("api.json", value))
	return func(route string, answer document) {
		t.Helper()
		route, query, _ := strings.Cut(route, "?")
		method, path, _ := strings.Cut(route, " ")
		method, path, status := strings.ToLower(method), "/api/v1"+path, fmt.Sprint(answer.status)
		operation := description.Paths[path][method]
		if answer.status >= 400 {
			status = "default"
		}
		name, _, _ := strings.Cut(query, "=")
		contains(t, fmt.Sprint(operation.Parameters), name)
		media, _, _ := strings.Cut(answer.header.Get("Content-Type"), ";")
		if response, listed := operation.Responses[status]; !listed || operation.Summary == "" || media != "" && response.Content[media] == nil {
			t.Fatalf("%s is not described with %s %s", route, status, media)
		} else if !strings.HasSuffix(media, "json") {
			return
		}
		escape := strings.NewReplacer("/", "~1").Replace
		schema := compiler.MustCompile(fmt.Sprintf("api.json#/paths/%s/%s/responses/%s/content/%s/schema", url.PathEscape(escape(path)), method, status, escape(media)))
		got, _ := jsonschema.UnmarshalJSON(strings.NewReader(answer.text))
		if err := schema.Validate(got); err != nil {
			t.Fatalf("%s: %v", route, err)
		}
	}
}
