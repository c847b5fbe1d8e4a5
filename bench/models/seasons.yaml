# Seasons, and loads that act only with or without each other. Synthetic.
period: 100 years
step: 2 h
loads:
  D: { process: permanent, intensity: { dist: normal, mean: 1, cov: 0.05 } }
  L: { process: pulse, duration: 2 h, rate: 2/day, intensity: { dist: gumbel, mean: 0.4, cov: 0.25 } }
  TH:
    process: pulse
    duration: 1 day
    intensity: { dist: normal, mean: 0, sd: 0.15 }
    intensityByMonth:
      Dec-Feb: { dist: normal, mean: -0.4, sd: 0.15 }
      Jun-Aug: { dist: normal, mean: 0.4, sd: 0.15 }
  TF: { process: pulse, duration: 6 h, probability: 0.4, notWith: SW, intensity: { dist: gamma, mean: 0.25, cov: 0.5 } }
  SW: { process: renewal, duration: 5 days, probability: 0.3, months: Dec-Mar, intensity: { dist: exponential, mean: 0.18 } }
  W: { process: renewal, duration: 6 h, rate: 20/year, months: Jul-Oct, reversible: true, intensity: { dist: lognormal, mean: 0.2, cov: 0.6 } }
  WL: { process: pulse, duration: 2 h, rate: 50/year, onlyWith: L, notWith: W, reversible: true, intensity: { dist: gumbel, mean: 0.3, cov: 0.3 } }
effects: seasons.csv
