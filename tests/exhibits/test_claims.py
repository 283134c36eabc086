import html
import re

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from macrofin.exhibits.claim_files import COLUMNS, write_all_claims
from macrofin.exhibits.claims import claims_table, curves_table
from macrofin.exhibits.curves import specification_curve
from macrofin.exhibits.evidence import MISSING, Estimate, Evidence, Finding, with_error
from macrofin.exhibits.report import render_report
from macrofin.exhibits.report_claims import claims_of
from macrofin.exhibits.rounding import rounded
from macrofin.provenance import OWN, PAPER, SIMULATED, SUBSTITUTE
from macrofin.verdicts import judge_claim, judge_interval

ORIGINS = {"real": PAPER, "other": SUBSTITUTE, "made": SIMULATED, "mine": OWN}
UP = with_error(3.0, 1.0)
FLAT = with_error(1.0, 1.0)
DOWN = with_error(-3.0, 1.0)


def finding(test, ours, paper=MISSING, inputs=("real",), **more):
    return Finding(test, "Slope", ours, paper, inputs, **more)


@pytest.mark.parametrize(
    ("tests", "verdict"),
    [
        (["holds", "holds"], "holds"),
        (["holds", "not confirmed"], "partly holds"),
        (["holds", "not tested"], "partly holds"),
        (["not confirmed", "not tested"], "not confirmed"),
        (["holds", "contradicted", "not confirmed"], "mixed"),
        (["not confirmed", "contradicted"], "contradicted"),
        (["not tested", "not tested"], "not tested"),
    ],
)
def test_a_claims_verdict(tests, verdict):
    assert judge_claim(tests) == verdict


@given(st.floats(-6, 6), st.sampled_from([0.9, 0.95]), st.sampled_from("<>"))
def test_an_interval_gives_the_two_sided_test(ratio, level, expected):
    estimate = with_error(0.3 * ratio, 0.3, level)
    verdict = judge_interval(estimate.low, estimate.high, expected)
    assert (verdict != "not confirmed") == (2 * stats.norm.sf(abs(ratio)) < 1 - level)
    if verdict != "not confirmed":
        assert (verdict == "holds") == ((ratio > 0) == (expected == ">"))


@pytest.fixture
def evidence():
    found = Evidence()
    found.estimate("A2", finding("simulated", UP, UP, ("real", "made")), ">")
    found.estimate("A2", finding("absent", UP, UP, ("lost",)), ">")
    found.estimate("A1", finding("up", UP, FLAT, ("real", "other")), ">")
    found.comparison("A1", finding("share", Estimate(0.5), Estimate(0.75)), ">", threshold=0.5)
    found.beside("A1", finding("aside", DOWN))
    found.comparison("A3", finding("gap", Estimate(0.0123456), inputs=(), design=True), "<", threshold=0.02)
    found.estimate("A4", finding("own", FLAT, inputs=("mine",)), ">")
    return found


@pytest.fixture
def folder(evidence, tmp_path):
    study = tmp_path / "bundled" / "toy"
    study.mkdir(parents=True)
    claims_table(evidence.frame(), ORIGINS, ["A1", "A2", "A3", "A4"]).to_csv(study / "claims.csv", index=False)
    return study


def declared():
    causes = {"bundled": "A short sample."}
    claim = {"rule": "A rule.", "exhibits": (), "causes": causes, "reconstructed": False}
    return [claim | {"id": f"A{number}", "text": f"Words <{number}>"} for number in (1, 2, 3, 4)]


def test_the_runs_file_has_a_row_for_each_test_and_scores_no_simulated_input(folder):
    write_all_claims(folder.parent / "claims.csv", [folder / "claims.csv"])
    table = pd.read_csv(folder.parent / "claims.csv")
    assert list(table) == COLUMNS
    assert table[["test", "data", "test_verdict", "verdict"]].to_numpy().tolist() == [
        ["up", SUBSTITUTE, "holds", "mixed"],
        ["share", PAPER, "contradicted", "mixed"],
        ["simulated", SIMULATED, "not tested", "not tested"],
        ["absent", "missing", "not tested", "not tested"],
        ["gap", "simulated by design", "holds", "holds"],
        ["own", OWN, "not confirmed", "not confirmed"],
    ]
    assert table.loc[table["claim"] == "A2", ["value", "low", "high"]].isna().all(axis=None)


def test_a_claim_without_a_test_is_a_fault(evidence):
    with pytest.raises(ValueError, match="declares the claims"):
        claims_table(evidence.frame(), ORIGINS, ["A1", "A2", "A3", "A4", "A5"])


def test_the_paper_meets_the_same_rule_and_a_cause_stays_with_its_data(folder):
    first, second, third, fourth = claims_of(folder, declared(), with_curves=False)
    assert first["paper_fails"] == ["up"]
    assert [claim["cause"] for claim in (first, second, third)] == ["A short sample.", "", ""]
    assert "not been studied" in fourth["cause"]
    up = first["axes"][0]["rows"][0]
    assert up["ours"]["text"] == "3.00 [1.04, 4.96]"
    assert up["paper"]["low"] < up["threshold"] < up["paper"]["at"] < up["ours"]["low"] < up["ours"]["high"]


def test_the_report_opens_with_the_claims_and_those_that_need_public_data(folder):
    study = {
        "title": "Toy",
        "citation": "A toy paper",
        "records": [],
        "settings": {},
        "inputs": {},
        "claims": declared(),
    }
    page = render_report(folder.parent, {"toy": study})
    first_screen = page.partition("<section")[0]
    lines = re.findall(r'href="#(A\d)"><b>A\d</b><span>(.*?)</span><span[^>]*>(.*?)<', first_screen)
    assert lines[0] == ("A1", html.escape("Words <1>"), "mixed")
    assert [line[2] for line in lines[1:]] == ["not tested", "holds", "not confirmed"]
    assert re.search(r"make public.*here: A2\.", first_screen)


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.1605324, "0.161"), (-0.02649, "−0.026"), (98.752, "98.8"), (1945.0, "1,945"), (0.000412, "0.00041")],
)
def test_rounding(value, text):
    assert rounded(value) == text


def test_a_curve_keeps_every_combination():
    frames = []
    for window, ours in {"1": UP, "5": DOWN, "10": FLAT, "30": MISSING}.items():
        found = Evidence(choices={"Window": window})
        found.estimate("A1", finding("first", ours, note="No bars." * (ours is MISSING)), ">")
        found.estimate("A1", finding("second", UP), ">")
        frames.append(found.frame())
    curves = curves_table(pd.concat(frames), ORIGINS)
    verdicts = curves.groupby("Window", sort=False)["verdict"].first().tolist()
    assert verdicts == ["holds", "mixed", "partly holds", "partly holds"]
    chart = specification_curve(curves, "A1")
    points = sorted((x, y) for line in chart.figure.axes[0].lines[:3] for x, y in line.get_xydata())
    plt.close(chart.figure)
    assert points == [(1, -3), (2, 1), (3, 3)]
    assert "holds in 1 of 4 specifications (25%)" in chart.notes[0]
    assert chart.notes[-1] == "1 of the 8 tests could not run. No bars."
