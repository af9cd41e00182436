# A long solid part with a thread, a groove, a taper, flats, a cross hole and a blind bore.
razmer: 1
part:
  profile: [[0, 0], [0, 17], [1.5, 20], [27, 20], [27, 17], [30, 17], [30, 25], [300, 25],
            [300, 40], [304, 40], [304, 30], [520, 30], [600, 24], [600, 12], [575, 12], [575, 0]]
  general_tolerance: IT14
  diameters: {D3: {size: 25f7, ra: 0.8}}
  layers: {L1: {on: D3, depth: 0.7..1.3}}
  features:
    T1: {kind: thread, on: D1, z: [0, 27], diameter: 20, pitch: 1.5, text: M20×1.5-6g}
    FL1: {kind: flat, on: D5, z: [330, 370], count: 2, width: 27}
    FL2: {kind: flat, on: D5, z: [440, 480], depth: 3}
    H1: {kind: cross-hole, on: D3, z: [97, 103], diameter: 6}
blank: bar
operations:
  - machine: lathe
    setup: {fixture: three-jaw-chuck, face: F7, cylinder: D4}
    steps:
      - {cut: F1, from: F7, method: finish-turning}
      - {centre: F1}
  - machine: cnc-lathe
    setup: {fixture: chuck-and-centre, face: F7, cylinder: D4}
    steps:
      - {cut: D4, method: finish-turning}
      - {cut: D3, method: rough-turning}
      - {cut: D3, method: finish-turning}
      - {cut: F4, from: F1, method: finish-turning}
      - {cut: D1, method: finish-turning}
      - {cut: F3, from: F1, method: finish-turning}
      - {cut: D2, method: grooving}
      - {cut: F2, from: F3, method: grooving}
      - {cut: C1}
      - {cut: T1, method: threading}
  - machine: cnc-lathe
    setup: {fixture: collet, face: F4, cylinder: D3}
    steps:
      - {cut: F7, from: F1, method: finish-turning}
      - {cut: D5, method: finish-turning}
      - {cut: F5, from: F4, method: finish-turning}
      - {cut: C2, method: finish-turning}
      - {cut: B1, method: drilling}
      - {cut: F6, from: F7, method: drilling}
  - machine: milling-machine
    setup: {fixture: v-block, face: F4, cylinder: D3}
    steps:
      - {cut: FL1, from: F5, method: finish-milling}
      - {cut: FL2, from: F7, method: finish-milling}
      - {cut: H1, from: F4, method: drilling}
  - hardness: 56…62 HRC
    steps:
      - {case: D3}
  - machine: cylindrical-grinder
    setup: {fixture: centres}
    steps:
      - {cut: D3, method: finish-grinding}
