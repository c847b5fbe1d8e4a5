# The nine single-column steel piers of Kitahara and Itoh, "Reliability estimation for seismic performance of steel
# bridge piers considering variation of structural properties", Tables 1 and 5. In kN, m and t.
# The paper prints alpha 2.45 for S3045, which is taken as a misprint of 5.45. It does not give P/Py; 0.15 is assumed.
name: Steel piers
description: Nine single-column steel piers under the JRA Level 2 motions for ground II.
hysteresis: trilinear
damping: 0.03
samples: 2000
seed: 1
motions:
  - { name: Type I, spectrum: jra-I-II }
  - { name: Type II, spectrum: jra-II-II }
piers:
  - { name: S3025, widthThickness: 0.30, slenderness: 0.25, yieldForce: 1565, yieldDisplacement: 0.0139, mass: 412,
      alpha: 5.45, beta: 0.10, degradingStiffness: -1460 }
  - { name: S3045, widthThickness: 0.30, slenderness: 0.45, yieldForce: 931, yieldDisplacement: 0.0443, mass: 253,
      alpha: 5.45, beta: 0.08, degradingStiffness: -350 }
  - { name: S3065, widthThickness: 0.30, slenderness: 0.65, yieldForce: 664, yieldDisplacement: 0.0930, mass: 188,
      alpha: 5.45, beta: 0.08, degradingStiffness: -140 }
  - { name: S4525, widthThickness: 0.45, slenderness: 0.25, yieldForce: 2276, yieldDisplacement: 0.0214, mass: 595,
      alpha: 3.54, beta: 0.10, degradingStiffness: -3140 }
  - { name: S4545, widthThickness: 0.45, slenderness: 0.45, yieldForce: 1356, yieldDisplacement: 0.0680, mass: 374,
      alpha: 3.54, beta: 0.08, degradingStiffness: -740 }
  - { name: S4565, widthThickness: 0.45, slenderness: 0.65, yieldForce: 966, yieldDisplacement: 0.1430, mass: 272,
      alpha: 3.54, beta: 0.08, degradingStiffness: -310 }
  - { name: S6025, widthThickness: 0.60, slenderness: 0.25, yieldForce: 2739, yieldDisplacement: 0.0265, mass: 736,
      alpha: 2.74, beta: 0.15, degradingStiffness: -5160 }
  - { name: S6045, widthThickness: 0.60, slenderness: 0.45, yieldForce: 1632, yieldDisplacement: 0.0845, mass: 451,
      alpha: 2.74, beta: 0.15, degradingStiffness: -1230 }
  - { name: S6065, widthThickness: 0.60, slenderness: 0.65, yieldForce: 1164, yieldDisplacement: 0.1780, mass: 329,
      alpha: 2.74, beta: 0.15, degradingStiffness: -510 }
