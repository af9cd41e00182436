"""A route of many operations in which every name is far too long for its cell."""


def long(label, words):
    """Numbered words, so that a test can tell that none was lost."""
    return " ".join(f"{label}{index}" for index in range(words))


def long_route(count=30):
    steps = [
        {"cut": "F3", "from": "F1", "method": "rough-turning"},
        {"cut": "F1", "from": "F3", "method": "rough-turning"},
        {"cut": "F2", "from": "F3", "method": "rough-turning"},
    ]
    operations = []
    for index in range(count):
        skim = {"cut": f"D{index % 2 + 1}", "method": "finish-turning", "zmin": "0.05"}
        if index % 10 == 1:
            skim |= {"text": long("Переход", 330 if index == 1 else 25), "tool": long("Резец", 30)}
        operations.append(
            {
                "name": long("Операция", 40 if index == 0 else 9),
                "machine": "cnc-lathe",
                "equipment": long("Станок", 30 if index == 0 else 8),
                "program": "П" * (200 if index == 0 else 20),
                "coolant": long("Эмульсия", 20 if index == 0 else 2),
                "setup": {"fixture": "centres", "face": "F1", "name": long("Оснастка", 14)},
                "steps": [*(steps if index == 0 else ()), skim],
            }
        )
    part = {
        "name": long("Деталь", 60),
        "number": long("АБВГ.", 40),
        "material": "Сталь 45 " + long("Поставка", 70),
        "profile": [[0, 80], [90, 80], [90, 40], [200, 40]],
    }
    settings = {"organisation": long("Завод", 30)}
    return {"part": part, "blank": "bar", "operations": operations, "settings": settings}
