# Copy this file and edit it as you need: fractile check MODEL --table my-table.yaml
name: JRA 2017
note: >-
  The combinations of the Japanese Specifications for Highway Bridges (Japan Road Association, 2017), from one secondary
  source. They have not been checked against the standard itself.

# D dead load, L live load, TH uniform temperature, TF temperature difference, SW snow, WS wind on the structure,
# WL wind on traffic, EQ earthquake, CO collision. A factor is a combination factor times the load's variability
# factor, which is 1 unless given here. Dead load keeps its factor where it relieves.
variabilityFactors: { D: 1.05, L: 1.25, WS: 1.25, WL: 1.25 }

# Other names that models use for these loads.
aliases: { SD: D, W: WS }

combinations:
  - { name: "1", combinationFactors: { D: 1, TF: 1 } }
  - { name: "2", combinationFactors: { D: 1, L: 1, TF: 1, SW: 1 } }
  - { name: "3", combinationFactors: { D: 1, TH: 1, TF: 1 } }
  - { name: "4", combinationFactors: { D: 1, TH: 0.75, TF: 1, WS: 0.75 } }
  - { name: "5", combinationFactors: { D: 1, L: 0.95, TH: 0.75, TF: 1, SW: 1 } }
  - { name: "6", combinationFactors: { D: 1, L: 0.95, TF: 1, WS: 0.5, WL: 0.5 } }
  - { name: "7", combinationFactors: { D: 1, L: 0.95, TH: 0.5, TF: 1, WS: 0.5, WL: 0.5 } }
  - { name: "8", combinationFactors: { D: 1, TF: 1, WS: 1 } }
  - { name: "9", combinationFactors: { D: 1, TH: 0.5, TF: 1, SW: 1, EQ: 0.5 } }
  - { name: "10", combinationFactors: { D: 1, TF: 1, EQ: 1 } }
  - { name: 11 (accidental), combinationFactors: { D: 1, EQ: 1 } }
  - { name: 12 (accidental), combinationFactors: { D: 1, CO: 1 } }
