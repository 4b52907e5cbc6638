package solver_test

import (
	"context"
	"fmt"
	"log"

	"tolchain/model"
	"tolchain/solver"
)

const gearInASlot = `
tolchain: 1
dimensions:
  slot: {size: 40.5 ±0.12, cost: {b: 8, k: 1}, range: [0.01, 1]}
  gear: {size: 40 ±0.09, cost: {b: 2, k: 1}, range: [0.01, 1]}
requirements:
  play: {formula: slot - gear, limits: 0.35..0.65}
`

func ExampleSolve() {
	m, err := model.Read([]byte(gearInASlot))
	if err != nil {
		log.Fatal(err)
	}
	results, err := solver.Solve(context.Background(), m, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	play := results.Requirements["play"]
	fmt.Printf("%s: worst case %.2f to %.2f\n", play.Verdict, play.WorstCase.Min, play.WorstCase.Max)
	fmt.Printf("sigma %.2f, %.0f rejects per million\n", play.RSS.Sigma, play.Prediction.RejectPPM)
	// Output:
	// fail: worst case 0.29 to 0.71
	// sigma 0.05, 2700 rejects per million
}

// The slot costs four times as much to hold as the gear, so it gets twice the tolerance.
func ExampleAllocate() {
	m, err := model.Read([]byte(gearInASlot))
	if err != nil {
		log.Fatal(err)
	}
	best, err := solver.Allocate(context.Background(), m, solver.AllocateOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("slot %.2f, gear %.2f, cost %.0f\n", best.Dimensions["slot"].Tolerance, best.Dimensions["gear"].Tolerance, *best.Cost)
	// Output: slot 0.20, gear 0.10, cost 60
}
