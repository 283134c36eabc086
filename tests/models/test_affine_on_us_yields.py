"""The affine model on the US curve of 1990 to 2022, against two published 10-year premia.

They come from other models, and correlate only 0.85 with each other, so the bounds ask for the same course and not for
the same numbers. docs/term_premia.md has the gaps.
"""

import pandas as pd
import pytest

from macrofin import AffineTermStructure, read_series
from macrofin.readers.r_files import read_r_table
from macrofin.readers.rate_files import read_treasury_curve
from macrofin.readers.source import Source
from public_files import MIRROR
from support import public_file

pytestmark = pytest.mark.slow


def month_ends(data):
    return data.sort_index()["1990":"2022"].dropna().resample("ME").last()


@pytest.fixture(scope="module")
def curve():
    files = [Source(public_file(f"term_premia/us/{name}.csv")) for name in ("FED-SVENY", "FRB_H15")]
    return month_ends(read_treasury_curve(*files))


@pytest.fixture(scope="module")
def published():
    converted = MIRROR / "term_premia/us/acm_monthly.parquet"  # a mirror may hold the R file's table in this form
    if converted.exists():
        acm = pd.read_parquet(converted).set_index("DATE")
    else:
        acm = read_r_table(public_file("term_premia/us/ACMTermPremium.rda"), "DATE")
    kim_wright = read_series(public_file("term_premia/us/THREEFYTP10.csv"))["THREEFYTP10"]
    return pd.DataFrame({"Kim-Wright": month_ends(kim_wright), "ACM": month_ends(acm["ACMTP10"])})


def ten_year_premium(model):
    return model.fit().decomposition([10])["term_premium"].droplevel("tenor")


def test_on_yields_alone_the_premium_follows_both_as_closely_as_they_follow_each_other(curve, published):
    premium = ten_year_premium(AffineTermStructure(curve))
    assert len(premium) == len(published) == 396
    assert (published.corrwith(premium) > published["ACM"].corr(published["Kim-Wright"])).all()


def test_surveys_bring_its_level_as_close_to_both_as_they_are_to_each_other(curve, published):
    bills = read_series(public_file("term_premia/author_real/SPF/Mean_BILL10_Level.xlsx"))["BILL10"].dropna()
    surveys = bills.shift(1, freq="MS").to_frame(10)  # the survey is taken in the quarter's second month
    premium = ten_year_premium(AffineTermStructure(curve, surveys))
    between_them = (published["ACM"] - published["Kim-Wright"]).abs().mean()
    assert (published.sub(premium, axis=0).abs().mean() < between_them).all()
