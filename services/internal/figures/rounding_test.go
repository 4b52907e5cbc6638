package figures_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// A vector is one row of the table that the browser's tests read too. Two texts are wanted with a space between them.
type vector struct {
	Figure, Name, Want string
	Given              []*float64
}

func pair(first, second string) string { return strings.TrimSpace(first + " " + second) }

func (v vector) written(t *testing.T) string {
	var x [4]float64
	for i, given := range v.Given {
		if given != nil {
			x[i] = *given
		}
	}
	ends := solver.Range{Min: x[0], Max: x[1]}
	switch v.Figure {
	case "range":
		r := &solver.Requirement{WorstCase: &solver.WorstCase{Min: x[0], Max: x[1]}, Limits: &solver.Limits{Min: v.Given[2], Max: v.Given[3]}}
		return pair(figures.Ends(r, x[0], x[1]))
	case "nominal":
		return figures.Scale(x[1]).Nominal(x[0])
	case "margin":
		return figures.Scale(x[1]).Margin(&x[0])
	case "rejects":
		return figures.Rejects(&solver.Prediction{RejectPPM: x[0], Low: x[1], High: x[2]}, x[3])
	case "rate":
		return figures.Rate(&solver.Prediction{RejectPPM: x[0], Low: x[1], High: x[2]}, x[3]).Text
	case "rate bound":
		return figures.Rate(&solver.Prediction{RejectPPM: x[0], High: x[0], UpperBound: true}, x[1]).Text
	case "allowance":
		return figures.Allowance(&solver.Prediction{RejectPPM: x[0]}, x[1]).Text
	case "rate interval":
		if interval, shown := figures.RateInterval(&solver.Prediction{RejectPPM: x[0], Low: x[1], High: x[2]}, x[3]); shown {
			return interval.Text
		}
		return ""
	case "rate change":
		from, to := figures.RateChange(&solver.Prediction{RejectPPM: x[0]}, &solver.Prediction{RejectPPM: x[1]}, x[2])
		return pair(from.Text, to.Text)
	case "bound":
		return figures.Rejects(&solver.Prediction{RejectPPM: x[0], High: x[0], UpperBound: true}, 0)
	case "confidence":
		low, high, _ := figures.Confidence(&solver.Prediction{Low: x[0], High: x[1]})
		return pair(low, high)
	case "yield":
		return figures.Yield(&solver.Prediction{RejectPPM: x[0]})
	case "capability":
		return figures.Capability(&x[0])
	case "hours":
		return figures.Hours(x[0])
	case "short":
		return figures.Short(x[0])
	case "tolerance":
		return figures.Tolerance(x[0])
	case "spread":
		return figures.Spread(x[0])
	case "need":
		return pair(figures.Need(x[0], x[1]))
	case "stock":
		return pair(figures.StockLimits(ends))
	case "size":
		return pair(figures.SizeLimits(ends))
	case "middle":
		return pair(figures.AboutMiddle(ends))
	}
	t.Fatalf("there is no figure %q", v.Figure)
	return ""
}

func TestTheSharedVectors(t *testing.T) {
	data, err := os.ReadFile("testdata/rounding.json")
	if err != nil {
		t.Fatal(err)
	}
	var vectors []vector
	if err := json.Unmarshal(data, &vectors); err != nil {
		t.Fatal(err)
	}
	for _, v := range vectors {
		t.Run(v.Figure+"/"+v.Name, func(t *testing.T) {
			if got := v.written(t); got != v.Want {
				t.Errorf("got %q, want %q", got, v.Want)
			}
		})
	}
}
