# Plastic collapse of a portal frame in one mechanism: problem RP8 of the TNO reliability problem repository.
# The failure probability is 7.898e-4.
name: Portal frame
variables:
  M1: { dist: lognormal, mean: 120, sd: 12 } # plastic moments at the four hinges
  M2: { dist: lognormal, mean: 120, sd: 12 }
  M3: { dist: lognormal, mean: 120, sd: 12 }
  M4: { dist: lognormal, mean: 120, sd: 12 }
  H: { dist: lognormal, mean: 50, sd: 10 } # horizontal load
  V: { dist: lognormal, mean: 40, sd: 8 } # vertical load
limitState: M1 + 2 * M2 + 2 * M3 + M4 - 5 * H - 5 * V
