# A short solid part with a slot, a socket, an inside thread, teeth and a feature with no place.
razmer: 1
part:
  profile: [[0, 0], [0, 48], [14, 48], [14, 24], [50, 24], [50, 10], [34, 10], [34, 0]]
  general_tolerance: IT14
  features:
    SK1: {kind: socket, on: F1, z: [0, 8], width: 14}
    SL1: {kind: slot, on: F4, z: [46, 50], width: 3}
    T1: {kind: thread, on: B1, z: [38, 50], diameter: 12, pitch: 1.75}
    G1: {kind: teeth, on: D1, z: [0, 14], count: 22, diameter: 48, circle: 39}
    X1: {kind: other, on: D2, z: [18, 28], text: Knurl 0.8}
    H1: {kind: cross-hole, diameter: 2}
blank: bar
operations:
  - machine: cnc-lathe
    setup: {fixture: collet, face: F1}
    steps:
      - {cut: F4, from: F1, method: finish-turning}
      - {cut: D2, method: finish-turning}
      - {cut: F2, from: F4, method: finish-turning}
      - {cut: B1, method: drilling}
      - {cut: F3, from: F4, method: drilling}
      - {cut: T1, method: threading}
      - {cut: X1, method: finish-turning}
  - machine: cnc-lathe
    setup: {fixture: three-jaw-chuck, face: F2, cylinder: D2}
    steps:
      - {cut: F1, from: F4, method: finish-turning}
      - {cut: D1, method: finish-turning}
  - machine: milling-machine
    setup: {fixture: self-centring-vice, face: F2, cylinder: D2}
    steps:
      - {cut: SK1, method: slotting}
      - {cut: SL1, method: finish-milling}
      - {cut: H1, method: drilling}
  - machine: gear-cutting-machine
    setup: {fixture: collet, face: F2, cylinder: D2}
    steps:
      - {cut: G1, method: gear-cutting}
