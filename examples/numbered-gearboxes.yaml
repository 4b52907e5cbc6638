tolchain: 1
name: Gearboxes by serial number
note: Every housing, shaft and bearing is measured, and six units are built. The pieces H07, S07, F07 and R07 are ready for the bench, where their sizes decide the shim and the play when hot. The shafts S11 and S13 are out of their limits, and wait for a decision.
# All figures are invented for this example.
base_part: housing
parts:
  housing: {name: Housing, material: aluminium}
  shaft: {name: Shaft, material: steel}
  front: {name: Front bearing, material: bearing_steel}
  rear: {name: Rear bearing, material: bearing_steel}
  shim: {name: Shim, material: steel}
dimensions:
  bore: {size: 82 ±0.15, from: housing.left, to: housing.right, name: Depth of the housing}
  collar: {size: 50 ±0.05, from: shaft.front, to: shaft.rear, name: Collar width}
  journal: {size: Ø25 k6, part: shaft, name: Front journal}
  front_width: {size: 15 0/-0.12, from: front.left, to: front.right, fixed: true, name: Front bearing width}
  front_bore: {size: Ø25 0/-0.01, part: front, fixed: true, name: Bore of the front bearing}
  rear_width: {size: 15 0/-0.12, from: rear.left, to: rear.right, fixed: true, name: Rear bearing width}
  shim: {size: 2 0/-0.02, from: shim.left, to: shim.right, fixed: true, name: Shim thickness}
joints:
  front_seat: {from: housing.left, to: front.left}
  front_shoulder: {from: front.right, to: shaft.front}
  rear_shoulder: {from: shaft.rear, to: rear.left}
  shim_seat: {from: rear.right, to: shim.left}
requirements:
  end_play:
    name: End play
    from: shim.right
    to: housing.right
    limits: 0.05..0.25
    limits_in: {hot: 0.05..0.3}
    shims: {link: shim, sizes: [1.6, 1.7, 1.8, 1.9, 2, 2.1, 2.2, 2.3], accuracy: 0.02}
  interference: {name: Interference of the front bearing, formula: journal - front_bore, limits: 0.002..0.025, limits_in: {hot: 0..0.025}, method: statistical}
conditions:
  hot: {name: Full load in summer, temperature: {housing: 80, shaft: 95, front: 90, rear: 90, shim: 80}}
service:
  life_hours: 10000
  links:
    rubbing: {name: Wear of the rear bearing, dimension: rear_width, kind: wear, per_1000_hours: -0.002 ±0.0005}
measurements:
  housings:
    of: bore
    date: 2026-03-02
    accuracy: 0.004
    serials: [H01, H02, H03, H04, H05, H06, H07, H08, H09, H10, H11, H12, H13, H14]
    values: [81.953, 81.954, 82.027, 81.92, 81.994, 81.92, 82.044, 82.008, 82.054, 81.98, 82.016, 81.989, 81.97, 82.006]
  collars:
    of: collar
    date: 2026-03-03
    accuracy: 0.004
    serials: [S01, S02, S03, S04, S05, S06, S07, S08, S09, S10, S11, S12, S13, S14]
    values: [49.985, 49.996, 50.008, 50.001, 49.995, 50.024, 50.001, 49.993, 50.002, 49.994, 49.995, 49.996, 50.08, 50.0]
  journals:
    of: journal
    date: 2026-03-03
    accuracy: 0.001
    serials: [S01, S02, S03, S04, S05, S06, S07, S08, S09, S10, S11, S12, S13, S14]
    values: [25.0088, 25.0096, 25.0117, 25.0081, 25.0075, 25.0117, 25.0062, 25.0079, 25.0096, 25.0117, 25.018, 25.0053, 25.0096, 25.0077]
  front_widths:
    of: front_width
    date: 2026-03-04
    accuracy: 0.002
    serials: [F01, F02, F03, F04, F05, F06, F07, F08, F09, F10, F11, F12, F13, F14]
    values: [14.934, 14.947, 14.944, 14.945, 14.933, 14.961, 14.964, 14.941, 14.933, 14.952, 14.948, 14.923, 14.933, 14.957]
  front_bores:
    of: front_bore
    date: 2026-03-04
    accuracy: 0.001
    serials: [F01, F02, F03, F04, F05, F06, F07, F08, F09, F10, F11, F12, F13, F14]
    values: [24.9949, 24.9945, 24.9953, 24.9949, 24.995, 24.9921, 24.9976, 24.9953, 24.9937, 24.9965, 24.9955, 24.995, 24.9966, 24.998]
  rear_widths:
    of: rear_width
    date: 2026-03-04
    accuracy: 0.002
    serials: [R01, R02, R03, R04, R05, R06, R07, R08, R09, R10, R11, R12, R13, R14]
    values: [14.949, 14.965, 14.972, 14.924, 14.932, 14.952, 14.913, 14.936, 14.961, 14.957, 14.949, 14.91, 14.972, 14.949]
builds:
  b1: {name: GB-1001, date: 2026-03-09, serials: [housing.H01, shaft.S01, front.F01, rear.R01], closed: {shim: 1.9}, measured: {end_play: 0.197}}
  b2: {name: GB-1002, date: 2026-03-09, serials: [housing.H02, shaft.S02, front.F02, rear.R02], closed: {shim: 1.9}, measured: {end_play: 0.157}}
  b3: {name: GB-1003, date: 2026-03-10, serials: [housing.H03, shaft.S03, front.F03, rear.R03], closed: {shim: 2}, measured: {end_play: 0.108}}
  b4: {name: GB-1004, date: 2026-03-10, serials: [housing.H04, shaft.S04, front.F04, rear.R04], closed: {shim: 1.9}, measured: {end_play: 0.156}}
  b5: {name: GB-1005, date: 2026-03-11, serials: [housing.H05, shaft.S05, front.F05, rear.R05], closed: {shim: 2}, measured: {end_play: 0.14}}
  b6: {name: GB-1006, date: 2026-03-11, serials: [housing.H06, shaft.S06, front.F06, rear.R06], closed: {shim: 1.8}, measured: {end_play: 0.199}}
