"""`macrofin verify`, on small invented results."""

import pandas as pd
import pytest

from macrofin.cli import main
from macrofin.deposit.verify import BY_CHANCE, DIFFERENT, IDENTICAL, ROUNDED, Verification

DRAWN = "firm_panel/figures/figure_1.csv"  # from the bootstrap
EXACT = "firm_panel/tables/table_4.csv"


def results(folder, exact=0.25, drawn=1.0, verdict="holds"):
    tables = {
        EXACT: {"row": ["a", "b"], "value": [exact, 3.0]},
        DRAWN: {"mean": [drawn]},
        "firm_panel/monte_carlo.csv": {"quantity": ["mean"], "value": [drawn], "error": [0.01]},
        "firm_panel/claims.csv": {"claim": ["F1"], "low": [drawn], "verdict": [verdict]},
    }
    for name, columns in tables.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        pd.DataFrame(columns).to_csv(folder / name, index=False)
    return folder


def outcomes(tmp_path, **changes):
    verification = Verification(results(tmp_path / "a"), results(tmp_path / "b", **changes))
    return {finding.name: finding.outcome for finding in verification.findings}


@pytest.mark.parametrize(
    ("changes", "name", "expected"),
    [
        ({}, EXACT, IDENTICAL),
        ({"exact": 0.250001}, EXACT, ROUNDED),
        ({"exact": 0.251}, EXACT, DIFFERENT),
        ({"exact": None}, EXACT, DIFFERENT),
        ({"drawn": 1.02}, DRAWN, BY_CHANCE),
        ({"drawn": 1.08}, DRAWN, DIFFERENT),
        ({"drawn": 1.02, "exact": 0.251}, EXACT, DIFFERENT),
        ({"drawn": 1.02}, "firm_panel/claims.csv", BY_CHANCE),
        ({"drawn": 1.02, "verdict": "not confirmed"}, "firm_panel/claims.csv", DIFFERENT),
    ],
)
def test_rounding_and_chance_are_told_from_real_differences(tmp_path, changes, name, expected):
    assert outcomes(tmp_path, **changes)[name] == expected


def test_the_command_names_the_cell_and_fails(tmp_path, capsys):
    with pytest.raises(SystemExit, match="1"):
        main(["verify", str(results(tmp_path / "a")), str(results(tmp_path / "b", exact=0.3))])
    assert f"{EXACT}: 1 of 4 cells; most in row 2, value: '0.25' against '0.3'" in capsys.readouterr().out


def test_a_missing_file_is_a_difference(tmp_path):
    (results(tmp_path / "b") / EXACT).unlink()
    assert not Verification(results(tmp_path / "a"), tmp_path / "b").agrees


def test_folders_without_results_never_agree(tmp_path):
    (tmp_path / "empty" / "news").mkdir(parents=True)
    for folder in (tmp_path / "absent", tmp_path / "empty"):
        with pytest.raises(SystemExit, match="holds no study's results"):
            main(["verify", str(folder), str(folder)])
