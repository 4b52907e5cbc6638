# SKF, "Rolling bearings", example C.3, pages 232 and 233: the NU 311 ECP of a centrifugal pump. SKF works with the probable
# interferences of its tables 14 and 20, which are 6 to 32 µm for k6 and -20 to 20 µm for K7. So those are the limits here.
tolchain: 1
name: Bearing of a centrifugal pump
materials: {steel: 12e-6}
parts: {inner: {material: steel}, outer: {material: steel}, shaft: {material: steel}, case: {material: steel}}
dimensions:
  initial: {size: 0.04..0.07, part: outer}
  ring_bore: {size: 55 ±0, part: inner}
  seat: {size: 55 +0.032/+0.006, part: shaft}
  ring_outside: {size: 120 ±0, part: outer}
  housing: {size: 120 ±0.02, part: case}
conditions:
  running: {temperature: {inner: 85, shaft: 85, outer: 75, case: 75}}
requirements:
  play:
    bearing: {type: roller, clearance: initial, bore: ring_bore, shaft: seat, outside: ring_outside, housing: housing}
