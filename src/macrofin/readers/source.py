"""A file, with what the user has said about how to read it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from macrofin.errors import ConfigError

DATE_NUMBERS = ("excel", "unix", "yyyyq", "stata_days", "stata_months", "stata_quarters", "stata_ms", "sas_seconds")


@dataclass(frozen=True)
class Source:
    """
    Attributes
    ----------
    sheet : the sheet of a workbook; by default the first that holds the table
    date : the name of the date column
    columns : for each name that an importer asks for, the file's own name
    where : keep only the rows in which these columns have these values
    dayfirst, decimal, encoding : needed only where the file itself leaves them open
    missing : numbers that stand for a missing value, such as -999; the empty list says that none does
    timezone : the zone of the time stamps of intraday bars, and the one in which stamps with an offset are dated
    stamp : whether such a stamp marks the "start" or the "end" of its bar
    date_numbers : what bare numbers in the date column count, one of `DATE_NUMBERS`
    table : which of several tables under one another to read, from 1
    """

    path: Path
    sheet: str | None = None
    date: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    where: dict[str, str] = field(default_factory=dict)
    dayfirst: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    timezone: str | None = None
    missing: Sequence[float] = ()
    stamp: str | None = None
    date_numbers: str | None = None
    table: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "path", Path(self.path))
        if self.decimal not in (None, ".", ","):
            raise ConfigError(f"`decimal` must be '.' or ',', not {self.decimal!r}.")
        if self.stamp not in (None, "start", "end"):
            raise ConfigError(f"`stamp` must be start or end, not {self.stamp!r}.")
        if self.date_numbers not in (None, *DATE_NUMBERS):
            raise ConfigError(f"`date_numbers` must be one of {', '.join(DATE_NUMBERS)}, not {self.date_numbers!r}.")
        if self.table is not None and self.table < 1:
            raise ConfigError(f"`table` counts from 1, so it cannot be {self.table}.")

    @property
    def takes_every_number(self) -> bool:
        """Whether the user has set `missing` to the empty list."""
        return isinstance(self.missing, list) and not self.missing
