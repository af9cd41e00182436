# The sleeve with the sizes that a textbook prints: check them.
razmer: 1
part:
  name: Втулка
  material: СЧ18
  faces: {F1: left, F2: right, F3: left, F4: right, F5: right}
  dimensions:
    S1: {from: F1, to: F5, size: 42-0.62}
    S2: {from: F3, to: F4, size: 10-0.07}
    S3: {from: F1, to: F3, size: 25-1.12}
    S4: {from: F2, to: F4, size: 16-0.43}
blank:
  kind: permanent-mould-casting
  dimensions:
    A0.1: {from: F1, to: F3, size: 24.2-0.46}
    A0.2: {from: F3, to: F5, size: 20.3-0.46}
operations:
  - number: 005
    name: Токарная
    steps:
      - {name: A1.1, cut: F2, from: F3, size: 4+0.27}
      - {name: A1.2, cut: F4, from: F2, size: 16-0.27}
      - {name: A1.3, cut: F5, from: F2, size: 23.33-0.21, zmin: 0.5}
  - number: 010
    name: Токарная
    steps:
      - {name: A2.1, cut: F1, from: F5, size: 42-0.52, zmin: 0.5}
      - {name: A2.2, cut: F3, from: F1, size: 23.6+0.62, zmin: 0.5}
  - number: 015
    name: Токарная
    steps:
      - {name: A3.1, cut: F3, from: F4, size: 10.1-0.07, zmin: 0.1}
  - number: 020
    name: Шлифовальная
    steps:
      - {name: A4.1, cut: F3, from: F4, size: 10-0.022, zmin: 0.025}
