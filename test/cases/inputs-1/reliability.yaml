name: Steel span of 40 m
description: >-
  The midspan moment of a 40 m girder designed by allowable stress, against its largest dead and live load in 50 years.
  Moments are multiples of the nominal dead-load moment.
variables:
  R: { dist: lognormal, mean: 1.2, cov: 0.15 }
  Q: { dist: lifetime, model: model.yaml, section: 40 m, method: wen }
define:
  impact: 20 / (50 + 40)
  Rn: 1.7 * (1 + 0.80 * (1 + impact))
limitState: Rn * R - Q
