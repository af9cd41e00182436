"""Checks a document against a pydantic model and words the faults for the user."""

import difflib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import ErrorDetails

from razmer.core.errors import RazmerError
from razmer.core.files.document import Document
from razmer.core.files.text import fold, keyword, parse_number
from razmer.core.messages import Message

FORMAT_VERSION = 1

_TEXT_OR_NUMBER = WithJsonSchema({"type": ["string", "number"]})


class Refusal(ValueError):
    """Raise this in a validator: the user sees `message` at the value's line, or at `key`'s."""

    def __init__(self, message: Message, key: str | None = None) -> None:
        super().__init__(message.key)
        self.message = message
        self.key = key


def nearest(typed: str, valid: Iterable[str]) -> str:
    """The valid word that `typed` most resembles."""
    folded = {fold(word): word for word in valid}
    found = difflib.get_close_matches(fold(typed)[:60], folded, n=1, cutoff=0)
    return folded[found[0]] if found else ""


def _allow_short_form(schema: dict[str, Any], block: type[Any]) -> None:
    if block.expand.__func__ is not Block.expand.__func__:  # type: ignore[attr-defined]
        schema["type"] = ["object", "string", "number", "null"]


class Block(BaseModel):
    """A mapping of a file. Keys match in any case, and an unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, defer_build=True, json_schema_extra=_allow_short_form
    )

    @model_validator(mode="before")
    @classmethod
    def _match_keys(cls, data: Any) -> Any:
        data = cls.expand(data)
        if not isinstance(data, Mapping):
            return data
        valid = [field.alias or name for name, field in cls.model_fields.items()]
        matched = {}
        for typed, value in data.items():
            key = typed if typed in valid else keyword(typed).replace("-", "_")
            if key not in valid:
                raise Refusal(
                    Message(
                        "files.unknown_key", key=typed, nearest=nearest(typed, valid), valid=valid
                    ),
                    typed,
                )
            if key in matched:
                raise Refusal(Message("files.two_spellings", key=key), typed)
            if value is not None:
                matched[key] = value
        return matched

    @classmethod
    def expand(cls, data: object) -> object:
        """Override to accept a short form, such as a bare size in place of a mapping."""
        return data


def _number(value: object) -> object:
    try:
        return parse_number(value) if isinstance(value, str) else value
    except RazmerError as error:
        raise Refusal(error.message) from error


def _version(value: object) -> int:
    if _number(value) != FORMAT_VERSION:
        raise Refusal(Message("files.version", found=value, known=FORMAT_VERSION))
    return FORMAT_VERSION


def choice(valid: Iterable[str], aliases: Mapping[str, str] | None = None) -> BeforeValidator:
    """For ``Annotated``: one of `valid` or of its `aliases`, in any case and spacing."""
    words = [str(word) for word in valid]
    known = {keyword(word): word for word in words} | dict(aliases or {})

    def match(value: object) -> object:
        if isinstance(value, str) and keyword(value) not in known:
            best = nearest(value, words)
            raise Refusal(Message("files.unknown_choice", text=value, nearest=best, valid=words))
        return known[keyword(value)] if isinstance(value, str) else value

    return BeforeValidator(match)


Text = Annotated[str, _TEXT_OR_NUMBER]
Number = Annotated[Decimal, BeforeValidator(_number), _TEXT_OR_NUMBER]
Positive = Annotated[Decimal, Field(gt=0), BeforeValidator(_number), _TEXT_OR_NUMBER]
NonNegative = Annotated[Decimal, Field(ge=0), BeforeValidator(_number), _TEXT_OR_NUMBER]
Count = Annotated[int, Field(gt=0), BeforeValidator(_number), _TEXT_OR_NUMBER]
Version = Annotated[int, BeforeValidator(_version), WithJsonSchema({"enum": [1, "1"]})]

B = TypeVar("B", bound=Block)

_FAULTS = {
    "dict_type": "files.want_mapping",
    "model_type": "files.want_mapping",
    "list_type": "files.want_list",
    "tuple_type": "files.want_list",
    "string_type": "files.want_text",
    "decimal_type": "files.want_number",
    "int_type": "files.want_number",
    "int_from_float": "files.want_whole",
    "bool_parsing": "files.want_flag",
    "bool_type": "files.want_flag",
    "missing": "files.missing_key",
    "too_short": "files.too_few",
    "too_long": "files.too_many",
    "greater_than": "files.want_above",
    "greater_than_equal": "files.want_at_least",
    "less_than": "files.want_below",
    "less_than_equal": "files.want_at_most",
}


def validate(model: type[B], document: Document) -> B:
    """The document as `model`, or an error at the first faulty line."""
    try:
        return model.model_validate(document.data)
    except ValidationError as error:
        faults = [_word(fault, document) for fault in error.errors(include_url=False)[:50]]
        raise min(faults, key=lambda f: (f.place and f.place.line) or 0) from None


def _word(fault: ErrorDetails, document: Document) -> RazmerError:
    context = fault.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, Refusal):
        path = (*fault["loc"], cause.key) if cause.key else fault["loc"]
        return RazmerError(cause.message, document.place(*path))
    key = next((part for part in reversed(fault["loc"]) if isinstance(part, str)), "razmer")
    bounds = ("gt", "ge", "lt", "le", "min_length", "max_length")
    bound = next((context[name] for name in bounds if name in context), "")
    message = Message(
        _FAULTS.get(fault["type"], "files.invalid"), key=key, bound=bound, cause=fault["msg"]
    )
    return RazmerError(message, document.place(*fault["loc"]))
