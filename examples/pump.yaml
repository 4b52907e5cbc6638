tolchain: 1
name: Centrifugal pump
note: An end-suction pump that must work cold, hot and at its overhaul. The bearing seat bracket_bore is G6, because with H6 the bearing would be preloaded when it runs hot. All figures are invented.
base_part: bracket
parameters:
  radial_load: {value: 0 N, name: Radial thrust on the impeller}
  shaft_stiffness: {value: 18 ±1 kN/mm, name: Stiffness of the shaft at the wear ring}
parts:
  bracket: {name: Bearing bracket, material: cast_iron}
  casing: {name: Casing, material: cast_iron}
  case_ring: {name: Casing wear ring, material: bronze}
  impeller: {name: Impeller, material: austenitic_steel}
  shaft: {name: Shaft, material: chromium_steel}
  sleeve: {name: Shaft sleeve, material: chromium_steel}
  inner_ring: {name: Inner ring of the bearing, material: bearing_steel}
  outer_ring: {name: Outer ring of the bearing, material: bearing_steel}
dimensions:
  # The wear rings, and the runouts from the shaft's journal round to the casing's ring.
  ring_bore: {size: Ø120.48 +0.054/0, part: case_ring, name: Bore of the casing ring}
  ring_hub: {size: Ø120 h8, part: impeller, name: Wear ring of the impeller}
  shaft_runout: {size: 0..0.025, direction: radial, from: shaft.journal, to: shaft.nose, name: Runout of the shaft nose}
  hub_runout: {size: 0..0.04, direction: radial, from: impeller.bore, to: impeller.ring, name: Runout of the impeller ring}
  spigot_runout: {size: 0..0.05, direction: radial, from: bracket.bore, to: bracket.spigot, name: Runout of the spigot}
  casing_runout: {size: 0..0.05, direction: radial, from: casing.recess, to: casing.ring, name: Runout of the casing ring}
  # The impeller on its shaft.
  impeller_bore: {size: Ø32 H7, part: impeller, name: Bore of the impeller}
  shaft_nose: {size: Ø32 j6, part: shaft, name: Shaft nose}
  # A ball bearing of 45 × 100, with a clearance of class C3.
  bearing_play: {size: 0.018..0.036, part: outer_ring, fixed: true, name: Bearing clearance before mounting}
  bearing_bore: {size: Ø45 0/-0.012, part: inner_ring, fixed: true, name: Bore of the bearing}
  bearing_outside: {size: Ø100 0/-0.015, part: outer_ring, fixed: true, name: Outside of the bearing}
  journal: {size: Ø45 j5, part: shaft, name: Journal}
  bracket_bore: {size: Ø100 G6, part: bracket, name: Bearing seat in the bracket}
  # The lengths from the bearing to the two ends of the mechanical seal.
  shaft_length: {size: 210 ±0.1, from: shaft.shoulder, to: shaft.step, name: Shaft from shoulder to step}
  sleeve_length: {size: 30 ±0.05, from: sleeve.back, to: sleeve.collar, name: Sleeve length}
  bracket_length: {size: 165 ±0.1, from: bracket.shoulder, to: bracket.flange, name: Bracket length}
  seat_depth: {size: 32.5 ±0.1, from: casing.flange, to: casing.seat, name: Depth of the seal seat}
joints:
  bearing_face: {from: bracket.shoulder, to: shaft.shoulder, direction: x}
  sleeve_face: {from: shaft.step, to: sleeve.back, direction: x}
  flange: {from: bracket.flange, to: casing.flange, direction: x}
  bearing_seat: {from: bracket.bore, to: shaft.journal, direction: radial}
  impeller_seat: {from: shaft.nose, to: impeller.bore, direction: radial}
  spigot: {from: bracket.spigot, to: casing.recess, direction: radial}
requirements:
  ring_clearance:
    name: Clearance of the wear rings
    note: A new pump keeps to the narrow limits. The rings are renewed before the leak past them costs too much.
    clearance: {hole: ring_bore, shaft: ring_hub}
    limits: 0.45..0.95
    limits_in: {cold: 0.45..0.62, hot: 0.45..0.62}
  ring_runout: {name: Runout of one wear ring in the other, from: casing.ring, to: impeller.ring, direction: radial, limits: "<= 0.18"}
  running_gap:
    name: Least gap between the wear rings
    formula: (ring_clearance - ring_runout)/2 - radial_load/shaft_stiffness
    note: The rings must not rub under the radial thrust, so this has limits only where the pump runs.
    limits_in: {cold: ">= 0.05", hot: ">= 0.05", overhaul: ">= 0.05"}
  seal_length: {name: Working length of the seal, from: casing.seat, to: sleeve.collar, limits: 42.5 ±0.5}
  impeller_fit:
    name: Fit of the impeller on the shaft
    clearance: {hole: impeller_bore, shaft: shaft_nose}
    limits: -0.015..0.035
    limits_in: {cold: -0.02..0.035, hot: -0.015..0.055, overhaul: -0.015..0.055}
  bearing:
    name: Running clearance of the bearing
    bearing: {clearance: bearing_play, bore: bearing_bore, shaft: journal, outside: bearing_outside, housing: bracket_bore, housing_outside: 130}
    limits: 0..0.04
service:
  life_hours: 48000
  stop_cost: 1500
  links:
    ring_wear: {dimension: ring_bore, kind: wear, per_1000_hours: 0.011 ±0.003, replace_hours: 12000, replace_cost: 300}
    hub_wear: {dimension: ring_hub, kind: wear, per_1000_hours: -0.002 ±0.0005}
conditions:
  cold: {name: A start in winter against a shut valve, temperature: -10, set: {radial_load: 1.2 ±0.15 kN}}
  hot:
    name: Running on water at 90 °C
    temperature: {casing: 90, case_ring: 90, impeller: 90, sleeve: 85, shaft: 65, inner_ring: 65, outer_ring: 60, bracket: 55}
    set: {radial_load: 0.6 ±0.1 kN}
  overhaul:
    name: Hot, just before the last rings are renewed
    temperature: {casing: 90, case_ring: 90, impeller: 90, sleeve: 85, shaft: 65, inner_ring: 65, outer_ring: 60, bracket: 55}
    set: {radial_load: 0.6 ±0.1 kN}
    hours: 48000
