tolchain: 1
name: Gearbox cover, bolted and dowelled
note: A shaft runs in one bearing in the housing and one in the cover. Two dowels locate the cover, and six screws hold it.

dimensions:
  dowel_d: {size: 8 m6, name: Dowel}
  dowel_hole_d: {size: 8.06..8.08, name: Hole for a dowel}
  thread_d: {size: 8 ±0, name: M8 thread}
  screw_d: {size: 7.76..7.97, name: M8 screw}
  screw_hole_d: {size: 9 H13, name: Hole for a screw}
  bore_d: {size: 52 H7, name: Bearing seat in the housing}
  seat_d: {size: 52 H7, name: Bearing seat in the cover}
  boss_d: {size: 66 ±0.3, name: Boss around that seat}

parts:
  housing:
    name: Housing
    features:
      face: {plane: [180, 120], datum: A, controls: flatness 0.03}
      dowels: {pin: dowel_d, length: 8, at: [[-75, -45, 4], [75, 45, 4]], datum: B, controls: position Ø0.02 (M) | A}
      threads:
        hole: thread_d
        length: 14
        at: [[-75, 0, -7], [-40, 48, -7], [40, 48, -7], [75, 0, -7], [40, -48, -7], [-40, -48, -7]]
        controls: position Ø0.3 (P) 10 | A | B
      bore: {hole: bore_d, length: 15, at: [0, 0, -72.5], controls: [position Ø0.04 | A | B, perpendicularity Ø0.01 | A]}
      shoulder: {plane: Ø52, at: [0, 0, -80], controls: profile 0.1 | A}
  cover:
    name: Cover
    features:
      face: {plane: [180, 120], axis: -z, datum: A, controls: flatness 0.03}
      dowel_holes: {hole: dowel_hole_d, length: 10, at: [[-75, -45, 5], [75, 45, 5]], datum: B, controls: position Ø0.02 (M) | A}
      screw_holes:
        hole: screw_hole_d
        length: 10
        at: [[-75, 0, 5], [-40, 48, 5], [40, 48, 5], [75, 0, 5], [40, -48, 5], [-40, -48, 5]]
        controls: position Ø0.5 (M) | A | B
      seat: {hole: seat_d, length: 15, at: [0, 0, 17.5], datum: C, controls: position Ø0.04 | A | B}
      shoulder: {plane: Ø52, at: [0, 0, 25], axis: -z, controls: [profile 0.1 | A, runout 0.02 | C]}
      boss: {pin: boss_d, length: 15, at: [0, 0, 17.5], controls: position Ø1 (L) | A | C}

mates:
  joint: {from: housing.face, to: cover.face}
  dowelled: {from: housing.dowels, to: cover.dowel_holes}
  screwed: {from: housing.threads, to: cover.screw_holes, screw: screw_d}

requirements:
  goes_on: {name: The cover goes over its dowels and screws, assembles: cover}
  bearings_in_line: {name: Offset of the two bearing seats, offset: [housing.bore, cover.seat], limits: "<= 0.1", method: statistical}
  bearing_span: {name: Between the two shoulders, distance: [housing.shoulder, cover.shoulder], limits: 105 ±0.12}
  boss_wall: {name: Metal around the seat, wall: [cover.seat, cover.boss], limits: ">= 6"}
