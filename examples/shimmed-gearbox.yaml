tolchain: 1
name: Shimmed gearbox
note: The fitter closes the end play with one of seven shims, and it must hold in a cold start and when hot. The shaft is turned, carburised, ground and plated. If the turning cut S4 had a tolerance of 0.2, the grinding would take too much of the hard layer.
# All figures are invented for this example.
base_part: housing
parts:
  housing: {name: Housing, material: aluminium}
  front: {name: Front bearing, material: bearing_steel}
  rear: {name: Rear bearing, material: bearing_steel}
  shim: {name: Shim, material: steel}
  shaft:
    name: Shaft
    material: steel
    faces: {A: left, B: left, C: right, D: right, journal1: outside, journal2: outside, seal: outside}
    diameters: {journal1: front_d, journal2: rear_d, seal: seal_d}
dimensions:
  bore: {size: 82 ±0.15, from: housing.left, to: housing.right, name: Depth of the housing}
  bearing1: {size: 15 0/-0.12, from: front.left, to: front.right, fixed: true, name: Front bearing width}
  bearing2: {size: 15 0/-0.12, from: rear.left, to: rear.right, fixed: true, name: Rear bearing width}
  shim: {size: 2 0/-0.02, from: shim.left, to: shim.right, fixed: true, name: Shim thickness}
  length: {size: 120 ±0.3, from: shaft.A, to: shaft.D, name: Shaft length}
  seat: {size: 20 ±0.15, from: shaft.A, to: shaft.B, name: Front seat length}
  collar: {size: 50 ±0.05, from: shaft.B, to: shaft.C, name: Collar width}
  front_d: {size: Ø25 k6, part: shaft, fixed: true, name: Front journal}
  rear_d: {size: Ø25 k6, part: shaft, fixed: true, name: Rear journal}
  seal_d: {size: Ø24 h9, part: shaft, fixed: true, name: Seal land}
  bearing_d: {size: Ø25 0/-0.01, part: front, fixed: true, name: Bore of the front bearing}
  journal_runout: {size: 0..0.015, direction: radial, from: shaft.journal1, to: shaft.journal2, name: Runout of the journals}
  seal_runout: {size: 0..0.05, direction: radial, from: shaft.journal2, to: shaft.seal, name: Runout of the seal land}
joints:
  front_seat: {from: housing.left, to: front.left}
  front_shoulder: {from: front.right, to: shaft.B}
  rear_shoulder: {from: shaft.C, to: rear.left}
  shim_seat: {from: rear.right, to: shim.left}
requirements:
  end_play:
    name: End play
    from: shim.right
    to: housing.right
    limits: 0.05..0.2
    limits_in: {cold: 0.005..0.2, hot: 0.05..0.25}
    shims: {link: shim, sizes: [1.7, 1.8, 1.9, 2, 2.1, 2.2, 2.3], accuracy: 0.02}
  interference: {name: Interference of the front bearing, formula: front_d - bearing_d, limits: 0.002..0.025, limits_in: {cold: 0.002..0.03, hot: 0..0.025}}
processes:
  lengths:
    part: shaft
    setup_errors: {20: 0.04}
    blank:
      Z1: {from: A, to: D, tolerance: 1.6}
      Z2: {from: A, to: B, tolerance: 1.2}
      Z3: {from: C, to: D, tolerance: 1.2}
    cuts:
      S1: {op: 10, step: 1, name: face, surface: A, datum: D, tolerance: 0.4, min_stock: 1}
      S2: {op: 10, step: 2, name: turn, surface: B, datum: A, tolerance: 0.1, min_stock: 1, pass_depth: 2}
      S3: {op: 20, step: 1, name: face, surface: D, datum: B, tolerance: 0.2, min_stock: 1}
      S4: {op: 20, step: 2, name: turn, surface: C, datum: B, tolerance: 0.08, min_stock: 1, pass_depth: 2, datums: [A, B, D]}
      H1: {op: 30, name: carburise, surface: B, layer: 0.9..1.1, remains: 0.5..1.1}
      H2: {op: 30, name: carburise, surface: C, layer: 0.9..1.1, remains: 0.4..1.1, distortion: 0.04}
      S5: {op: 40, name: grind, surface: B, datum: A, tolerance: 0.06, min_stock: 0.1, max_stock: 0.3}
      S6: {op: 50, step: 1, name: grind, surface: C, datum: B, min_stock: 0.1, max_stock: 0.5, datums: [A, B],
        errors: {locating: 0.01, setting: 0.015, wear: 0.01, heat: 0.005}}
      P1: {op: 60, name: chrome, surface: D, coat: 0.02..0.03}
  diameters:
    part: shaft
    direction: radial
    setup_errors: {20: 0.03, 50: 0.005}
    diameter_tolerances: {journal1: 1, journal2: 1, seal: 1}
    blank:
      Z1: {from: journal1, to: journal2, tolerance: 0.3}
      Z2: {from: journal2, to: seal, tolerance: 0.2}
      Z3: {from: journal1, to: centres, tolerance: 0.15}
    cuts:
      R1: {op: 20, step: 3, name: turn, surface: journal1, datum: centres, tolerance: 0.01, diameter_tolerance: IT10, min_stock: 0.8}
      R2: {op: 20, step: 4, name: turn, surface: journal2, datum: centres, tolerance: 0.01, diameter_tolerance: IT10, min_stock: 0.8}
      R3: {op: 20, step: 5, name: turn, surface: seal, datum: centres, tolerance: 0.01, diameter_tolerance: IT10, min_stock: 0.8}
      H1: {op: 30, name: carburise, surface: journal1, layer: 0.9..1.1, remains: 0.5..1.1, distortion: 0.04}
      H2: {op: 30, name: carburise, surface: journal2, layer: 0.9..1.1, remains: 0.5..1.1, distortion: 0.04}
      R4: {op: 50, step: 2, name: grind, surface: journal1, datum: centres, tolerance: 0.004, min_stock: 0.1, max_stock: 0.3}
      R5: {op: 50, step: 3, name: grind, surface: journal2, datum: centres, tolerance: 0.004, min_stock: 0.1, max_stock: 0.3}
      R6: {op: 50, step: 4, name: grind, surface: seal, datum: centres, tolerance: 0.004, min_stock: 0.1}
      P1: {op: 60, name: chrome, surface: seal, coat: 0.02..0.03}
conditions:
  cold: {name: A start in winter, temperature: -25}
  hot: {name: Full load in summer, temperature: {housing: 80, shaft: 95, front: 90, rear: 90, shim: 80}}
