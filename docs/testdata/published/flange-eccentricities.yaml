# Belyaev and Ilyasevich, table 1.1 and section 1.4. Each part has the axis shifts and the form errors of one printed sum.
# The paper does not print the rest of the plan, so the other figures are chosen here, and enter none of those sums.
tolchain: 1
name: Eccentricities of a flange
parts:
  first: {faces: {rim: outside, hub: outside}}
  second: {faces: {rim: outside, hub: outside}}
dimensions:
  runout: {size: 0..1.2, direction: radial, from: first.rim, to: first.hub}
  second_runout: {size: 0..1.2, direction: radial, from: second.rim, to: second.hub}
processes:
  runout:
    part: first
    direction: radial
    blank: {Z1: {from: rim, to: hub, tolerance: 0.4}}
    cuts:
      R1: {op: 10, surface: rim, datum: hub, tolerance: 0.06, form_error: 0.024}
      R2: {op: 20, surface: hub, datum: hub, tolerance: 0.06, form_error: 0.00096}
  stock:
    part: second
    direction: radial
    blank: {Z1: {from: rim, to: hub, tolerance: 0.4}}
    cuts:
      R1: {op: 10, surface: hub, datum: rim, tolerance: 0.2, form_error: 0.044}
      R2: {op: 20, surface: hub, datum: rim, tolerance: 0.2}
