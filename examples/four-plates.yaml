tolchain: 1
name: Four plates
note: One stack, judged in two ways. It passes statistically, and fails in the worst case, where all four plates are at their limits at once. A change of h1 to 15 ±0.002 makes it pass both ways.
# After Khvashchevskaya 2022, section 1.5.
dimensions:
  h1: {size: 15 ±0.009, name: Plate 1}
  h2: {size: 15 ±0.009, name: Plate 2}
  h3: {size: 15 ±0.009, name: Plate 3}
  h4: {size: 15 ±0.009, name: Plate 4}
requirements:
  height: {name: Stack height, formula: h1 + h2 + h3 + h4, limits: 60 ±0.03, method: worst_case}
  height_statistical: {name: Stack height by statistics, formula: h1 + h2 + h3 + h4, limits: 60 ±0.03, method: statistical}
