tolchain: 1
name: Shared bearings
note: Two assemblies use this bearing. Open a proposal that widens its width to 15 0/-0.2, and see in the review which of them fails.
parts:
  bearing: {name: Ball bearing, number: "6205", revision: A}
dimensions:
  width: {size: 15 0/-0.12, from: bearing.left, to: bearing.right, name: Bearing width}
