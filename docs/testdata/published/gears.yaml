# A tooth with the profile shift x has the thickness m·(π/2 + 2·x·tan 20°).
tolchain: 1
name: Published gear pairs
dimensions:
  spur_centres: 56.5 ±0
  spur_pinion: 6.022681824 ±0   # x = 0.6
  spur_wheel: 5.498564686 ±0    # x = 0.36
  helical_centres: 125 ±0
  helical_pinion: 4.926600022 ±0   # x = 0.09809
  helical_wheel: 4.712388980 ±0    # x = 0
  fine_centres: 27.0159 ±0
  fine_pinion: 1.716384421 ±0   # x = 0.2
  fine_wheel: 1.498002280 ±0    # x = -0.1
  opened_centres: 27.5 ±0
requirements:
  spur:
    backlash: {module: 3, teeth: [12, 24], helix_angle: 0, centre_distance: spur_centres, thickness: [spur_pinion, spur_wheel], measured: normal}
  helical:
    backlash: {module: 3, teeth: [12, 60], helix_angle: 30, centre_distance: helical_centres, thickness: [helical_pinion, helical_wheel], measured: normal}
  fine:
    backlash: {module: 1, teeth: [17, 35], helix_angle: 15, centre_distance: fine_centres, thickness: [fine_pinion, fine_wheel], measured: normal}
  opened_normal:
    backlash: {module: 1, teeth: [17, 35], helix_angle: 15, centre_distance: opened_centres, thickness: [fine_pinion, fine_wheel], measured: normal}
  opened_arc:
    backlash: {module: 1, teeth: [17, 35], helix_angle: 15, centre_distance: opened_centres, thickness: [fine_pinion, fine_wheel], measured: circumferential}
  ratio: opened_normal / opened_arc
