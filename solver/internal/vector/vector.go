// Package vector does the arithmetic of sampling on columns of numbers, with AVX-512, AVX2 or NEON where the processor has it.
//
// Every path makes the same roundings in the same order, so all give the very same bits.
package vector

import "math"

// Width is the length of a column.
const Width = 128

// A Column holds one value for each sample of a block.
type Column = [Width]float64

// A path is one implementation. A result may be written over an argument.
type path struct {
	name     string
	mul, div func(to, x, y *Column)
	sqrt     func(to, x *Column)
	combine  func(to *Column, constant float64, terms []Term)
	uniform  func(to *Column, state *Source)
	normal   func(two *[2]order, state *Source, work *pairs) (far uint32) // right if far is 0, and otherwise for each pair that is not far
	sinCos   func(sin, cos, x *Column) (beyond uint32)                    // right if beyond is 0, and otherwise for each |x| up to reach
}

// paths are the code paths that this processor has, the fastest last.
var (
	paths = append([]path{portable}, accelerated()...)
	best  = paths[len(paths)-1]
)

// A Term is a multiple of a column, or of the product of two.
type Term struct {
	Column *Column
	Weight float64
	Factor *Column // nil, or the second column; the product is rounded as by Mul
}

// Combine sets a column to a constant plus some terms.
func Combine(to *Column, constant float64, terms []Term) { best.combine(to, constant, terms) }

// Mul sets a column to the product of two.
func Mul(to, x, y *Column) { best.mul(to, x, y) }

// Div sets a column to the quotient of two.
func Div(to, x, y *Column) { best.div(to, x, y) }

// Sqrt sets a column to the square root of another.
func Sqrt(to, x *Column) { best.sqrt(to, x) }

// SinCos gives the sine and the cosine of a column, which must be neither of the results.
func SinCos(sin, cos, x *Column) {
	if best.sinCos(sin, cos, x) == 0 {
		return
	}
	for i, angle := range x {
		if math.Abs(angle) > reach {
			sin[i], cos[i] = math.Sincos(angle)
		}
	}
}
