package solver_test

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// anyOf is the chance that any of some independent things happens.
func anyOf(chances ...float64) float64 {
	none := 1.0
	for _, chance := range chances {
		none *= 1 - chance
	}
	return 1 - none
}

// series writes a term for each of the sizes from first up to last, and joins them.
func series(first, last int, term, joint string) string {
	var terms []string
	for i := first; i <= last; i++ {
		terms = append(terms, fmt.Sprintf(term, fmt.Sprint("d", i)))
	}
	return strings.Join(terms, joint)
}

// hiddenCases have rejects that the slopes at the means do not lead to, or that no shift of the means reaches.
func hiddenCases() map[string]sampledCase {
	with := func(n int, entry string) string {
		dimensions, _ := sizes(n, entry, "%s", "")
		return dimensions + "  x: 0 ±3\n  y: 0 ±3\n"
	}
	normals := func(n int) string { return with(n, "0 ±3") }
	squares := func(first, last int) string { return "(" + series(first, last, "%s^2", "+") + ")" }
	sum := func(first, last int) string { return "(" + series(first, last, "%s", "+") + ")" }
	// A step rises from 0 to 2 where its argument passes zero. It is so steep that its width adds less than 0.1 % to a rate.
	step := func(argument string) string { return " + 2/(1 + exp(0 - 300*atan(300*(" + argument + "))))" }
	chi := func(n float64) distuv.ChiSquared { return distuv.ChiSquared{K: n} }
	// The square of each of these runouts is chi-squared with two degrees of freedom.
	runout := fmt.Sprintf("{size: 0..%.12f, distribution: rayleigh}", math.Sqrt(-2*math.Log(2*phi(-3))))
	uniform := "{size: 0..1, distribution: uniform}"
	return map[string]sampledCase{
		"shell behind max": {normals(18) + statistical("max(x/4.4, 1 + 3*(hypot("+series(0, 17, "%s", ",")+") - 7))", "<= 1"),
			anyOf(phi(-4.4), chi(18).Survival(49))},
		"small ball behind min": {normals(12) + statistical("min(4.6 - x, 50*("+squares(0, 11)+" - 1))", ">= 0"), anyOf(phi(-4.6), chi(12).CDF(1))},
		"both sides of abs": {normals(10) + statistical("exp(abs(min(x, 9*(40 - "+squares(0, 9)+") - 4.5))/4.5)", fmt.Sprint("<= ", math.E)),
			chi(10).Survival(40) + (chi(10).CDF(40)+chi(10).CDF(39))*phi(-4.5)},
		"nested, under a quotient": {normals(16) + statistical("1/(20 + max(x, min(y + 4.5, max(8*("+squares(0, 7)+" - 33) + 4.5, 30*("+sum(8, 15)+" - 12) + 4.5))))", fmt.Sprint(">= ", 1/24.5)),
			anyOf(phi(-4.5), anyOf(chi(8).Survival(33), phi(-12/math.Sqrt(8)))/2)},
		"corner of uniform sizes": {with(9, uniform) + statistical("max(x - 4.7, 100*(1.2 - "+sum(0, 8)+"))", "<= 0"), anyOf(phi(-4.7), irwinHall(9, 1.2))},
		"flat until it fails":     {with(6, runout) + statistical("max(0, "+squares(0, 5)+" - 43)", "<= 1"), chi(12).Survival(44)},
		"shell with no kink":      {normals(24) + statistical("exp(x - 4.5) + 2/(1 + exp(62 - "+squares(0, 23)+"))", "<= 1"), shellWithNoKink()},
		"three regions with no kink": {normals(24) + statistical("exp(x - 4.2)"+step("0.7 - "+squares(0, 9))+step(squares(10, 19)+" - 40")+step(sum(20, 23)+" - 8.4"), "<= 1"),
			anyOf(phi(-4.2), chi(10).CDF(0.7), chi(10).Survival(40), phi(-4.2))},
		"shell with no value": {normals(14) + statistical("x + sqrt(46 - "+squares(0, 13)+")/1e9", "<= 4.4"), anyOf(phi(-4.4), chi(14).Survival(46))},
		"paraboloid in 40": {normals(40) + statistical(squares(0, 39)+"/8 - x", ">= -0.3"),
			overNormal(func(z float64) float64 { return chi(40).CDF(max(8*(z-0.3), 0)) })},
		"wedge": {normals(0) + statistical("min(x - 2*y, 3*y - x)", "<= 0.5"),
			quad.Fixed(func(y float64) float64 { return distuv.UnitNormal.Prob(y) * (phi(-0.5-2*y) - phi(0.5-3*y)) }, 1, 9, 400, nil, 0)},
		"thin slab beside a shell": {normals(10) + statistical("min(1e4*abs(x + y + d0), 100*(38 - "+squares(1, 9)+") + 0.5)", ">= 0.5"),
			anyOf(1-2*phi(-0.5e-4/math.Sqrt(3)), chi(9).Survival(38))},
	}
}

// shellWithNoKink integrates over the sum of squares s: the chain fails if x is above 4.5 + ln(1 - 2/(1 + exp(62 - s))).
func shellWithNoKink() float64 {
	chi := distuv.ChiSquared{K: 24}
	given := func(s float64) float64 { return chi.Prob(s) * phi(-4.5-math.Log1p(-2/(1+math.Exp(62-s)))) }
	return quad.Fixed(given, 0, 60, 400, nil, 0) + quad.Fixed(given, 60, 62, 2000, nil, 0) + chi.Survival(62)
}
