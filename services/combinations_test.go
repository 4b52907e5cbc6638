package services_test

import (
	"fmt"
	"testing"

	"tolchain/services/internal/server"
)

const measuredShaft = `tolchain: 1
dimensions:
  collar: {size: 50 ±0.05, part: shaft}
  ring: {size: 3 ±0.01, part: shaft}
measurements: {shafts: {of: collar, serials: [S1], values: [50.01]}}
requirements: {play: {formula: 50.1 - collar, limits: 0..0.2}}
`

func TestABaselineFollowsARenameOntoTheIDOfARemovedSize(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.with("Content-Type", "application/yaml").do("PUT shafts/model", measuredShaft)
	c.do("POST shafts/baselines", `{"name": "A"}`)
	c.do("POST shafts/builds", `{"id": "g", "serials": ["S1"], "baseline": 1}`)
	c.do("PATCH shafts/model", `{"dimensions": {"ring": null}}`)
	c.do("POST shafts/rename", `{"from": "dimensions/collar", "to": "ring"}`)
	built := c.do("GET shafts/builds/g", "")
	closeTo(t, 0.09, built.at("unit/requirements/play/worst_case/max"))
	same(t, nil, built.at("unit/warnings"))
}

func TestAUnitFromAFileIsNotJudgedByALaterBaselineWithItsNumber(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.with("Content-Type", "application/yaml").do("PUT shafts/model", measuredShaft+"builds: {g: {serials: [S1], baseline: 1}}")
	c.do("POST shafts/baselines", `{"name": "A"}`)
	built := c.do("GET shafts/builds/g", "")
	same(t, nil, built.at("baseline"))
	contains(t, fmt.Sprint(built.at("unit/warnings")), "on record before baseline 1")
}
