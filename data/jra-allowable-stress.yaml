# Copy this file and edit it as you need: fractile check MODEL --table my-table.yaml
name: JRA allowable stress
note: >-
  The load combinations of the Japanese Specifications for Highway Bridges before 2017, for steel members, as the NILIM
  report on load factor calibration lists them in its table 3.2.1. Each is divided by its increase in allowable stress.
  The principal loads are taken to be D, L, SW and TF; braking and erection are left out. The safety factor within the
  allowable stress belongs to the resistance and is not here. Nothing has been checked against the standard itself.

# The symbols are those of jra-2017.yaml.
aliases: { SD: D, W: WS }

combinations:
  - { name: principal, factors: { D: 1, L: 1, SW: 1, TF: 1 } }
  - { name: with temperature, increase: 1.15, factors: { D: 1, L: 1, SW: 1, TF: 1, TH: 1 } }
  - { name: with wind, increase: 1.25, factors: { D: 1, L: 1, SW: 1, TF: 1, WS: 1, WL: 1 } }
  - { name: with temperature and wind, increase: 1.35, factors: { D: 1, L: 1, SW: 1, TF: 1, TH: 1, WS: 1, WL: 1 } }
  - { name: with collision, increase: 1.70, factors: { D: 1, L: 1, SW: 1, TF: 1, CO: 1 } }
  - { name: earthquake, increase: 1.50, factors: { D: 1, SW: 1, TF: 1, EQ: 1 } }
  - { name: wind alone, increase: 1.20, factors: { D: 0, WS: 1 } }
  - { name: earthquake and temperature, increase: 1.70, factors: { D: 1, SW: 1, TF: 1, TH: 1, EQ: 1 } }
