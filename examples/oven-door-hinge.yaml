tolchain: 1
name: Oven door hinge
note: A hinge with inclined parts and pin clearances, whose chains run in two directions. With its first sizes it fails, as the door opens too far. A change of lever_bend to 68.3° ±0.5° makes it pass.
# The method is that of Grigoryev and Dakalo 2009. The sizes are invented for this example.
defaults: {method: statistical}
parts:
  body: {name: Hinge body}
  stop: {name: Stop}
  lever: {name: Lever}
dimensions:
  # The body is screwed to the oven. x points out of the oven, and y up.
  pivot_x: {size: 62 ±0.15, from: body.base, to: body.pivot, name: Pivot along x}
  pivot_y: {size: 14 ±0.1, from: body.base, to: body.pivot, direction: y, name: Pivot along y}
  seat_x: {size: 20 ±0.15, from: body.base, to: body.seat, name: Seat of the stop along x}
  seat_y: {size: 9 ±0.1, from: body.base, to: body.seat, direction: y, name: Seat of the stop along y}
  # The stop is a bent tab, pinned to the body.
  stop_arm: {size: 30 ±0.2, from: stop.hole, to: stop.tip, angle: stop_angle, name: Length of the stop}
  stop_angle: {size: 50° ±0.5°, name: Angle of the stop}
  # The lever turns on the pivot, and its heel comes to rest on the tip of the stop.
  heel: {size: 6.9 ±0.1, name: Offset of the heel from the lever's hole}
  lever_bend: {size: 66° ±0.5°, name: Angle between the heel and the door}
  pivot_hole: {size: Ø6 H11, name: Pivot hole}
  pivot_pin: {size: Ø6 d9, name: Pivot pin}
  seat_hole: {size: Ø4 H12, name: Hole of the stop}
  seat_pin: {size: Ø4 d9, name: Pin of the stop}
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
