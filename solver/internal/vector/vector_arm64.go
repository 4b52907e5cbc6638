//go:build !purego

package vector

// accelerated always finds NEON, which Go requires of arm64.
func accelerated() []path {
	return []path{{"NEON", mulNEON, divNEON, sqrtNEON, combineNEON, uniformNEON, normalNEON, sinCosNEON}}
}

func mulNEON(to, x, y *Column)
func divNEON(to, x, y *Column)
func sqrtNEON(to, x *Column)
func combineNEON(to *Column, constant float64, terms []Term)
func uniformNEON(to *Column, state *Source)
func normalNEON(two *[2]order, state *Source, work *pairs) (far uint32)
func sinCosNEON(sin, cos, x *Column) (beyond uint32)
