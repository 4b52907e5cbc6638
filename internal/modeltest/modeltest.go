// Package modeltest holds the faulty model files that the tests of the model and of the translations share.
package modeltest

import (
	"fmt"
	"strings"
)

var badYAML = []string{
	"a:\n  b: 1\n c: 2", "a: [,", "a: {b: 1\nc: 2", "a: [1\nc: 2", "a:\n  - 1\n  b: 2", "a: 1\nb\nc: 2", "a: b: c", "a: - 1", "a: @b", `a: "b`, `a: "\q"`, "a: \x01",
}

// FaultyFiles returns files that have, between them, most of the faults that a model can have.
func FaultyFiles() []string {
	inputs := append([]string{"a: 1", "a: \x00 b", "tolchain: 2", `{"tolchain": 1`, "tolchain: 1\nname: \xe4\xe5\xf2\xe0\xeb\xfc\nnmae: 1"}, badYAML...)
	for _, size := range []string{
		"15 H", "1..5%", "", "15 ±", "15 ±x", "1,000.5", "15 ±0.1 and more", ">= 3", "±0.1", "15 mm ±1°", "5% ±1", "15 ±-1", "1/2", "15 0.1", "15-16", "15 Q7",
		"15 H7/g6", "30° H7", "4000 H7", "15 H77", "15 H7 (+0.5/0)", "15 (+0.1", "99999999999", "0.06/40", "the formula", "row 3: size 5", strings.Repeat("1", 300),
	} {
		inputs = append(inputs, fmt.Sprintf("tolchain: 1\ndimensions: {frame: %q}", size))
	}
	for _, formula := range []string{"d1 +", "d1 d1", "(d1", "1,5", "sinn(d1)", "blah(d1)", "sin(d1, d1)", "max(d1)", "x(1)", "d11", "nothing_", "d1 * * 2", "1.2.3", "1°2°"} {
		inputs = append(inputs, fmt.Sprintf("tolchain: 1\ndimensions: {d1: 5 ±1}\nrequirements: {part: {formula: %q}}", formula))
	}
	for line := range strings.Lines(`dimensions: {d1: {size: 1, sise: 1, qqqqqq: 1, distribution: norml, cpk: x, shift: 9, fixed: 3, range: 1, name: [a]}}
dimensions: {d1: {size: 1 ±1, cpk: 1, sigma_level: 3, from: p.A}, d2: {from: p.A, to: p.A}, d3: {size: 1, from: A, to: p.B, range: [1, x]}, 1d: 1, pi: 1, a b: 1}
dimensions: {d1: 1e3, d2: [1], d3: {size: 1, range: [1], cost: 1, distribution: qqqqqq}, d4: {size: 1, range: [2, 1]}, d5: {size: 1,5}}
dimensions: {d1: 1, d1: 2}
dimensions: {d1: 0.1}; defaults: {general: ISO 2768-m}
dimensions: 1; defaults: {general: m1}; joints: {j1: 1}
dimensions: {d1: 1}; requirements: {d1: "1", r1: {limits: 1..2}, r2: {formula: d1, limits: "> 1"}, r3: {formula: u1, unknowns: {u1: x}, equations: [u1 = 1]}}
requirements: {r1: {formula: u1, unknowns: {u1: 1}, equations: [u1]}, r2: {frame: f1}, r3: {formula: "1", from: p.A, to: p.B}}
requirements:;   r1:;     limits: >= 0
dimensions: {d1: 1}; correlations: {c1: {between: [d1, d1], r: 0.5}, c2: {between: [d1, d9], r: 0.5}}
dimensions: {d1: 1, d2: 1, d3: 1}; correlations: {c1: {between: [d1, d2], r: 0.9}, c2: {between: [d1, d3], r: 0.9}, c3: {between: [d2, d3], r: -0.9}}
dimensions: {d1: 1}; joints: {j1: {from: p.A, to: q.A, hole: d1, pin: d1}, j2: {from: p.A, to: q.A, pushed: up}, j3: {from: p.A, to: q.A, pushed: +x}}
frames: {f1: {move: [1 +, 0, 0]}, f2: {parent: f9, zone: {type: perpendicularity, feature: axis}}, f3: {zone: {type: position, feature: point, tolerance: IT7}}}
frames: {f1: {clearance: {length: 1}}, f2: {zone: {type: parallelism, feature: point, tolerance: 1}}, f3: {turn: [0, 0, (1]}}
processes: {p1: {part: p, cuts: {S1: {op: 1, surface: A, datum: B}, S2: {op: 1.5, surface: A, datum: B}, S3: {op: 1, surface: A, datum: B, method: grindin}}}}
processes: {p1: {part: p, cuts: {S1: {op: 1, surface: A, datum: B, tolerance: 1..2}, S2: {op: 1, surface: A, datum: B, method: qqqqqq, diameter_tolerance: 1}}}}
processes: {p1: {part: p, direction: about_z, cuts: {S1: {op: 1, surface: A, datum: B, tolerance: 0.2}, S2: {op: 1, surface: A, datum: B, method: milling}}}}
dimensions: {d1: 1}; measurements: {m1: {of: d1, date: today}, m2: {of: d1}, m3: {of: p1.S1, values: [1, 2]}}
dimensions: {d1: 1}; service: {links: {w1: {dimension: d1}, w2: {dimension: d1, size: 1, replace_hours: 5}, w3: {dimension: d1, size: 1 ±}}}`) {
		inputs = append(inputs, "tolchain: 1\n"+strings.ReplaceAll(line, "; ", "\n"))
	}
	return inputs
}
