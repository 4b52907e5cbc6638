# Every kind of link that a workbook sums, and some chains that it cannot.
tolchain: 1
name: Live workbook
parameters: {load: 0 N, stiffness: 40000 N/mm}
parts:
  housing: {material: aluminium}
  shaft: {expansion: 11.5e-6}
dimensions:
  bore: {size: 200.2 ±0.03, part: housing, name: "=1+1"}
  span: {size: 200 +0.02/-0.04, from: shaft.front, to: shaft.rear, shift: 0.2}
  step: {size: 12 ±0.02, from: shaft.top, to: shaft.flat, direction: y}
  capable: {size: 10 ±0.05, cpk: 1.33, shift: -0.3}
  drifting: {size: 5 ±0.04, shift: ±0.4}
  twin: 10 ±0.05
  even: {size: 3 ±0.02, distribution: uniform}
  peaked: {size: 3 ±0.02, distribution: triangular, shift: 0.5}
  sorted: {size: 3 ±0.02, distribution: screened, sigma_level: 2, shift: 0.25}
  bent: {size: 3 ±0.02, distribution: beta, alpha: 2, beta: 5}
  runout: {size: 0..0.02, distribution: rayleigh}
  burr: {size: 0..0.03, distribution: gamma, alpha: 3}
  coat: {size: 0..0.01, distribution: lognormal}
  dent: {size: 0..0.04, distribution: weibull, alpha: 1.5}
  collar: 50 ±0.02
  ring: 49.8 ±0.02
  washer: 2 ±0.02
  seat: 2.2 ±0.02
correlations:
  one_tool: {between: [capable, twin], r: 0.6}
conditions:
  cold: {temperature: -25}
  hot: {temperature: {housing: 70, shaft: 95}, set: {load: 2 ±0.2 kN}}
service:
  life_hours: 8000
  links:
    wear: {dimension: washer, per_1000_hours: -0.004 ±0.001}
    warmth: {dimension: seat, temperature: -10..60, coefficient: 2e-4}
measurements:
  monday:
    of: collar
    values: [50.012, 49.996, 50.004, 50.026]
    serials: ["007", "=1+1", "@SUM(A1)", "010"]
    times: [2026-03-02 08:10, 2026-03-02 08:12, 2026-03-02 10:05, 2026-03-02 10:07]
    subgroup_size: 2
  old: {of: collar, values: [50.1, 50.2], retired: true}
  tuesday: {of: collar, values: [50.002, 49.991, 50.009]}
  supplier: {of: ring, count: 40, mean: 49.805, deviation: 0.007}
  incoming: {of: ring, values: [49.79, 49.801, 49.812]}
requirements:
  play: {formula: bore - span - load/stiffness, limits: 0.1..0.3, limits_in: {cold: ">= 0.07"}}
  height: {from: shaft.flat, to: shaft.top, direction: y, name: "+A1"}
  paired: {formula: capable - twin + drifting/2 - 2, limits: 0.42..0.56, method: statistical}
  shapes: {formula: even + peaked - sorted - bent, limits: -0.06..0.09}
  marks: {formula: runout + burr + coat + dent, limits: 0..0.08, method: statistical}
  fit: {formula: collar - ring, limits: 0.15..0.25, method: statistical}
  thrust: {formula: seat - washer, limits: 0.1..0.3}
  diagonal: {formula: "hypot(twin, washer)", limits: 10..10.4}
