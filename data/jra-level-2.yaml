# The Level 2 acceleration spectra of the Japanese Specifications for Highway Bridges (Japan Road Association, 2002),
# from two secondary sources that agree. They have not been checked against the standard itself.
#
# In gal at 5% damping, for a period T in seconds, a spectrum is the least of
#   max(rising x T^rise, least),   plateau,   falling / T^fall.
# Type I is a great subduction earthquake, and Type II a near one inland. Ground I is firm, and ground III soft.
# The envelopes are this project's: the shaking builds up for `rise` seconds, holds until `hold`, and dies away.
I:
  rise: 0.33333333
  fall: 1
  envelope: { rise: 5, hold: 30, duration: 60 }
  ground:
    I: { rising: 0, least: 700, plateau: 700, falling: 980 }
    II: { rising: 1505, least: 700, plateau: 850, falling: 1360 }
    III: { rising: 1511, least: 700, plateau: 1000, falling: 2000 }
II:
  rise: 0.66666667
  fall: 1.66666667
  envelope: { rise: 2, hold: 8, duration: 30 }
  ground:
    I: { rising: 4463, least: 0, plateau: 2000, falling: 1104 }
    II: { rising: 3224, least: 0, plateau: 1750, falling: 2371 }
    III: { rising: 2381, least: 0, plateau: 1500, falling: 2948 }
