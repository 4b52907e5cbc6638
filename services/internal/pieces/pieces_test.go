package pieces_test

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"tolchain/model"
	"tolchain/services/internal/language"
	"tolchain/services/internal/pieces"
	"tolchain/solver"
)

const shop = `tolchain: 1
dimensions:
  bore: {size: 50.2 ±0.05, part: housing}
  collar: {size: 50 ±0.05, part: shaft}
  washer: 0.1 ±0.03
requirements:
  play: {formula: bore - collar - washer, limits: 0.05..0.15}
measurements:
  housings: {of: bore, serials: [H1, H2, "007", "=1+1"], values: [50.16, 50.21, 50.25, 50.19]}
  shafts: {of: collar, date: 2031-01-01, serials: [S1, S2, S3, S4, S5, S11], values: [50.01, 50.02, 50.06, 49.9394, 50.3, 50.07]}
  again: {of: collar, date: 2031-01-02, serials: [S2], values: [50.04]}
builds:
  G1: {serials: [H2, S1], name: GB-77}
concessions:
  a: {serial: S3, decision: use_with, with: ["007"], reason: r}
  b: {serial: S4, decision: use, reason: r}
  c: {serial: S5, decision: scrap, reason: r}
`

var everything = pieces.Page{Limit: 100}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func stockOf(file string) *pieces.Stock {
	return pieces.NewStock(must(model.Read([]byte(file))), solver.Options{})
}

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestTheListIsFiltered(t *testing.T) {
	stock := stockOf(shop)
	for name, c := range map[string]struct {
		filter pieces.Filter
		page   pieces.Page
		want   string
	}{
		"a page":                 {pieces.Filter{}, pieces.Page{Offset: 1, Limit: 2}, "S5 S4"},
		"past the end":           {pieces.Filter{}, pieces.Page{Offset: 50, Limit: 2}, ""},
		"the exact serial first": {pieces.Filter{Search: "s1"}, everything, "S1 S11"},
		"by the unit's serial":   {pieces.Filter{Search: "gb-77"}, everything, "S1 H2"},
		"by the unit":            {pieces.Filter{Search: "G1"}, everything, "S1 H2"},
		"free, of a part":        {pieces.Filter{Part: "shaft", State: pieces.Free}, everything, "S11 S4 S3 S2"},
		"out":                    {pieces.Filter{State: pieces.Out}, everything, "S11 S5 S4 S3"},
		"undecided":              {pieces.Filter{State: pieces.Undecided}, everything, "S11"},
		"scrapped":               {pieces.Filter{State: pieces.Scrapped}, everything, "S5"},
	} {
		t.Run(name, func(t *testing.T) {
			var serials []string
			for _, p := range must(stock.List(c.filter, c.page)).Pieces {
				serials = append(serials, p.Serial)
			}
			same(t, c.want, strings.Join(serials, " "))
		})
	}
}

func TestOfTwoValuesTheLaterCounts(t *testing.T) {
	stock := stockOf(shop)
	p := must(stock.Model.Piece("S2"))
	same(t, []string{"collar"}, stock.Listed(p).Conflicting)
	readings := pieces.Readings(p)
	same(t, []bool{false, true}, []bool{readings[0].Counts, readings[1].Counts})
}

func TestATrialGivesAPieceItsValue(t *testing.T) {
	stock := stockOf(shop)
	for name, c := range map[string]struct {
		trial pieces.Trial
		want  float64
		isNew bool
	}{
		"over":                      {pieces.Trial{Serial: "N", Size: "collar", Over: new(0.03)}, 50.08, true},
		"under":                     {pieces.Trial{Serial: "shaft.N", Size: "collar", Under: new(0.01)}, 49.94, true},
		"after a batch dated later": {pieces.Trial{Serial: "S2", Size: "collar", Value: new(50.1)}, 50.1, true},
		"the value that it has":     {pieces.Trial{Serial: "S3", Size: "collar", Over: new(0.01)}, 50.06, false},
	} {
		t.Run(name, func(t *testing.T) {
			p, reading, err := stock.Try(c.trial, time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC))
			if err != nil {
				t.Fatal(err)
			}
			same(t, []any{c.want, c.isNew}, []any{p.Sizes()[0].Value, reading != nil})
		})
	}
}

func TestABadRequestIsExplained(t *testing.T) {
	stock := stockOf(shop)
	for want, c := range map[string]struct {
		trial    pieces.Trial
		decision string
		with     []string
	}{
		"no measured piece":     {trial: pieces.Trial{Serial: "N"}},
		"no dimension":          {trial: pieces.Trial{Serial: "N", Size: "x", Value: new(1.0)}},
		"just one of":           {trial: pieces.Trial{Serial: "N", Size: "collar", Value: new(1.0), Over: new(1.0)}},
		"above zero":            {trial: pieces.Trial{Serial: "N", Size: "collar", Over: new(-1.0)}},
		"must be use":           {trial: pieces.Trial{Serial: "S11"}, decision: "keep"},
		"within its drawing":    {trial: pieces.Trial{Serial: "S2"}, decision: model.Use},
		"is in the unit G1":     {trial: pieces.Trial{Serial: "S1"}, decision: model.Scrap},
		"a piece of shaft too":  {pieces.Trial{Serial: "S11"}, model.UseWith, []string{"S2"}},
		"H2 is in another unit": {pieces.Trial{Serial: "S11"}, model.UseWith, []string{"H2"}},
	} {
		t.Run(want, func(t *testing.T) {
			p, _, err := stock.Try(c.trial, time.Now())
			if err == nil {
				_, err = stock.Decide(p, c.decision, c.with)
			}
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestNamedPiecesThatDoNotRescueAreFound(t *testing.T) {
	stock := stockOf(shop)
	same(t, []string{"H1", "H2"}, must(stock.Failing(t.Context(), must(stock.Model.Piece("S3")), []string{"H1", "housing.007", "H2"})))
}

func TestAWideningCoversOnlyThePiecesThatWereLetThrough(t *testing.T) {
	w := stockOf(shop).Widenings()[0]
	same(t, []any{"50 +0.06/-0.061", 2, 1}, []any{w.Suggested, w.Count, w.Paired})
	same(t, "50 +0.06/-0.0606", stockOf(shop + "units: in\n").Widenings()[0].Suggested)
	same(t, 0, len(stockOf(strings.Replace(shop, "decision: use,", "decision: rework,", 1)).Widenings()))
}

func TestASharedPartGetsNoWidening(t *testing.T) {
	stock := stockOf(shop + "pins: {shaft: {kind: part, project: stock, item: 1, entry: parts/shaft, entries: [parts/shaft = shaft, dimensions/collar = collar], digest: " +
		strings.Repeat("a", 64) + "}}")
	same(t, 0, len(stock.Widenings()))
	same(t, "50 +0.06/-0.061", stock.SharedWidenings()[0].Suggested)
	same(t, 0, len(stockOf(shop).SharedWidenings()))
	_, _, _, err := stock.Widen("collar")
	same(t, "collar belongs to a copy of shaft from the project stock, so only its owner can change it", err.Error())
}

func TestABatchIsTracedToItsUnitsAndItsFreePieces(t *testing.T) {
	trace := must(stockOf(shop).TraceBatch("shafts"))
	same(t, []int{1, 4, 1}, []int{trace.Counts[pieces.Built], trace.Counts[pieces.Free], trace.Counts[pieces.Scrapped]})
	same(t, []any{"G1", "S2", true}, []any{trace.Rows[0].Build, trace.Rows[1].Serial, trace.Rows[1].Superseded})
}

func TestUsersTextStaysTextInASheet(t *testing.T) {
	trace := must(stockOf(shop).TraceBatch("housings"))
	if csv := string(must(trace.Write("csv", language.English))); !strings.Contains(csv, ",'=1+1,") {
		t.Errorf("a formula is not disarmed in %s", csv)
	}
	book := must(excelize.OpenReader(bytes.NewReader(must(trace.Write("xlsx", language.English)))))
	sheet := book.GetSheetName(0)
	same(t, []string{"007", "=1+1", ""}, []string{must(book.GetCellValue(sheet, "E4")), must(book.GetCellValue(sheet, "E5")), must(book.GetCellFormula(sheet, "E5"))})
}
