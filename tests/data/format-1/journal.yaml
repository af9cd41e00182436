# One diameter through rough turning, finish turning and grinding.
razmer: 1
settings: {rounding: 0.001}
part:
  name: Втулка
  material: ШХ15
  cylinders: {D1: outer}
  diameters:
    D1: 30-0.033
operations:
  - number: 005
    name: Токарно-револьверная
    steps:
      - {name: D1.4, cut: D1, tolerance: -0.39}
      - {name: D1.6, cut: D1, tolerance: -0.16, zmin: 0.5}
  - number: 030
    name: Круглошлифовальная
    steps:
      - {name: D5.1, cut: D1, tolerance: -0.033, zmin: 0.2}
