# Routes, rosters and the rest with default settings, for against_specialists.py. The measure is the
# mean gap to the best known value; for a colouring, whether the best known number of colours is met.
seeds: [5101, 5102, 5103]
groups:
  routes: {model: Routes, files: routing/X-*, seconds: 5, peer: with_pyvrp}
  time windows: {model: TimedRoutes, files: routing/*_10_*, seconds: 20, peer: with_pyvrp}
  rosters: {model: Roster, files: rosters/*, seconds: 10, peer: with_cp_sat}
  covers: {model: Cover, files: cover/*, seconds: 5}
  colourings: {model: EdgeColouring, files: colouring/*, seconds: 10}
  shops: {model: Schedule, files: "shops/mk[01][06].fjs", seconds: 5}
  whole covers: {model: WholeCover, files: cover/scpd1*, seconds: 3}
  medians: {model: Medians, files: pmedian/pmed30*, seconds: 5}
