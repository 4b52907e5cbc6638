package gateway

import (
	_ "embed" // for the schema of a model
	"encoding/json"
	"net/http"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"tolchain/model"
	"tolchain/services/internal/live"
	"tolchain/services/internal/version"
)

// ModelSchema is the JSON Schema of the model file. A test of the package model writes it.
//
//go:embed model.schema.json
var ModelSchema []byte

type object = map[string]any

func getModelSchema(w http.ResponseWriter, _ *http.Request) error {
	send(w, http.StatusOK, "application/json", ModelSchema)
	return nil
}

func getOpenAPI(w http.ResponseWriter, _ *http.Request) error {
	return reply(w, openAPI(version.String()))
}

// openAPI returns the description of the HTTP interface. It follows from the routes, and from the Go types that they name.
func openAPI(version string) object {
	var modelSchema object
	_ = json.Unmarshal(ModelSchema, &modelSchema) // a test reads it
	delete(modelSchema, "$schema")
	s, paths := schemas{"Model": modelSchema}, map[string]object{}
	add := func(r route) object {
		method, path, _ := strings.Cut(r.pattern, " ")
		if paths[path] == nil {
			paths[path] = object{}
		}
		operation := s.operation(r)
		paths[path][strings.ToLower(method)] = operation
		return operation
	}
	var g Gateway
	for _, r := range under(apiPrefix, g.allRoutes()) {
		add(r)
	}
	for _, r := range g.openRoutes() {
		add(r)["security"] = []any{}
	}
	return object{
		"openapi":  "3.1.0",
		"info":     object{"title": "tolchain", "version": version},
		"paths":    paths,
		"security": []object{{"token": []any{}}, {"session": []any{}}},
		"components": object{
			"schemas": s,
			"securitySchemes": object{
				"token":   object{"type": "http", "scheme": "bearer"},
				"session": object{"type": "apiKey", "in": "cookie", "name": cookieName},
			},
		},
	}
}

var pathParameter = regexp.MustCompile(`\{(\w+)\}`)

func (s schemas) operation(r route) object {
	given := []object{}
	for _, match := range pathParameter.FindAllStringSubmatch(r.pattern, -1) {
		given = append(given, object{"name": match[1], "in": "path", "required": true, "schema": object{"type": "string"}})
	}
	for name := range strings.FieldsSeq(r.parameters) {
		p := parameters[name]
		given = append(given, object{"name": name, "in": p.in, "description": p.meaning, "schema": s.ofValue(p.example)})
	}
	operation := object{"summary": r.summary, "parameters": given, "responses": s.responses(r.answer)}
	if r.body != nil {
		operation["requestBody"] = object{"content": s.content(r.body)}
	}
	return operation
}

func (s schemas) responses(answer any) object {
	refusal := object{"application/problem+json": object{"schema": s.ofValue(problem{})}}
	responses := object{"default": object{"description": "A refusal", "content": refusal}}
	switch answer := answer.(type) {
	case nil:
		responses["204"] = object{"description": "Done"}
	case int:
		responses[strconv.Itoa(answer)] = object{"description": http.StatusText(answer)}
	case webSocket: // OpenAPI has no words for the messages of a socket, so an extension names them
		responses["101"] = object{
			"description":       http.StatusText(http.StatusSwitchingProtocols),
			"x-server-messages": s.union("live.ServerMessage", serverMessages),
			"x-client-messages": s.ofValue(live.ClientMessage{}),
		}
	default:
		responses["200"] = object{"description": "Done", "content": s.content(answer)}
	}
	return responses
}

func (s schemas) content(value any) object {
	content := object{}
	add := func(schema object, mediaTypes ...string) {
		for _, name := range mediaTypes {
			if schema == nil {
				content[name] = object{}
			} else {
				content[name] = object{"schema": schema}
			}
		}
	}
	switch value := value.(type) {
	case file:
		add(nil, value...)
	case modelFile:
		add(nil, value...)
		add(nil, "application/yaml")
		add(s.of(reflect.TypeFor[model.Model]()), "application/json")
	case jsonOrFile:
		add(nil, value.types...)
		add(s.ofValue(value.value), "application/json")
	case mergePatch:
		add(s.ofValue(object{}), patchTypes...)
	default:
		add(s.ofValue(value), "application/json")
	}
	return content
}
