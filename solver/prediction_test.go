package solver_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"tolchain/solver"
)

var seeds = flag.Int("seeds", 4, "seeds for each case of TestIntervalsCover; 200 measures the coverage")

func square(x float64) float64 { return x * x }

func overNormal(f func(z float64) float64) float64 {
	return quad.Fixed(func(z float64) float64 { return distuv.UnitNormal.Prob(z) * f(z) }, -9, 9, 2000, nil, 0)
}

// irwinHall is the chance that n uniform sizes from 0 to 1 add up to less than x.
func irwinHall(n int, x float64) float64 {
	sum := 0.0
	for k := 0; float64(k) < x; k++ {
		sum += math.Pow(-1, float64(k)) * float64(combin.Binomial(n, k)) * math.Pow(x-float64(k), float64(n))
	}
	return sum / math.Gamma(float64(n+1))
}

func statistical(formula, limits string) string {
	return fmt.Sprintf("\nrequirements:\n  r: {formula: '%s', limits: '%s', method: statistical}\n", formula, limits)
}

func TestConvolution(t *testing.T) {
	uniform := "{size: 0..1, distribution: uniform}"
	three, sum3 := sizes(3, uniform, "%s", "+")
	twenty, sum20 := sizes(20, uniform, "%s", "+")
	triangles, sum6 := sizes(6, "{size: 0..2, distribution: triangular}", "%s", "+")
	runout := 1 / math.Sqrt(-2*math.Log(2*phi(-3)))
	for name, c := range map[string]struct {
		body string
		want float64
	}{
		"near the end":   {three + statistical(sum3, "0.01..2.99"), 2 * irwinHall(3, 0.01)},
		"twenty uniform": {twenty + statistical(sum20, ">= 4"), irwinHall(20, 4)},
		"triangles":      {triangles + statistical(sum6, "<= 10"), irwinHall(12, 2)},
		"out of reach":   {three + statistical(sum3, "0..3"), 0},
		"uniform and normal": {"dimensions: {u: " + uniform + ", n: 0 ±0.03}" + statistical("n - u", ">= -1.03"),
			quad.Fixed(func(u float64) float64 { return phi((u - 1.03) / 0.01) }, 0.9, 1, 200, nil, 0)},
		"one narrow":  {"dimensions: {u: " + uniform + ", n: 0 ±3000}" + statistical("n + u", "<= 4000.5"), phi(-4)},
		"screened":    {"dimensions: {s: {size: 0 ±2, distribution: screened, sigma_level: 2}}" + statistical("s", "<= 1.5"), (phi(2) - phi(1.5)) / (1 - 2*phi(-2))},
		"runout":      {"dimensions: {e: {size: 0..1, distribution: rayleigh}}" + statistical("e", "<= 1"), 2 * phi(-3)},
		"runout less": {"dimensions: {e: {size: 0..1, distribution: rayleigh}, n: 0 ±0.3}" + statistical("n - e", ">= -1.4"), overNormal(func(z float64) float64 { return math.Exp(-square((1.4+z/10)/runout) / 2) })},
		"beta":        {"dimensions: {b: {size: 0..1, distribution: beta, alpha: 1, beta: 3}, u: " + uniform + "}" + statistical("b + u", "<= 1.9"), 1e-4 / 4},
		"u-shaped":    {"dimensions: {b: {size: 0..1, distribution: beta, alpha: 0.5, beta: 1}, u: " + uniform + "}" + statistical("b/2 + u", ">= 0.005"), math.Pow(0.01, 1.5) / 3},
		"cpk":         {"dimensions: {n: {size: 0 ±1, cpk: 1.33, shift: 0.25}}" + statistical("n", "<= 1"), phi(-3.99)},
	} {
		p := solve(t, c.body).Prediction
		near(t, name, p.RejectPPM, 1e6*c.want, 2e3*c.want)
		if p.By != "convolution" && p.By != "exact" {
			t.Errorf("%s is by %s", name, p.By)
		}
	}
}

// Sampling each distribution must give the mean and sigma that RSS takes from its closed forms.
func TestSamplesFollowTheirDistributions(t *testing.T) {
	for _, entry := range []string{
		"distribution: uniform", "distribution: triangular, shift: -0.6", "distribution: screened, sigma_level: 1.5, shift: 0.4",
		"distribution: rayleigh", "distribution: beta, alpha: 0.2, beta: 5", "distribution: beta, alpha: 200, beta: 0.7", "distribution: beta",
	} {
		r := solveWith(t, "dimensions: {d: {size: 2..3, "+entry+"}}"+statistical("d", "2.1..2.995"), solver.Options{Samples: 400_000}).Requirements["r"]
		near(t, entry+": mean", r.MonteCarlo.Mean, r.RSS.Mean, r.RSS.Sigma/150)
		near(t, entry+": sigma", r.MonteCarlo.Sigma, r.RSS.Sigma, r.RSS.Sigma/80)
		near(t, entry+": rejects", r.MonteCarlo.RejectPPM, r.Prediction.RejectPPM, 2*(r.MonteCarlo.High-r.MonteCarlo.Low))
	}
}

type sampledCase struct {
	body string
	want float64 // the reject rate of the whole product
}

func sampledCases() map[string]sampledCase {
	unit := "0 ±3"
	twenty, product := sizes(20, unit, "exp(%s/50)", "*")
	three, squares3 := sizes(3, unit, "%s^2", "+")
	ten, squares10 := sizes(10, unit, "%s^2", "+")
	eight, each := sizes(8, unit, "abs(%s)", ",")
	uniform, sum := sizes(8, "{size: 0..1, distribution: uniform}", "%s", "+")
	xy := "dimensions: {x: 0 ±3, y: 0 ±3}"
	shared, _ := sizes(21, unit, "%s", "")
	shared += "requirements:\n"
	for i := 1; i <= 20; i++ {
		shared += fmt.Sprintf("  r%d: {formula: 2*d0 + d%d, limits: 0 ±8}\n", i, i)
	}
	contact := func(degrees float64) float64 { // where the clutch's angle is below this, a linear chain is above zero
		k := math.Cos(radians(degrees))
		return phi((27.645 + 11.43*(1+k) - 50.8*k) / math.Sqrt(square(0.05)+square(0.01*(1+k))+square(0.0125*k)) * 3)
	}
	return map[string]sampledCase{
		"20 links at 1 ppm":   {twenty + statistical(product, "<= 1.53"), phi(-math.Log(1.53) * 50 / math.Sqrt(20))},
		"20 links at 500 ppm": {twenty + statistical(product, "0.73..1.36"), phi(-math.Log(1.36)*50/math.Sqrt(20)) + phi(math.Log(0.73)*50/math.Sqrt(20))},
		"ring":                {xy + statistical("hypot(x, y)", "<= 5.25"), math.Exp(-5.25 * 5.25 / 2)},
		"ellipse": {xy + statistical("hypot(x, 0.93*y)", "<= 5"), quad.Fixed(func(a float64) float64 {
			return math.Exp(-12.5/(math.Pow(math.Cos(a), 2)+math.Pow(0.93*math.Sin(a), 2))) / math.Pi
		}, 0, math.Pi, 200, nil, 0)},
		"sphere":          {three + statistical(squares3, "<= 30"), distuv.ChiSquared{K: 3}.Survival(30)},
		"sphere in ten":   {ten + statistical(squares10, "<= 46"), distuv.ChiSquared{K: 10}.Survival(46)},
		"sixteen regions": {eight + statistical("max("+each+")", "<= 5.2"), 1 - math.Pow(1-2*phi(-5.2), 8)},
		"hidden region":   {xy + statistical("max(x, 40*(y - 4.4))", "<= 5"), 1 - phi(5)*phi(4.525)},
		"no value":        {xy + statistical("x + sqrt(y + 4.5)/1e6", "<= 4.8"), 1 - phi(4.5)*phi(4.8)},
		"island":          {xy + statistical("hypot(x, y)", ">= 0.003"), -math.Expm1(-0.003 * 0.003 / 2)},
		"bounded sizes":   {uniform + statistical("exp("+sum+")", ">= 2"), irwinHall(8, math.Ln2)},
		"common":          {xy + statistical("hypot(x, y)", "<= 2"), math.Exp(-2)},
		"loop":            {clutch, contact(6) + 1 - contact(8)},
		"copula": {"defaults: {distribution: uniform}\ndimensions: {x: 0..1, y: 0..1}\ncorrelations: {k: {between: [x, y], r: 0.6}}" + statistical("x + y", "<= 1.99"),
			quad.Fixed(func(x float64) float64 {
				return phi((0.6*distuv.UnitNormal.Quantile(x) - distuv.UnitNormal.Quantile(1.99-x)) / 0.8)
			}, 0.99, 1, 2000, nil, 0)},
		"yield of 20 chains": {shared, overNormal(func(z float64) float64 { return 1 - math.Pow(phi(8-2*z)-phi(-8-2*z), 20) })},
		"yield, nonlinear": {xy + statistical("hypot(x, y)", "<= 4") + "  s: {formula: x, limits: '<= 3.6'}",
			phi(-3.6) + phi(-4) + quad.Fixed(func(x float64) float64 { return distuv.UnitNormal.Prob(x) * 2 * phi(-math.Sqrt(16-x*x)) }, -4, 3.6, 2000, nil, 0)},
		"yield, uniform": {"defaults: {distribution: uniform}\ndimensions: {x: 0..1, y: 0..1}" + statistical("x + y", "<= 1.96") + "  s: {formula: x + 2*y, limits: '<= 2.95'}",
			0.04*0.04/2 + 0.01*0.01/2},
	}
}

func TestIntervalsCover(t *testing.T) {
	cases, hidden := sampledCases(), hiddenCases()
	maps.Copy(cases, hidden)
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			runs := *seeds
			if _, slow := hidden[name]; slow && runs < 10 { // A quick run takes each of these once.
				runs = 1
			}
			want, covered, widest, by, evaluations := 1e6*c.want, 0, 0.0, "", 0
			for seed := range runs {
				y := solveWith(t, c.body, solver.Options{Seed: uint64(seed)}).Yield
				half := (y.High - y.Low) / 2
				near(t, "the rate", y.RejectPPM, want, 2.5*half)
				if y.Low <= want && want <= y.High {
					covered++
				}
				widest, by, evaluations = max(widest, half/y.RejectPPM), y.By, evaluations+y.Evaluations/runs
			}
			promised := 0.1
			if name == "yield of 20 chains" {
				promised = 0.005
			} else if want > 100 {
				promised = 0.03
			}
			n := float64(runs)
			if widest > promised || float64(covered) < math.Floor(0.95*n-3*math.Sqrt(0.05*0.95*n)) {
				t.Errorf("too wide, or too seldom right")
			}
			t.Logf("%s, %.4g ppm: covered %d of %d, at most ±%.2f %%, by %s in %d evaluations", name, want, covered, runs, 100*widest, by, evaluations)
		})
	}
}

func TestAssembliesThatDoNotCloseAreReported(t *testing.T) {
	r := solve(t, "dimensions: {x: 2 ±3}"+statistical("sqrt(x)", "<= 9"))
	near(t, "unclosed", r.Prediction.UnclosedPPM, 1e6*phi(-2), 1000)
	if r.WorstCase != nil || len(r.Warnings) == 0 || r.Verdict != solver.Fail {
		t.Errorf("got %+v", r)
	}
}

func TestYieldWithAndWithoutCorrelation(t *testing.T) {
	y := solveWith(t, "dimensions: {x: 0 ±3, y: 0 ±3}"+statistical("x", "0 ±3")+
		"  again: {formula: 2*x, limits: 0 ±6}\n  other: {formula: y, limits: 0 ±3}\n  free: x + y", solver.Options{}).Yield
	holds := 1 - 2*phi(-3)
	near(t, "together", y.RejectPPM, 1e6*(1-holds*holds), 0.01)
	near(t, "independent", y.IndependentRejectPPM, 1e6*(1-holds*holds*holds), 0.01)
}
