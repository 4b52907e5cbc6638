package services_test

import (
	"fmt"
	"testing"
)

func TestTheSectionFollowsProposalsAndThePast(t *testing.T) {

	_, ann, _ := designers(t)
	made := ann.do("PATCH p/model", `{"dimensions": {"disc": {"size": "4 ±0.1", "from": "disc.A", "to": "disc.B", "direction": "z"}},
		"requirements": {"high": {"from": "disc.A", "to": "disc.B", "direction": "z"}}}`).revision()
	ann.do("PATCH p/model", `{"dimensions": {"disc": {"size": "5 ±0.1"}}}`)
	ann.propose(`{"dimensions": {"disc": {"size": "6 ±0.1"}}}`)
	same(t, "5 ±0.1", ann.do("GET p/stack/z?chain=high", "").at("chain/links/0/size"))
	same(t, "6 ±0.1", ann.do("GET p/proposals/1/stack/z?chain=high", "").at("chain/links/0/size"))
	same(t, "4 ±0.1", ann.do(fmt.Sprint("GET p/stack/z?chain=high&revision=", made), "").at("chain/links/0/size"))
	same(t, []any{"disc", nil}, ann.do("GET p/stack/z", "").all("pieces/0/blocks/0/part", "chain"))
	contains(t, ann.do("GET p/stack/radial", "").text, "has no section")
	contains(t, ann.want(404, "GET p/stack/up", "").text, "there is no direction")
}
