tolchain: 1
name: Flap carriage, shaft into bush
note: Whether a shaft enters its bush, as a gap between two points and as a fit over the engaged length. With the published sizes it fails, as the two axes stray further than the clearance allows. A thinner shaft passes, which takes a change of shaft_d to 13.89 ±0.0055 and of its radius t3 to 6.945 ±0.00275.
# After Khvashchevskaya 2022, section 4.3.2. The two diameters and the requirement "enters" are added for this example.
dimensions:
  t1: {size: 44.50275 ±0.00275, name: Height of the shaft}
  t21: {size: 0 ±0.0145, name: Shaft position across}
  t22: {size: 0 ±0.0145, name: Shaft position in height}
  t3: {size: 6.99725 ±0.00275, name: Radius of the shaft}
  k10: {size: 44.50275 ±0.00525, name: Height of the bush}
  k11: {size: 0 ±0.015, name: Bush position across}
  k12: {size: 0 ±0.015, name: Bush position in height}
  k2: {size: 7.0045 ±0.00275, name: Bush axis above its lowest line}
  k3: {size: 7.0045 ±0.00083, name: Radius of the bush}
  bush_d: {size: 14.009 ±0.009, name: Bore of the bush}
  shaft_d: {size: 13.9945 ±0.0055, name: Diameter of the shaft}
frames:
  shaft_axis: {parent: origin, move: [t21, t1 + t22 + 6.99725, 0]}
  M1: {parent: shaft_axis, move: [0, t3, 12]}
  bush_axis:
    parent: origin
    move: [k11, k10 + k12 + k2, 0]
    zone: {type: perpendicularity, feature: axis, length: 24, tolerance: 0.02}
  N1: {parent: bush_axis, move: [0, k3, 12]}
requirements:
  shaft_point: {name: Top of the shaft, formula: y(M1)}
  bush_point: {name: Top of the bore, formula: y(N1)}
  gap: {name: Gap above the shaft, formula: y(N1) - y(M1), limits: ">= 0"}
  enters:
    name: The shaft enters the bush
    frame: shaft_axis
    datum: bush_axis
    fit: {hole: bush_d, pin: shaft_d, length: 24}
    method: statistical
