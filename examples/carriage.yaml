tolchain: 1
name: Flap carriage, shaft into bush
note: Whether a shaft enters its bush, as a gap between two points and as a fit over the engaged length.
# After Khvashchevskaya 2022, section 4.3.2. The two diameters and the requirement "enters" are added for this example.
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
  bush_d: 14.009 ±0.009
  shaft_d: 13.9945 ±0.0055
frames:
  shaft_axis: {parent: origin, move: [t21, t1 + t22 + 6.99725, 0]}
  M1: {parent: shaft_axis, move: [0, t3, 12]}
  bush_axis:
    parent: origin
    move: [k11, k10 + k12 + k2, 0]
    zone: {type: perpendicularity, feature: axis, length: 24, tolerance: 0.02}
  N1: {parent: bush_axis, move: [0, k3, 12]}
requirements:
  shaft_point: {formula: y(M1)}
  bush_point: {formula: y(N1)}
  gap: {formula: y(N1) - y(M1), limits: ">= 0"}
  enters:
    frame: shaft_axis
    datum: bush_axis
    fit: {hole: bush_d, pin: shaft_d, length: 24}
    method: statistical
