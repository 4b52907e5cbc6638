tolchain: 1
name: Six plates
note: A spatial chain. Each plate may lean within its parallelism, so the top of the stack drifts and tilts.
# After Khvashchevskaya 2022, section 4.2. The parallelism of the whole stack is added for this example.
dimensions:
  h1: 34.5 +0.01/0
  h2: 34.5 +0.01/0
  h3: 34.5 +0.01/0
  h4: 34.5 +0.01/0
  h5: 34.5 +0.01/0
  h6: 34.5 +0.01/0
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
  height: {formula: z(top6), limits: 207 +0.05/0}
  drift_x: {formula: x(top6)}
  drift_y: {formula: y(top6)}
  miss: {formula: offset(top6)}
  lean: {formula: tilt(top6)}
  parallel:
    frame: top6
    zone: {type: parallelism, feature: plane, size: [50, 40], tolerance: 0.028}
    method: statistical
