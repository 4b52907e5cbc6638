tolchain: 1
name: Four plates
note: One stack, judged in two ways. It fails in the worst case, and passes statistically.
# After Khvashchevskaya 2022, section 1.5.
dimensions:
  h1: 15 ±0.009
  h2: 15 ±0.009
  h3: 15 ±0.009
  h4: 15 ±0.009
requirements:
  height: {formula: h1 + h2 + h3 + h4, limits: 60 ±0.03, method: worst_case}
  height_statistical: {formula: h1 + h2 + h3 + h4, limits: 60 ±0.03, method: statistical}
