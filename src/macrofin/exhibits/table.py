"""A table as data, apart from any file format."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

STAR_LEVELS = (0.1, 0.05, 0.01)


@dataclass(frozen=True)
class Cell:
    """A number with its display format, or text. Without either it is blank."""

    value: float | str | None = None
    digits: int = 3
    stars: int = 0
    brackets: str = ""

    @property
    def plain(self) -> str:
        """Without stars or brackets."""
        if self.value is None or isinstance(self.value, str):
            return self.value or ""
        text = f"{self.value:,.{self.digits}f}" if self.digits == 0 else f"{self.value:.{self.digits}f}"
        rounds_to_zero = not text.strip("-0.")
        return text.lstrip("-") if rounds_to_zero else text.replace("-", "−")

    @property
    def opening(self) -> str:
        return self.brackets[:1]

    @property
    def closing(self) -> str:
        return self.brackets[1:]

    def __str__(self) -> str:
        if not self.plain:
            return ""
        return self.opening + self.plain + self.closing + "*" * self.stars


def number(value: Any, digits: int = 3, stars: int = 0, brackets: str = "") -> Cell:
    """A cell for `value`; blank for None or NaN."""
    if isinstance(value, Cell):
        return value
    if isinstance(value, str):
        return Cell(value)
    if value is None or math.isnan(value):
        return Cell()
    if math.isinf(value):
        return Cell("∞" if value > 0 else "−∞")
    return Cell(float(value), digits, stars, brackets)


def star_count(p: float, levels: Sequence[float] = STAR_LEVELS) -> int:
    return int(sum(p < level for level in levels))


def star_note(levels: Sequence[float] = STAR_LEVELS) -> str:
    marks = ", ".join(f"{'*' * count} {100 * level:g}%" for count, level in enumerate(levels, 1))
    return f"Significance: {marks}."


@dataclass(frozen=True)
class Row:
    label: str
    cells: list[Cell]
    statistic: str = ""  # names the row in the CSV
    panel: str = ""
    continues: bool = False  # stands under the row before, without repeating its label
    rule_above: bool = False
    shown: bool = True  # false for what only the CSV carries


@dataclass
class Table:
    """`groups` are headings that span several columns, as (text, how many)."""

    columns: list[str]
    corner: str = ""
    groups: list[tuple[str, int]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    _panel: str = ""
    _rule: bool = False

    def panel(self, heading: str) -> None:
        """Put the rows that follow under a heading."""
        self._panel = heading

    def rule(self) -> None:
        self._rule = True

    def add(self, label: str, values: Iterable[Any], digits: int = 3, statistic: str = "", **options: bool) -> None:
        cells = [number(value, digits) for value in values]
        if len(cells) != len(self.columns):
            raise ValueError(f"Row '{label}' has {len(cells)} cells for {len(self.columns)} columns.")
        self.rows.append(Row(label, cells, statistic, self._panel, rule_above=self._rule, **options))
        self._rule = False

    def add_estimates(
        self,
        label: str,
        coefs: Iterable[Any],
        errors: Iterable[float],
        p_values: Iterable[float],
        digits: int = 3,
        levels: Sequence[float] = STAR_LEVELS,
        shown: bool = True,
    ) -> None:
        """Starred coefficients over their standard errors; the CSV also gets the p-values."""
        p_values = list(p_values)
        starred = [number(coef, digits, star_count(p, levels)) for coef, p in zip(coefs, p_values, strict=True)]
        self.add(label, starred, statistic="coef", shown=shown)
        bracketed = [number(error, digits, brackets="()") for error in errors]
        self.add(label, bracketed, statistic="se", continues=True, shown=shown)
        self.add(label, p_values, statistic="p", shown=False)

    @property
    def shown_rows(self) -> list[Row]:
        return [row for row in self.rows if row.shown]

    @property
    def group_of_column(self) -> list[str]:
        texts = []
        for text, span in self.groups:
            texts += [text] * span
        return texts or [""] * len(self.columns)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Table":
        """The inverse of `dataclasses.asdict`."""
        rows = []
        for row in stored["rows"]:
            cells = [Cell(**cell) for cell in row["cells"]]
            rows.append(Row(**{**row, "cells": cells}))
        groups = [(text, span) for text, span in stored["groups"]]
        return cls(stored["columns"], stored["corner"], groups, stored["notes"], rows)
