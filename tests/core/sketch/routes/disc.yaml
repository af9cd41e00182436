# A thin plated disc with a stepped bore, a hole circle, and stock held on both kinds of surface.
razmer: 1
part:
  profile: [[0, 60], [0, 320], [4, 320], [4, 110], [9, 110], [10, 108], [10, 80], [7, 80], [7, 60]]
  general_tolerance: IT14
  diameters: {B1: {size: 60H9, ra: 1.6}}
  features:
    H1: {kind: hole-circle, on: F1, z: [0, 4], count: 6, diameter: 11, circle: 270}
blank: bar
operations:
  - machine: cnc-lathe
    setup: {fixture: pneumatic-chuck, face: F1, cylinder: D1}
    steps:
      - {cut: F4, from: F1, method: finish-turning}
      - {cut: D2, method: finish-turning}
      - {cut: F2, from: F4, method: finish-turning}
      - {cut: B1, method: drilling}
      - {cut: B1, method: finish-boring}
      - {cut: B2, method: finish-boring}
      - {cut: F3, from: F4, method: finish-turning}
      - {cut: C1}
  - machine: cnc-lathe
    setup: {fixture: three-jaw-chuck, face: F4, cylinder: B2}
    steps:
      - {cut: F1, from: F4, method: finish-turning}
      - {cut: D1, method: finish-turning}
  - machine: drilling-machine
    setup: {fixture: mandrel, face: F1, cylinder: B1}
    steps:
      - {cut: H1, method: drilling}
  - machine: internal-grinder
    setup: {fixture: magnetic-table, face: F4}
    steps:
      - {cut: F1, remove: 0.2±0.05, method: finish-grinding}
      - {cut: D1, remove: 0.3±0.05, method: finish-grinding}
  - steps:
      - {coat: [D1, F1], size: 0.02±0.005}
