# Khvashchevskaya 2022, section 4.3.2, tables 4.5 and 4.6.
tolchain: 1
name: Flap carriage, shaft into bush
dimensions:
  t1: 44.50275 ±0.00275
  t21: 0 ±0.0145
  t22: 0 ±0.0145
  t3: 6.99725 ±0.00275
  k10: 44.50275 ±0.00525
  k11: 0 ±0.015
  k12: 0 ±0.015
  k2: 7.0045 ±0.00275
  k3: 7.0045 ±0.00083
frames:
  shaft_axis: {parent: origin, move: [t21, t1 + t22 + 6.99725, 0]}
  M1: {parent: shaft_axis, move: [0, t3, 12]}
  bush_axis:
    parent: origin
    move: [k11, k10 + k12 + k2, 0]
    zone: {type: perpendicularity, feature: axis, length: 24, tolerance: 0.02}
  N1: {parent: bush_axis, move: [0, k3, 12]}
requirements:
  shaft_point: y(M1)
  bush_point: y(N1)
  gap: y(N1) - y(M1)
  shaft_error: offset(M1)
  bush_error: offset(N1)
