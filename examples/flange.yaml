tolchain: 1
name: Flange
note: One part with a radial, an angular and an axial plan, and measured batches. Eccentricity and skew add to the least stock.
# The diameters Ø180 and Ø104, their stocks and their eccentricities are those of Belyaev and Ilyasevich. All other
# figures, the measurements included, are invented for this example.
parts:
  flange:
    name: Flange
    faces: {rim: outside, hub: outside, bore: bore, back: left, shoulder: right, front: right}
    diameters: {rim: rim_d, hub: hub_d, bore: bore_d}
    extents: {back: 180, shoulder: 180, front: 130}
dimensions:
  rim_d: {size: Ø180 -1, name: Rim diameter}
  hub_d: {size: Ø130 h9, name: Hub diameter}
  bore_d: {size: Ø104 +0.87, name: Bore diameter}
  housing_d: {size: Ø130 E9, name: Bore of the housing}
  rim_runout: {size: 0..0.25, direction: radial, from: flange.hub, to: flange.rim, name: Runout of the rim}
  bore_runout: {size: 0..0.25, direction: radial, from: flange.hub, to: flange.bore, name: Runout of the bore}
  length: {size: 32 -0.39, from: flange.back, to: flange.front, name: Overall length}
  web: {size: 14 -0.27, from: flange.back, to: flange.shoulder, name: Web thickness}
  shoulder_lean: {size: 0.1/100, direction: about_y, from: flange.back, to: flange.shoulder, name: Lean of the shoulder}
  front_lean: {size: 0.1/100, direction: about_y, from: flange.back, to: flange.front, name: Lean of the front face}
requirements:
  clearance: {name: Clearance of the hub in the housing, formula: housing_d - hub_d, limits: 0.11..0.26, method: statistical}
  spigot: {name: Length of the spigot, from: flange.shoulder, to: flange.front, limits: 17.6..18.3}
processes:
  turning:
    part: flange
    direction: radial
    diameter_tolerances: {rim: 1, hub: 1, bore: 0.87}
    blank:
      Z1: {from: rim, to: hub, tolerance: 0.4}
      Z2: {from: rim, to: bore, tolerance: 0.7975}
    cuts:
      R1: {op: 10, step: 2, name: turn, surface: rim, datum: rim, tolerance: 0.06, min_stock: 0.55}
      R2: {op: 20, step: 3, name: rough turn, surface: hub, datum: rim, tolerance: 0.06, method: rough_turning, min_stock: 0.55, form_error: 0.024}
      R3: {op: 20, step: 4, name: bore, surface: bore, datum: rim, tolerance: 0.06, min_stock: 0.55}
      R4: {op: 30, name: finish turn, surface: hub, datum: rim, tolerance: 0.06, method: finish_turning, min_stock: 0.2,
        op_name: Finish turning, machine: CNC lathe, fixture: Soft jaws, tool: Finishing insert, gauge: Micrometer 125–150}
  tilts:
    part: flange
    direction: about_y
    blank:
      b1: {from: front, to: back, tolerance: 0.3/100}
      b2: {from: front, to: shoulder, tolerance: 0.3/100}
    cuts:
      g1: {op: 10, step: 1, surface: back, datum: front, tolerance: 0.1/100}
      g2: {op: 20, step: 1, surface: front, datum: back, tolerance: 0.05/100}
      g3: {op: 20, step: 2, surface: shoulder, datum: back, tolerance: 0.05/100}
  facing:
    part: flange
    form_errors: {front: 0.15}
    blank:
      Z1: {from: back, to: front, method: die_casting}
      Z2: {from: shoulder, to: front, method: die_casting}
    cuts:
      S1: {op: 10, step: 1, name: face, surface: back, datum: front, method: rough_turning, min_stock: 0.5,
        op_name: "Turning, first side", machine: Centre lathe, fixture: Three-jaw chuck, tool: Facing tool, gauge: Caliper}
      S2: {op: 20, step: 1, name: face, surface: front, datum: back, method: rough_turning, min_stock: 0.5,
        op_name: "Turning, second side", machine: Centre lathe, fixture: Three-jaw chuck with a stop, tool: Facing tool, gauge: Caliper}
      S3: {op: 20, step: 2, name: turn, surface: shoulder, datum: back, method: rough_turning, min_stock: 0.5}
measurements:
  first_lot: {of: turning.R4, date: 2026-03-02, count: 50, mean: 129.948, deviation: 0.008}
  second_lot: {of: turning.R4, date: 2026-03-09, count: 50, mean: 129.951, deviation: 0.009}
  third_lot: {of: turning.R4, date: 2026-03-16, values: [129.951, 129.962, 129.958, 129.947, 129.966, 129.955, 129.96, 129.953]}
