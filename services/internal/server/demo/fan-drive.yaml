tolchain: 1
name: Fan drive
note: Both bearings come from the library, at a pinned revision.
base_part: housing
parts:
  housing: {name: Housing}
  shaft: {name: Fan shaft}
  front: {name: Front bearing}
  rear: {name: Rear bearing}
dimensions:
  bore: {size: 70.2 ±0.05, from: housing.left, to: housing.right, name: Depth of the housing}
  collar: {size: 40 ±0.03, from: shaft.left, to: shaft.right, name: Collar width}
joints:
  front_seat: {from: housing.left, to: front.left}
  front_shoulder: {from: front.right, to: shaft.left}
  rear_shoulder: {from: shaft.right, to: rear.left}
requirements:
  end_play: {name: End play, from: rear.right, to: housing.right, limits: 0.1..0.55, method: worst_case}
