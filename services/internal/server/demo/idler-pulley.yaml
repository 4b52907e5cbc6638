tolchain: 1
name: Idler pulley
note: The bearing comes from the library, at a pinned revision.
base_part: pulley
parts:
  pulley: {name: Pulley}
  ring: {name: Retaining ring}
dimensions:
  groove: {size: 16.7 ±0.06, from: pulley.shoulder, to: pulley.groove, name: Shoulder to the far side of the groove}
  ring_width: {size: 1.5 0/-0.06, from: ring.left, to: ring.right, name: Ring thickness}
joints:
  seat: {from: pulley.shoulder, to: bearing.left}
  ring_seat: {from: ring.right, to: pulley.groove}
requirements:
  play: {name: Axial play of the bearing, from: bearing.right, to: ring.left, limits: 0.05..0.6, method: worst_case}
