package gateway

import (
	"reflect"

	"tolchain/services/internal/app"
	"tolchain/services/internal/team"
)

func init() {
	schemaNames[reflect.TypeFor[team.Guest]()] = "team.Guest"
	schemaNames[reflect.TypeFor[team.GuestTopic]()] = "team.GuestTopic"
	schemaNames[reflect.TypeFor[team.Baseline]()] = "guest.Baseline"
	schemaNames[reflect.TypeFor[app.Share]()] = "guest.Share"
	schemaNames[reflect.TypeFor[app.Invitation]()] = "guest.Invitation"
	schemaNames[reflect.TypeFor[shareList]()] = "guest.ShareList"
	schemaNames[reflect.TypeFor[invitedGuest]()] = "guest.Invited"

	fieldFacts[field[app.Share]("Baseline")] = neverNull
	fieldFacts[field[app.Invitation]("Threads")] = neverNull
	fieldFacts[field[shareList]("Shared")] = neverNull
}
