"""Several results in one table."""

from collections.abc import Mapping, Sequence

import pandas as pd

from macrofin.errors import ConfigError, suggestion
from macrofin.exhibits.caption import Caption
from macrofin.exhibits.latex import to_latex
from macrofin.exhibits.table import Table, star_note
from macrofin.models.base.result import Result, term_label
from macrofin.models.base.summary import Summary
from macrofin.provenance import OWN


class ResultsTable:
    """What `results_table` returns. It shows as text at a prompt and as a table in a notebook."""

    def __init__(self, table: Table) -> None:
        self.table = table

    def to_frame(self) -> pd.DataFrame:
        """The cells as text.

        Returns
        -------
        pandas.DataFrame
        """
        rows = self.table.shown_rows
        labels = ["" if row.continues else row.label for row in rows]
        return pd.DataFrame([[str(cell) for cell in row.cells] for row in rows], labels, self.table.columns)

    def to_latex(self, title: str = "") -> str:
        """The table as LaTeX that needs only booktabs.

        Parameters
        ----------
        title : str
            Stands above it.

        Returns
        -------
        str
        """
        return to_latex(self.table, Caption("table", "", title, OWN, ""))

    def __repr__(self) -> str:
        return "\n".join([self.to_frame().to_string(), *self.table.notes])

    def _repr_html_(self) -> str:
        return Summary("").with_table("", self.to_frame(), self.table.notes)._repr_html_()


def _notes(results: Mapping[str, Result], starred: bool) -> list[str]:
    notes = ["Standard errors in parentheses."]
    if starred:
        notes.append(star_note())
    columns_by_note: dict[str, list[str]] = {}
    for name, result in results.items():
        warning = [] if result.converged else ["NOT CONVERGED."]
        for note in [*warning, *result._notes()]:
            columns_by_note.setdefault(note, []).append(name)
    for note, names in columns_by_note.items():
        notes.append(note if len(names) == len(results) else f"{', '.join(names)}: {note}")
    return notes


def results_table(
    results: Mapping[str, Result] | Sequence[Result], digits: int = 3, terms: Sequence[str] | None = None
) -> ResultsTable:
    """Set results side by side, with a column for each.

    Parameters
    ----------
    results : mapping or sequence of results
        By their headings; a sequence is numbered. They may come from different estimators.
    digits : int
        Decimals.
    terms : sequence of str, optional
        The rows to keep, in this order. By default all.

    Returns
    -------
    ResultsTable
        With `to_frame()` and `to_latex()`.

    Examples
    --------
    >>> import numpy as np
    >>> from macrofin import GARCH, read_series, results_table
    >>> returns = 100 * np.log(read_series("data/bundled/sp500_daily.csv")["close"]["2000":]).diff().dropna()
    >>> fits = {"GARCH": GARCH(returns).fit(), "GJR": GARCH(returns, leverage=True).fit()}
    >>> list(results_table(fits, terms=["beta"]).to_frame().index)
    ['beta', '', 'Observations']
    """
    if not isinstance(results, Mapping):
        results = {f"({position})": result for position, result in enumerate(results, 1)}
    if not results:
        raise ConfigError("`results_table` needs at least one result.")
    columns = []
    for result in results.values():
        tidy = result.tidy()
        columns.append(tidy.set_axis([term_label(term) for term in tidy.index]))
    known = list(pd.concat(columns).index.unique())
    table = Table(list(map(str, results)))
    for term in known if terms is None else terms:
        if term not in known:
            raise ConfigError(f"No result has the term '{term}'. {suggestion(term, known)}")
        across = pd.concat([column.reindex([term]) for column in columns])
        table.add_estimates(term, across["estimate"], across["std_error"], across["p_value"], digits)
    table.rule()
    table.add("Observations", [result.nobs for result in results.values()], 0)
    table.notes = _notes(results, any(column["p_value"].notna().any() for column in columns))
    return ResultsTable(table)
