tolchain: 1
name: Oven door hinge
note: Chains found in two directions, with inclined parts and pin clearances. The door opens too far, and one nominal mends it.
# The method is that of Grigoryev and Dakalo 2009. The sizes are invented for this example.
defaults: {method: statistical}
dimensions:
  # The body is screwed to the oven. x points out of the oven, and y up.
  pivot_x: {size: 62 ±0.15, from: body.base, to: body.pivot}
  pivot_y: {size: 14 ±0.1, from: body.base, to: body.pivot, direction: y}
  seat_x: {size: 20 ±0.15, from: body.base, to: body.seat}
  seat_y: {size: 9 ±0.1, from: body.base, to: body.seat, direction: y}
  # The stop is a bent tab, pinned to the body.
  stop_arm: {size: 30 ±0.2, from: stop.hole, to: stop.tip, angle: stop_angle}
  stop_angle: 50° ±0.5°
  # The lever turns on the pivot, and its heel comes to rest on the tip of the stop.
  heel: {size: 6.9 ±0.1, name: Offset of the heel from the lever's hole}
  lever_bend: {size: 66° ±0.5°, name: Angle between the heel and the door}
  pivot_hole: Ø6 H11
  pivot_pin: Ø6 d9
  seat_hole: Ø4 H12
  seat_pin: Ø4 d9
joints:
  pivot: {from: body.pivot, to: lever.hole, hole: pivot_hole, pin: pivot_pin, pushed: -90°}
  seat: {from: body.seat, to: stop.hole, hole: seat_hole, pin: seat_pin}
requirements:
  reach: {from: stop.tip, to: lever.hole, name: "Stop to pivot, along x"}
  rise: {from: lever.hole, to: stop.tip, direction: y, limits: 18 ±1, name: "Pivot to stop, along y"}
  opening:
    name: Opening angle of the door
    formula: 180° - lever_bend - atan2(rise, reach) + asin(heel / hypot(rise, reach))
    limits: 87° ±2°
