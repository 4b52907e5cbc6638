package gateway

import (
	"reflect"

	"tolchain/services/internal/accounts"
)

func init() {
	schemaNames[reflect.TypeFor[accounts.Standing]()] = "accounts.Standing"
	schemaNames[reflect.TypeFor[providerOffer]()] = "gateway.providerOffer"
	schemaNames[reflect.TypeFor[providerAddress]()] = "gateway.providerAddress"
	schemaNames[reflect.TypeFor[groupRole]()] = "gateway.groupRole"
	schemaNames[reflect.TypeFor[groupList]()] = "gateway.groupList"

	fieldFacts[field[accounts.Standing]("Groups")] = neverNull
	fieldFacts[field[groupList]("Groups")] = neverNull
	fieldFacts[field[groupList]("Everywhere")] = neverNull

	parameters["next"] = parameter{"query", "", "The path on this server to which the browser returns"}
}
