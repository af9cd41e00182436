# A part that is widest on a cone and ends in a point, with two cross holes at one place.
razmer: 1
part:
  profile: [[0, 0], [0, 20], [40, 20], [40, 26], [70, 32], [86, 0]]
  general_tolerance: IT14
  features:
    H1: {kind: cross-hole, on: D1, z: [14, 22], diameter: 8}
    H2: {kind: cross-hole, on: D1, z: [20, 26], diameter: 6}
blank: bar
operations:
  - machine: lathe
    setup: {fixture: three-jaw-chuck, face: F1}
    steps:
      - {cut: C2, from: F1, method: finish-turning}
      - {cut: C1, method: finish-turning}
  - machine: lathe
    setup: {fixture: collet, face: C2, cylinder: C1}
    steps:
      - {cut: F1, from: C2, method: finish-turning}
      - {cut: D1, method: finish-turning}
      - {cut: F2, from: F1, method: finish-turning}
  - machine: drilling-machine
    setup: {fixture: v-block, face: F1, cylinder: D1}
    steps:
      - {cut: H1, from: F1, method: drilling}
      - {cut: H2, from: F1, method: drilling}
