"""What `summary()` returns."""

import html
from collections.abc import Sequence

import pandas as pd


class Summary(str):
    """Text that shows as text at a prompt, and as a table in a notebook."""

    _html = ""

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return self._html or f"<pre>{html.escape(self)}</pre>"

    def with_table(self, title: str, table: pd.DataFrame, notes: Sequence[str] = ()) -> "Summary":
        """The same text, and for notebooks this table."""
        shown = Summary(self)
        body = table.to_html(float_format=lambda value: f"{value:.4g}", na_rep="", border=0)
        footer = "".join(f"<p><small>{html.escape(note)}</small></p>" for note in notes)
        shown._html = f"<p><strong>{html.escape(title)}</strong></p>{body}{footer}"
        return shown
