package model

import (
	"tolchain/internal/entry"
	"tolchain/model/internal/schema"
)

// A Cost says what a tolerance T costs, A + B/T^K, and how it may be allocated.
type Cost struct {
	A, B, K  float64 // B is 0 if it is not given
	Min, Max float64 // the range of T; both are 0 if it is not given
	Fixed    bool
}

// costFields are the fields of any entry whose tolerance can be allocated.
var costFields = schema.Fields{
	{Key: "cost", Area: processArea, Members: schema.Fields{
		{Key: "a", Shape: nonNegative},
		{Key: "b", Shape: positive},
		{Key: "k", Shape: number(0.01, 10)},
	}},
	{Key: "range", Shape: schema.Tuple(positive, 2)},
	{Key: "fixed", Shape: boolean},
}

// Cost returns the cost of the dimension, frame, cut, blank size or service link at a path. A pinned entry is fixed.
func (m *Model) Cost(path string) Cost {
	fields := m.fields(entry.Path(path))
	cost := fields.Get("cost")
	c := Cost{A: numberOr(cost.Get("a"), 0), B: numberOr(cost.Get("b"), 0), K: numberOr(cost.Get("k"), 1.5), Fixed: fields.Get("fixed").String() == "true"}
	c.Fixed = c.Fixed || m.PinOf(path) != ""
	if bounds := fields.Get("range").Members(); len(bounds) == 2 {
		c.Min, c.Max = numberOr(bounds[0], 0), numberOr(bounds[1], 0)
	}
	return c
}

func (c *checker) checkRange() {
	if cost := c.Cost(string(c.path())); cost.Min > cost.Max {
		c.fail("range", "model.range_order", "range gives the least tolerance first")
	}
}
