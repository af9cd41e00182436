"""Every text that a user reads, in English and Russian.

The key ``area.name`` is the table ``[name]`` of ``catalogue/area.toml``, which holds an ``en``
and a ``ru`` template for ``str.format``.
"""

import tomllib
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Literal

Language = Literal["en", "ru"]

CATALOGUE = Path(__file__).parent / "catalogue"


@cache
def _area(name: str) -> dict[str, dict[str, str]]:
    return tomllib.loads((CATALOGUE / f"{name}.toml").read_text(encoding="utf-8"))


def number(value: Decimal | float, language: Language = "en", places: int = 4) -> str:
    """A number without trailing zeros, with the language's decimal mark.

    A float is rounded to `places`; a `Decimal` is exact and keeps every digit.

    >>> number(Decimal("14.900"), "ru")
    '14,9'
    """
    digits = f"{value:f}" if isinstance(value, Decimal) else f"{value:.{places}f}"
    if "." in digits:
        digits = digits.rstrip("0").rstrip(".")
    if digits == "-0":
        digits = "0"
    return digits.replace(".", ",") if language == "ru" else digits


def show(value: object, language: Language) -> str:
    """Any template argument as text: a number, a list, or an object with `render`."""
    if isinstance(value, Decimal | float):
        return number(value, language)
    if isinstance(value, tuple | list):
        return ", ".join(show(item, language) for item in value)
    render = getattr(value, "render", None)
    return str(render(language)) if render else str(value)


class Message:
    """A catalogue key with its arguments. The language is chosen when it is shown."""

    __slots__ = ("arguments", "key")

    def __init__(self, key: str, /, **arguments: object) -> None:
        self.key = key
        self.arguments = arguments

    def render(self, language: Language = "en") -> str:
        area, _, name = self.key.partition(".")
        values = {key: show(value, language) for key, value in self.arguments.items()}
        return _area(area)[name][language].format(**values)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.render()!r})"

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Message)
            and self.key == other.key
            and self.arguments == other.arguments
        )

    def __hash__(self) -> int:
        return hash((self.key, *map(str, self.arguments.values())))


def text(key: str, language: Language, /, **arguments: object) -> str:
    """The catalogue's text for `key`, at once."""
    return Message(key, **arguments).render(language)
