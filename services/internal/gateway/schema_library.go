package gateway

import (
	"maps"
	"reflect"

	"tolchain/services/internal/app"
	"tolchain/services/internal/sharing"
	"tolchain/services/internal/team"
)

func init() {
	maps.Copy(parameters, map[string]parameter{
		"kind":      {"query", "", "part, method or material"},
		"text":      {"query", "", "Words of an item's name, number or note, or of its project's name"},
		"withdrawn": {"query", false, "With true, the withdrawn items too"},
		"label":     {"query", "", "Of a published revision. By default the latest"},
	})
	maps.Copy(schemaNames, map[reflect.Type]string{
		reflect.TypeFor[team.ItemRevision]():     "library.Revision",
		reflect.TypeFor[sharing.Summary]():       "library.Summary",
		reflect.TypeFor[sharing.Size]():          "library.Size",
		reflect.TypeFor[team.Offer]():            "library.Offer",
		reflect.TypeFor[app.LibraryItem]():       "library.Item",
		reflect.TypeFor[app.LibraryPage]():       "library.Page",
		reflect.TypeFor[app.LibraryEntry]():      "library.Entry",
		reflect.TypeFor[app.ItemUser]():          "library.User",
		reflect.TypeFor[app.UsedPin]():           "library.UsedPin",
		reflect.TypeFor[app.NewPublication]():    "library.NewPublication",
		reflect.TypeFor[app.Publication]():       "library.Publication",
		reflect.TypeFor[app.PublicationList]():   "library.PublicationList",
		reflect.TypeFor[app.PublicationChange](): "library.PublicationChange",
		reflect.TypeFor[app.Pin]():               "library.Pin",
		reflect.TypeFor[app.PinList]():           "library.PinList",
		reflect.TypeFor[app.NewPin]():            "library.NewPin",
		reflect.TypeFor[app.PinPreview]():        "library.PinPreview",
		reflect.TypeFor[app.Impact]():            "library.Impact",
		reflect.TypeFor[app.ChangedItem]():       "library.ChangedItem",
		reflect.TypeFor[app.AffectedAssembly]():  "library.AffectedAssembly",
	})
	kind := facts{enum: enumOf("library.Kind", team.PartItem, team.MethodItem, team.MaterialItem)}
	maps.Copy(fieldFacts, map[fieldKey]facts{
		field[app.LibraryItem]("Kind"):             kind,
		field[app.LibraryItem]("Latest"):           neverNull,
		field[app.LibraryPage]("Items"):            neverNull,
		field[app.LibraryEntry]("Revisions"):       neverNull,
		field[app.LibraryEntry]("Content"):         neverNull,
		field[app.LibraryEntry]("Users"):           neverNull,
		field[app.ItemUser]("Pins"):                neverNull,
		field[app.Publication]("Revisions"):        neverNull,
		field[app.PublicationList]("Publications"): neverNull,
		field[app.Pin]("Kind"):                     kind,
		field[app.Pin]("State"):                    oneOf(app.PinCurrent, app.PinOutdated, app.PinUnknown),
		field[app.PinList]("Pins"):                 neverNull,
		field[app.PinPreview]("Replaces"):          neverNull,
		field[app.Impact]("Items"):                 neverNull,
		field[app.Impact]("Assemblies"):            neverNull,
		field[app.AffectedAssembly]("State"):       oneOf(app.ImpactSolved, app.ImpactPending, app.ImpactUnfit, app.ImpactUnsolved),
		field[app.AffectedAssembly]("Breaks"):      neverNull,
	})
}
