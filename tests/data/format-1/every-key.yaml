razmer: 1
settings: {method: auto, language: en, risk: 1, law: triangular, organisation: Shop 3}
notes: [A sample that uses most keys.]
part:
  name: Sleeve
  number: S-1
  material: 20X
  hardness: 58…62 HRC
  mass: 0.9
  density: 7.8
  quantity: 500
  profile: [[0, 30], [0, 70], [15, 70], [15, 50], [58, 50], [60, 46], [60, 30]]
  surfaces:
    seat: {kind: outer, z: 40}
    shoulder: {z: 15}
  general_tolerance: ISO 2768-m
  ra: 6.3
  roughness: {F1: 3.2}
  dimensions:
    K1: {from: F1, to: F3, size: 60-0.3}
    K2: {from: shoulder, to: F3, size: ±0.4}
  diameters:
    seat: {size: 50f7, ra: 0.8}
    D1: 70-0.3
    B1: 30H7
  chamfers: {C1: 2±0.5}
  features:
    KW1: {kind: keyway, on: seat, z: [25, 50], depth: 5.5, size: 44.5-0.3, width: 14N9, ra: 3.2}
    H1: {kind: cross-hole, on: D1, z: [5, 11], diameter: 6H14, count: 1}
  runouts:
    E1: {of: seat, to: B1, max: 0.05}
  layers:
    L1: {on: seat, depth: 1±0.3}
blank:
  kind: die-forging
  grade: T4
  mass: 1.4
  dimensions:
    A0.1: {from: F1, to: F3, tolerance: +1.1/-0.7}
    A0.2: {from: F1, to: shoulder}
  diameters:
    D0.1: {of: D1, tolerance: +1.3/-0.7}
operations:
  - number: 005
    name: Turning
    code: 4233
    machine: cnc-lathe
    equipment: CNC lathe
    program: P001
    coolant: Emulsion
    setup: {fixture: three-jaw-chuck, face: F1, cylinder: D1, name: Chuck 250}
    steps:
      - {name: A1, cut: F3, from: F1, method: rough-turning, feed: 0.3, speed: 110, passes: 2}
      - {cut: seat, method: rough-turning, tool: Turning tool, gauge: Caliper}
      - {cut: shoulder, from: F3, method: rough-turning, tolerance: 0.2, zmin: 1}
      - {cut: B1, method: drilling}
  - number: 010
    machine: cnc-lathe
    setup: {fixture: three-jaw-chuck, face: F3, cylinder: seat}
    steps:
      - {cut: F1, from: F3, method: finish-turning, ra: 3.2, law: normal}
      - {cut: D1, method: semi-finish-turning}
      - {cut: B1, method: finish-boring, eccentricity: 0.02}
  - number: 015
    machine: cnc-lathe
    setup: {fixture: mandrel, face: F1, cylinder: B1, clearance: 0.01}
    steps:
      - {cut: seat, method: finish-turning}
      - {cut: C1}
  - number: 020
    machine: milling-machine
    setup: {fixture: v-block, angle: 90, face: F1, cylinder: seat}
    steps:
      - {cut: KW1, method: keyway-milling}
      - {cut: H1, from: F1, method: drilling}
  - number: 025
    kind: heat-treatment
    hardness: 58…62 HRC
    induction: false
    steps:
      - {case: seat}
      - Harden and temper
  - number: 030
    machine: internal-grinder
    setup: {fixture: collet, face: F1, cylinder: D1, eccentricity: 0.03}
    steps:
      - {cut: B1, method: finish-grinding}
  - number: 035
    machine: cylindrical-grinder
    setup: {fixture: taper-mandrel, cylinder: B1}
    steps:
      - {cut: seat, method: finish-grinding}
      - {cut: shoulder, remove: 0.25±0.05, method: finish-grinding, zmin: 0.15}
  - number: 040
    steps:
      - {coat: D1, size: 0.01..0.02}
  - {number: 045, kind: inspection}
