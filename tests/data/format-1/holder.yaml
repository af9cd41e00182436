# A forged holder, 61 mm long: find the operation sizes.
razmer: 1
part:
  name: Обойма
  material: 30ХГСЛ
  faces: {F1: left, F2: left, F3: left, F4: left, F5: left, F6: right}
  dimensions:
    K1: {from: F1, to: F6, size: 61-0.74}
    K2: {from: F2, to: F4, size: 10+0.43}
    K3: {from: F1, to: F4, size: 25+0.62}
    K4: {from: F5, to: F6, size: 31-0.62}
    K5: {from: F3, to: F4, size: 4.8-0.2}
blank:
  kind: die-forging
  dimensions:
    A1: {from: F1, to: F6, tolerance: +1.1/-0.7}
operations:
  - number: 010
    name: Токарная
    steps:
      - {name: A2, cut: F1, from: F6, tolerance: -0.74, zmin: 1.2}
      - {name: A3, cut: F3, from: F1, tolerance: +0.032}
      - {name: A4, cut: F2, from: F1, tolerance: +0.11}
      - {name: A5, cut: F6, from: F1, tolerance: -0.46, zmin: 1.2}
  - number: 020
    name: Фрезерная
    steps:
      - {name: A6, cut: F5, from: F1, tolerance: +0.16}
      - {name: A7, cut: F4, from: F1, tolerance: +0.13}
