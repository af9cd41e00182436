# A flanged bushing from bar. Sizes, roughness, runout and title all come from the drawing.
razmer: 1
part:
  model: models/bushing.dxf
blank:
  kind: bar
operations:
  - number: 005
    name: Токарная с ЧПУ
    machine: cnc-lathe
    equipment: 16К20Ф3
    setup: {fixture: three-jaw-chuck, face: F1, cylinder: D1}
    steps:
      - {cut: F3, from: F1, method: rough-turning}
      - {cut: D2, method: rough-turning}
      - {cut: F2, from: F3, method: rough-turning}
      - {cut: B1, method: drilling}
  - number: 010
    name: Токарная с ЧПУ
    machine: cnc-lathe
    equipment: 16К20Ф3
    setup: {fixture: three-jaw-chuck, face: F3, cylinder: D2}
    steps:
      - {cut: F1, from: F3, method: semi-finish-turning}
      - {cut: D1, method: semi-finish-turning}
      - {cut: C1}
      - {cut: B1, method: finish-boring}
      - {cut: C2}
  - number: 015
    name: Токарная с ЧПУ
    machine: cnc-lathe
    equipment: 16К20Ф3
    setup: {fixture: expanding-mandrel, face: F1, cylinder: B1}
    steps:
      - {cut: F3, from: F1, method: finish-turning}
      - {cut: D2, method: finish-turning}
      - {cut: F2, from: F3, method: finish-turning}
      - {cut: C3}
  - number: 020
    name: Вертикально-сверлильная
    machine: drilling-machine
    equipment: 2Н125
    setup: {fixture: mandrel, face: F1, cylinder: B1, name: Кондуктор}
    steps:
      - {cut: H1, method: drilling}
  - number: 025
    name: Термическая
    steps:
      - Закалить и отпустить
  - number: 030
    name: Внутришлифовальная
    machine: internal-grinder
    equipment: 3К227А
    setup: {fixture: collet, face: F2, cylinder: D2}
    steps:
      - {cut: B1, method: finish-grinding}
  - number: 035
    name: Круглошлифовальная
    machine: cylindrical-grinder
    equipment: 3М151
    setup: {fixture: taper-mandrel, cylinder: B1}
    steps:
      - {cut: D2, method: finish-grinding}
  - number: 040
    name: Контрольная
