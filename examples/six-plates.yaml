tolchain: 1
name: Six plates
note: A spatial chain. Each plate may lean within its parallelism, so the top of the stack drifts and tilts.
# After Khvashchevskaya 2022, section 4.2. The parallelism of the whole stack is added for this example.
dimensions:
  h1: {size: 34.5 +0.01/0, name: Plate 1}
  h2: {size: 34.5 +0.01/0, name: Plate 2}
  h3: {size: 34.5 +0.01/0, name: Plate 3}
  h4: {size: 34.5 +0.01/0, name: Plate 4}
  h5: {size: 34.5 +0.01/0, name: Plate 5}
  h6: {size: 34.5 +0.01/0, name: Plate 6}
frames:
  top1:
    parent: origin
    move: [0, 0, h1]
    zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.01}
  top2:
    parent: top1
    move: [0, 0, h2]
    zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.01}
  top3:
    parent: top2
    move: [0, 0, h3]
    zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.01}
  top4:
    parent: top3
    move: [0, 0, h4]
    zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.01}
  top5:
    parent: top4
    move: [0, 0, h5]
    zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.01}
  top6:
    parent: top5
    move: [0, 0, h6]
    zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.01}
    at: [0, 0, 207]
requirements:
  height: {name: Height of the stack, formula: z(top6), limits: 207 +0.05/0, method: statistical}
  drift_x: {name: Drift of the top along x, formula: x(top6)}
  drift_y: {name: Drift of the top along y, formula: y(top6)}
  miss: {name: Offset of the top, formula: offset(top6)}
  lean: {name: Tilt of the top, formula: tilt(top6)}
  parallel:
    name: Parallelism of the top
    frame: top6
    zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.028}
    method: statistical
