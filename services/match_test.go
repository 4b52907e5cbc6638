package services_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"tolchain/services/internal/server"
)

func TestAServerRefusesALargeStockAndMatchesItsOldestPieces(t *testing.T) {
	t.Parallel()
	var serials []string
	for i := range 5001 {
		serials = append(serials, fmt.Sprint("B", i))
	}
	api := start(t, server.Config{})
	api.do("PUT valve/model", `tolchain: 1
dimensions: {bore: {size: 20.02 ±0.03, part: body}, pin: {size: 20 ±0.02, part: plunger}}
requirements: {play: {formula: bore - pin, limits: 0.015..0.025}}
measurements:
  bores: {of: bore, serials: [`+strings.Join(serials, ", ")+`], values: [20.02`+strings.Repeat(", 20.02", 5000)+`]}
  pins: {of: pin, serials: [P1, P2, P3], values: [20, 20, 20]}`)
	contains(t, api.want(http.StatusUnprocessableEntity, "GET valve/matching", "").text, "body has 5001 pieces to match, which is past the limit of 5000")
	api.want(http.StatusBadRequest, "GET valve/matching?oldest=few", "")
	same(t, 3.0, api.do("GET valve/matching?oldest=10", "").at("count"))

	api.do("PATCH valve/model", `{"builds": {"G1": {"serials": ["B0", "P1"]}}}`)
	contains(t, api.do("GET valve/matching/stock", "").text, `"parts":[{"part":"body","free":5000},{"part":"plunger","free":2}]`)
	same(t, 2.0, api.do("GET valve/matching", "").at("count"))
	same(t, 3.0, api.do("GET valve/matching?oldest=10&revision=1", "").at("count"))
}
