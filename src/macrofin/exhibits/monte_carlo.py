"""A study's monte_carlo.csv: the estimates that come from random draws, each with its simulation error."""

from collections.abc import Mapping

import pandas as pd


def error_table(parts: Mapping[str, tuple[pd.Series, pd.Series]]) -> pd.DataFrame:
    """Each part is values and their errors, on an index that names them."""
    frames = []
    for name, (values, errors) in parts.items():
        labels = values.index.to_frame().astype(str).agg(", ".join, axis="columns")
        frames.append(pd.DataFrame({"quantity": f"{name}: " + labels, "value": values, "error": errors}))
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=["quantity", "value", "error"])
