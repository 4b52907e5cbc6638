package docs_test

import (
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tolchain/solver"
)

var (
	startOfSection = regexp.MustCompile(`(?m)^#+ `)
	codeSpan       = regexp.MustCompile("`[^`\n]+`")
	nameInCode     = regexp.MustCompile(`[\w-]+`)
)

// sectionsOf splits a page at its headings. Each section begins with the text of its heading.
func sectionsOf(t *testing.T, page string) []string {
	return startOfSection.Split(readText(t, page), -1)
}

// unnamed returns the names that a text does not have in any code span.
func unnamed(names []string, text string) []string {
	named := nameInCode.FindAllString(strings.Join(codeSpan.FindAllString(text, -1), " "), -1)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(named, name) })
}

// collectFields gathers the JSON names of a type's own fields, and does the same for every type within it.
func collectFields(of reflect.Type, fields map[reflect.Type][]string) {
	for slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map}, of.Kind()) {
		of = of.Elem()
	}
	if _, seen := fields[of]; seen || of.Kind() != reflect.Struct {
		return
	}
	fields[of] = nil
	for field := range of.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name == "-" || !field.IsExported() || strings.HasSuffix(name, "_coded") {
			continue
		}
		if name != "" {
			fields[of] = append(fields[of], name)
		}
		collectFields(field.Type, fields)
	}
}

// Many types have a field such as min, so all the fields of one type must stand together in one section.
func TestEveryFieldOfTheResultsIsDescribed(t *testing.T) {
	t.Parallel()
	fields := map[reflect.Type][]string{}
	collectFields(reflect.TypeFor[solver.Results](), fields)
	collectFields(reflect.TypeFor[solver.Allocation](), fields)
	if len(fields) < 50 {
		t.Fatalf("found only %d types in the results", len(fields))
	}
	sections := sectionsOf(t, "results.md")
	for of, names := range fields {
		missing := names
		for _, section := range sections {
			if left := unnamed(names, section); len(left) < len(missing) {
				missing = left
			}
		}
		if len(missing) > 0 {
			t.Errorf("results.md: the section that best describes %s lacks %v", of, missing)
		}
	}
}

func TestEveryCommandAndFlagIsDescribed(t *testing.T) {
	t.Parallel()
	sections := sectionsOf(t, "command-line.md")
	shared := sectionWith(t, sections, "Shared flags")
	commands := usageOf(t).commands
	if len(commands) < 20 {
		t.Fatalf("found only the commands %v", commands)
	}
	for _, command := range commands {
		u := usageOf(t, command)
		names := slices.Concat(u.commands, u.flags)
		if command != "completion" { // Its flags are those of the library that writes the scripts.
			for _, inner := range u.commands {
				names = append(names, usageOf(t, command, inner).flags...)
			}
		}
		if missing := unnamed(names, shared+sectionWith(t, sections, "`"+command+"`")); len(missing) > 0 {
			t.Errorf("command-line.md: the section on %s lacks %v", command, missing)
		}
	}
}

// The other sections of a model are described on the pages of their subjects.
func TestEveryKeyOfTheCoreSectionsIsDescribed(t *testing.T) {
	t.Parallel()
	var schema shape
	readJSON(t, "../services/internal/gateway/model.schema.json", &schema)
	sections := sectionsOf(t, "model-file.md")
	keys := map[string][]string{"At the top": slices.Collect(maps.Keys(schema.Properties))}
	for _, heading := range []string{"Defaults", "Dimensions", "Requirements", "Joints", "Correlations", "Pins"} {
		places := schema.Properties[strings.ToLower(heading)].places()
		entry := places[slices.IndexFunc(places, func(s *shape) bool { return len(s.Properties) > 0 })]
		keys[heading] = unnamed(slices.Collect(maps.Keys(entry.Properties)), "`name` and `note` are keys of every entry")
	}
	for heading, names := range keys {
		if missing := unnamed(names, sectionWith(t, sections, heading)); len(missing) > 0 {
			t.Errorf("model-file.md: the section %q lacks %v", heading, missing)
		}
	}
}

// sectionWith returns the first section whose heading holds a text.
func sectionWith(t *testing.T, sections []string, text string) string {
	t.Helper()
	for _, section := range sections {
		if heading, _, _ := strings.Cut(section, "\n"); strings.Contains(heading, text) {
			return section
		}
	}
	t.Errorf("no heading holds %s", text)
	return ""
}
