package gateway

import (
	"reflect"

	"tolchain/services/internal/app"
	"tolchain/services/internal/search"
)

func init() {
	schemaNames[reflect.TypeFor[app.Hits]()] = "search.Hits"
	schemaNames[reflect.TypeFor[app.Hit]()] = "search.Hit"
	typeEnums[reflect.TypeFor[search.Kind]()] = enumOf("search.Kind", search.Kinds...)
	fieldFacts[field[app.Hits]("Hits")] = neverNull
	fieldFacts[field[app.Hits]("Kinds")] = neverNull

	parameters["q"] = parameter{"query", "", "The words to find, in up to 200 characters"}
	parameters["kind"] = parameter{"query", "", "project, part, size, requirement, entry, change, proposal, baseline or comment, with commas between"}
	parameters["verdict"] = parameter{"query", "", "error, fail, pass, none or solving, with commas between"}
	parameters["stage"] = parameter{"query", "", "Stages, with commas between"}
	parameters["role"] = parameter{"query", "", "Your roles, with commas between"}
	parameters["sort"] = parameter{"query", "", "name, verdict, rejects, stage, role or time, after a minus for the reverse order. By default -time"}
}
