"""Claim P3 under every combination of choices."""

import pandas as pd

from macrofin.exhibits.evidence import Evidence
from macrofin.studies.persistent_shocks.estimation.claim_tests import add_military_news


def samples(data: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Years left out stay on the calendar as missing values, so no lag or lead reaches into them or across them."""
    years = pd.Series(data.index.year, data.index)
    return {
        "whole": data,
        "from 1947": data.mask(years < 1947, axis="index"),
        "without 1941-45": data.mask(years.between(1941, 1945), axis="index"),
    }


def lag_evidence(data: pd.DataFrame, lags: int) -> pd.DataFrame:
    """Every sample at this number of lags."""
    found = []
    for name, sample in samples(data).items():
        evidence = Evidence(choices={"Lags": str(lags), "Sample": name})
        add_military_news(evidence, sample, lags)
        found.append(evidence.frame())
    return pd.concat(found, ignore_index=True)
