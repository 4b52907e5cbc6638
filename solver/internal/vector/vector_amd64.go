//go:build !purego

package vector

import "golang.org/x/sys/cpu"

// accelerated obeys GODEBUG=cpu.avx512f=off and cpu.avx2=off.
func accelerated() (found []path) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		found = append(found, path{"AVX2", mul256, div256, sqrt256, combine256, uniform256, normal256, sinCos256})
		if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512CD {
			found = append(found, path{"AVX-512", mul512, div512, sqrt512, combine512, uniform512, normal512, sinCos512})
		}
	}
	return found
}

func mul256(to, x, y *Column)
func div256(to, x, y *Column)
func sqrt256(to, x *Column)
func combine256(to *Column, constant float64, terms []Term)
func uniform256(to *Column, state *Source)
func normal256(two *[2]order, state *Source, work *pairs) (far uint32)
func sinCos256(sin, cos, x *Column) (beyond uint32)

func mul512(to, x, y *Column)
func div512(to, x, y *Column)
func sqrt512(to, x *Column)
func combine512(to *Column, constant float64, terms []Term)
func uniform512(to *Column, state *Source)
func normal512(two *[2]order, state *Source, work *pairs) (far uint32)
func sinCos512(sin, cos, x *Column) (beyond uint32)
