# Khvashchevskaya 2022, tables 3.2 and 3.3. The tables vary r. Table 3.3 has its limits at four standard deviations.
tolchain: 1
name: Two correlated characteristics
defaults: {method: statistical, sigma_level: 3}
dimensions: {u1: 0 ±0.3, u2: 0 ±0.3}
correlations:
  same_fixture: {between: [u1, u2], r: 0}
requirements:
  first: {formula: u1, limits: 0 ±0.3}
  second: {formula: u2, limits: 0 ±0.3}
