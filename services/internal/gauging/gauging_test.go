package gauging_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/examples"
	"tolchain/model"
	"tolchain/services/internal/gauging"
)

const today = "2026-03-31"

// A shop is the gearbox, as posts and patches change it.
type shop struct {
	t *testing.T
	m *model.Model
}

func newShop(t *testing.T) *shop {
	m, err := model.Read(examples.File("gearbox"))
	if err != nil {
		t.Fatal(err)
	}
	return &shop{t, m}
}

func (s *shop) merge(edits []model.Edit, err error) {
	s.t.Helper()
	if err == nil {
		s.m, _, err = s.m.Merge(edits)
	}
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *shop) post(readings ...gauging.Reading) {
	s.t.Helper()
	s.merge((&gauging.Post{Readings: readings, Today: today}).Edits(s.m))
}

func (s *shop) wantCounts(want map[string]int) {
	s.t.Helper()
	got := map[string]int{}
	for _, id := range s.m.IDs("measurements") {
		got[id] = len(s.m.Measurement(id).Values)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		s.t.Error(diff)
	}
}

func collar(serial string, value float64) gauging.Reading {
	return gauging.Reading{Of: "collar", Serial: serial, Value: value}
}

func collarAt(time string, value float64) gauging.Reading {
	return gauging.Reading{Of: "collar", Serial: "1", Value: value, Time: time}
}

func TestABatchFillsAndTheNextOpens(t *testing.T) {
	s := newShop(t)
	for post := range 3 {
		var readings []gauging.Reading
		for i := range 150 {
			readings = append(readings, collar(fmt.Sprint(post, "-", i), 50))
		}
		s.post(readings...)
	}
	s.wantCounts(map[string]int{"collar_20260331": 200, "collar_20260331_2": 200, "collar_20260331_3": 50})
}

func TestEachSizeDayAndAccuracyHasItsBatch(t *testing.T) {
	s := newShop(t)
	for _, n := range []string{"1", "2"} {
		s.post(collar("a"+n, 50), gauging.Reading{Of: "collar", Serial: "b" + n, Value: 50, Accuracy: 0.002},
			gauging.Reading{Of: "collar", Serial: "c" + n, Value: 50, Time: "2026-04-01 08:00"}, gauging.Reading{Of: "route.S5", Serial: "a" + n, Value: 50})
	}
	s.wantCounts(map[string]int{"collar_20260331": 2, "collar_20260331_2": 2, "collar_20260401": 2, "route_S5_20260331": 2})
	if got := s.m.Measurement("collar_20260331_2").Accuracy; got != 0.002 {
		t.Errorf("the accuracy is %v", got)
	}
}

func TestABatchThatIsClosedTakesNoMore(t *testing.T) {
	for name, patch := range map[string]string{
		"retired":           `{"measurements": {"collar_20260331": {"retired": true}}}`,
		"of an old process": `{"processes": {"route": {"cuts": {"S5": {"datum": "A"}}}}}`,
		"put in subgroups":  `{"measurements": {"collar_20260331": {"subgroup_size": 2}}}`,
		"pinned": `{"pins": {"shaft": {"kind": "part", "project": "stock", "item": 1, "entry": "parts/shaft",
			"entries": ["parts/shaft = shaft", "measurements/collar_20260331 = lot"], "digest": "` + strings.Repeat("a", 64) + `"}}}`,
	} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t)
			s.post(collar("1", 50))
			s.merge(s.m.Patch([]byte(patch)))
			s.post(collar("2", 50))
			s.post(collar("3", 50))
			s.wantCounts(map[string]int{"collar_20260331": 1, "collar_20260331_2": 2})
		})
	}
}

func TestASecondValue(t *testing.T) {
	for name, c := range map[string]struct {
		first, second []gauging.Reading
		remeasured    bool
		refusal       string
	}{
		"in a later post":     {[]gauging.Reading{collar("1", 50.01)}, []gauging.Reading{collar("1", 50.02)}, false, "already has the value 50.01"},
		"in the same post":    {nil, []gauging.Reading{collar("1", 50.01), collar("1", 50.02)}, false, "already has the value 50.01"},
		"remeasured":          {[]gauging.Reading{collar("1", 50.01)}, []gauging.Reading{collar("1", 50.02)}, true, ""},
		"twice in one post":   {nil, []gauging.Reading{collar("1", 50), collar("1", 50.01), collar("1", 50.02)}, true, ""},
		"at an earlier time":  {[]gauging.Reading{collarAt(today+" 09:00", 50.01)}, []gauging.Reading{collarAt(today+" 08:00", 50.02)}, true, "would not count"},
		"after a later batch": {[]gauging.Reading{collar("2", 50), collarAt(today+" 09:00", 50.01)}, []gauging.Reading{collar("1", 50.02)}, true, ""},
	} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t)
			s.post(c.first...)
			edits, err := (&gauging.Post{Readings: c.second, Today: today, Remeasured: c.remeasured}).Edits(s.m)
			if c.refusal != "" {
				if err == nil || !strings.Contains(err.Error(), c.refusal) {
					t.Fatalf("got %v", err)
				}
				return
			}
			s.merge(edits, err)
			if got := gauging.PieceOf(s.m, c.second[0]).Sizes()[0].Value; got != 50.02 {
				t.Errorf("%v counts", got)
			}
		})
	}
}

func TestTwoPartsMayShareASerial(t *testing.T) {
	s := newShop(t)
	s.post(collar("007", 50))
	s.post(gauging.Reading{Of: "bore", Serial: "007", Value: 80.3})
	if got := len(s.m.PiecesWith("007")); got != 2 {
		t.Errorf("there are %d pieces", got)
	}
}

func TestAFarValueIsGivenItsLikelyCause(t *testing.T) {
	limits := gauging.Limits{Min: 49.95, Max: 50.05, Unit: "mm"}
	for value, cause := range map[float64]string{50.49: "", 49.51: "", 50.51: "check the size", 1.9685: "inches", 50010: "micrometres", 0.02: "deviation"} {
		err := limits.Check(collar("1", value))
		if (err == nil) != (cause == "") || err != nil && !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: got %v, want %q", value, err, cause)
		}
	}
}
