# Wikipedia, "Engineering fit".
tolchain: 1
name: A clearance fit
dimensions: {hole: Ø50 H8, shaft: Ø50 f7}
requirements:
  play: {clearance: {hole: hole, shaft: shaft}}
