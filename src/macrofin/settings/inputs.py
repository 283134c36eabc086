"""The user's entry for one input: a path, several paths, or a block that also says how to read them."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field
from pydantic_core import PydanticCustomError

from macrofin.settings.block import Settings, optional, setting
from macrofin.settings.kinds import UNIQUE, Like

Paths = Annotated[list[str], Field(min_length=1)]
FredCode = Annotated[str, Like(r"\w+", "a FRED code such as DGS10")]
FredCodes = Annotated[list[FredCode], Field(min_length=1), UNIQUE]
DateNumbers = Literal[
    "excel", "unix", "yyyyq", "stata_days", "stata_months", "stata_quarters", "stata_ms", "sas_seconds"
]


class InputFile(Settings):
    """The options of an input."""

    path: str | Paths | None = optional(
        "A file. Where the input takes several: a list, a folder, or a pattern such as `bars/*.csv`."
    )
    manifest: str | None = optional("In place of `path`: a CSV that lists the files' addresses.")
    fred: FredCode | FredCodes | None = optional("In place of `path`: a FRED code such as DGS10, or a list of them.")
    paper_source: bool | None = optional("true if your file is the paper's own source, so that results are scored.")
    sheet: str | None = optional("The sheet of a workbook; otherwise the first that holds the table.")
    date: str | None = optional("The heading of the date column; otherwise it is found by its name or its cells.")
    columns: dict[str, str] = setting({}, "The file's heading for each name that the importer asks for.")
    where: dict[str, str] = setting({}, "Keeps the rows with these values, as in `{country: Peru}`.")
    dayfirst: bool | None = optional("true if 01/02/2020 is 1 February; otherwise decided on the whole column.")
    decimal: Literal[".", ","] | None = optional("The decimal mark; otherwise decided on the column, then the table.")
    encoding: str | None = optional("A Python codec name, such as cp1251; otherwise detected.")
    missing: list[float] | None = optional("Numbers that stand for no value, as in `[-999]`; `[]` says that none does.")
    timezone: str | None = optional(
        "The zone of intraday stamps, such as America/New_York; otherwise Chicago for minute bars and UTC for hourly."
    )
    stamp: Literal["start", "end"] | None = optional(
        "Which end of its bar a stamp marks; otherwise the end for minute bars and the start for hourly."
    )
    date_numbers: DateNumbers | None = optional(
        "What bare numbers in the date column count; otherwise decided on the whole column."
    )
    table: Annotated[int, Field(ge=1)] | None = optional("Which of several tables under one another to read, from 1.")

    @property
    def names_a_file(self) -> bool:
        return bool(self.path or self.manifest or self.fred)


def _with_a_file(entry: InputFile) -> InputFile:
    if not entry.names_a_file:
        raise PydanticCustomError("needs", "needs a path, a FRED code as fred, or a manifest")
    return entry


InputEntry = str | Paths | InputFile | None
OwnFile = str | Annotated[InputFile, AfterValidator(_with_a_file)]


class StudySettings(Settings):
    """The base of a study's settings."""

    inputs: dict[str, InputEntry] = setting(
        {}, "Your own file for any input, such as `{prices: data/raw/my_index.csv}`. null leaves an input out."
    )
