"""The kinds of value that several studies' settings take."""

import datetime as dt
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import PydanticCustomError, core_schema


def must_be(wording: str) -> PydanticCustomError:
    return PydanticCustomError("must_be", wording)


@dataclass(frozen=True)
class Like:
    """Text that matches `pattern`, which `wording` puts in words."""

    pattern: str
    wording: str

    def _check(self, text: str) -> str:
        if not re.fullmatch(self.pattern, text):
            raise must_be(self.wording)
        return text

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_after_validator_function(self._check, handler(source))

    def __get_pydantic_json_schema__(self, schema: core_schema.CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        return handler(schema) | {"pattern": f"^{self.pattern}$"}


class OneOf:
    """A key of a table that is kept elsewhere."""

    def __init__(self, choices: Collection[Any]) -> None:
        self.choices = list(choices)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.chain_schema([handler(source), core_schema.literal_schema(self.choices)])

    def __get_pydantic_json_schema__(self, schema: core_schema.CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        return {"enum": self.choices}


_DATE = Like(r"\d{4}-\d\d-\d\d", "a date written yyyy-mm-dd")


def _in_the_calendar(text: str) -> str:
    try:
        dt.date.fromisoformat(text)
    except ValueError:
        raise must_be(_DATE.wording) from None
    return text


def _as_clock(value: Any) -> Any:
    """YAML reads an unquoted 10:00 as 600."""
    if isinstance(value, int):
        hours, minutes = divmod(value, 60)
        return f"{hours:02}:{minutes:02}"
    return value


def _without_repeats(items: list[Any]) -> list[Any]:
    if len(set(items)) < len(items):
        raise must_be("a list without repeats")
    return items


UNIQUE = AfterValidator(_without_repeats)
TWO = Field(min_length=2, max_length=2)

# Dates stay text, since pandas takes "2021-12-31" as that whole day.
Day = Annotated[str, _DATE, AfterValidator(_in_the_calendar)]
Month = Annotated[str, Like(r"\d{4}-(0[1-9]|1[0-2])", "a month written yyyy-mm")]
Clock = Annotated[str, Like(r"(0[3-9]|1\d|2[01]):[0-5]\d", "a time from 03:00 to 21:59"), BeforeValidator(_as_clock)]
Name = Annotated[str, Like(r"[A-Za-z][A-Za-z0-9_]{0,23}", "named with up to 24 letters, digits and underscores")]
Pair = Annotated[list[float], TWO]
Count = Annotated[int, Field(ge=1)]
Seed = Annotated[int, Field(ge=0)]
Share = Annotated[float, Field(gt=0, lt=1)]
