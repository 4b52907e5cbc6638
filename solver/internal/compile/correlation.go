package compile

import (
	"maps"
	"math"
	"slices"

	"tolchain/internal/entry"
	"tolchain/solver/internal/chain"
)

// mix returns the sources of a link's normal score.
func (c *Compiler) mix(key string) []chain.Share {
	if c.mixes == nil {
		c.factorCorrelations()
	}
	if mix := c.mixes[key]; mix != nil {
		return mix
	}
	return []chain.Share{{Source: key, Weight: 1}}
}

func (c *Compiler) correlated(id string) bool {
	c.mix(id)
	return c.mixes[id] != nil
}

// moveMixes factors the correlations again, and returns the paths of the mixes that differ from those which chains may have used.
func (c *Compiler) moveMixes() (touched []entry.Path) {
	before := c.mixes
	if before == nil {
		return nil
	}
	c.factorCorrelations()
	for key, mix := range c.mixes {
		if !slices.Equal(mix, before[key]) {
			touched = append(touched, Mixes.Path(key))
		}
	}
	for key := range before {
		if c.mixes[key] == nil {
			touched = append(touched, Mixes.Path(key))
		}
	}
	return touched
}

func (c *Compiler) factorCorrelations() {
	r := map[string]map[string]float64{}
	for _, pair := range c.model.Correlations() {
		for side, id := range pair.Between {
			if r[id] == nil {
				r[id] = map[string]float64{}
			}
			if pair.R != 0 {
				r[id][pair.Between[1-side]] = pair.R
			}
		}
	}
	c.mixes = map[string][]chain.Share{}
	seen := map[string]bool{}
	for first := range r {
		if seen[first] {
			continue
		}
		group := []string{first}
		seen[first] = true
		for at := 0; at < len(group); at++ {
			for other := range r[group[at]] {
				if !seen[other] {
					seen[other], group = true, append(group, other)
				}
			}
		}
		maps.Copy(c.mixes, cholesky(slices.Sorted(slices.Values(group)), r))
	}
}

// cholesky factors the correlations of a group. Unlike gonum's, it takes a singular matrix, as r = 1 gives.
func cholesky(ids []string, r map[string]map[string]float64) map[string][]chain.Share {
	rows, mixes := make([][]float64, len(ids)), map[string][]chain.Share{}
	for i, id := range ids {
		row, left := make([]float64, i+1), 1.0
		for j := range i {
			if rows[j][j] == 0 {
				continue
			}
			sum := r[id][ids[j]]
			for k := range j {
				sum -= row[k] * rows[j][k]
			}
			row[j] = sum / rows[j][j]
			left -= row[j] * row[j]
		}
		if left > 1e-12 {
			row[i], left = math.Sqrt(left), 0
		}
		rows[i] = row
		for j, weight := range row {
			if weight != 0 {
				mixes[id] = append(mixes[id], chain.Share{Source: ids[j], Weight: weight / math.Sqrt(1-left)})
			}
		}
	}
	return mixes
}
