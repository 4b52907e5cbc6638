tolchain: 1
name: Gearbox input shaft
note: The input shaft of a gearbox between two ball bearings, with its process plan. The end play as made depends on the datum of the grinding cut S5. It holds from face B, and would fail from face A.
base_part: housing
subassemblies:
  rotor: {name: Shaft with its bearings, base_part: shaft, parts: [front, rear]}
parts:
  shaft:
    name: Input shaft
    faces: {A: left, B: left, C: right, D: right}
  housing: {name: Housing}
  front: {name: Front bearing}
  rear: {name: Rear bearing}
dimensions:
  bore: {size: 80.3 ±0.1, from: housing.left, to: housing.right, cost: {b: 0.9, k: 0.8}, range: [0.05, 0.4], name: Depth of the housing}
  bearing1: {size: 15 0/-0.12, from: front.left, to: front.right, fixed: true, name: Front bearing width}
  bearing2: {size: 15 0/-0.12, from: rear.left, to: rear.right, fixed: true, name: Rear bearing width}
  length: {size: 100 ±0.2, from: shaft.A, to: shaft.D, fixed: true, name: Shaft length}
  seat: {size: 20 ±0.1, from: shaft.A, to: shaft.B, fixed: true, name: Front seat length}
  collar: {size: 50 ±0.05, from: shaft.B, to: shaft.C, cost: {b: 0.05, k: 0.8}, range: [0.03, 0.3], name: Collar width}
joints:
  front_seat: {from: housing.left, to: front.left}
  front_shoulder: {from: front.right, to: shaft.B}
  rear_shoulder: {from: shaft.C, to: rear.left}
requirements:
  end_play: {name: End play, from: rear.right, to: housing.right, limits: 0.26..0.58, method: statistical}
processes:
  route:
    part: shaft
    blank:
      Z1: {from: A, to: D, tolerance: 1.6}
      Z2: {from: A, to: B, tolerance: 1.2}
      Z3: {from: C, to: D, tolerance: 1.2}
    cuts:
      S1: {op: 10, step: 1, name: face, surface: D, datum: A, tolerance: 0.4, min_stock: 1.0}
      S2: {op: 10, step: 2, name: turn, surface: C, datum: D, tolerance: 0.25, min_stock: 1.0, datums: [A, D]}
      S3: {op: 20, step: 1, name: face, surface: A, datum: D, tolerance: 0.2, min_stock: 1.0}
      S4: {op: 20, step: 2, name: turn, surface: B, datum: A, tolerance: 0.2, min_stock: 1.0, datums: [A, C, D]}
      S5: {op: 30, step: 1, name: grind, surface: C, datum: B, tolerance: 0.08, min_stock: 0.2, datums: [A, B, D],
        cost: {b: 0.3, k: 0.9}, range: [0.02, 0.2]}
# The costs and the rates of wear are invented for this example. For one allocation across design, process and life:
#   tolchain allocate examples/gearbox.yaml --vary dimensions,operations,wear
service:
  life_hours: 10000
  links:
    front_wear: {dimension: bearing1, kind: wear, per_1000_hours: -0.0008 ±0.0003, cost: {b: 0.004, k: 0.8}, range: [0.0003, 0.005]}
    rear_wear: {dimension: bearing2, kind: wear, per_1000_hours: -0.0005 ±0.0002, cost: {b: 0.002, k: 0.8}, range: [0.0003, 0.005]}
