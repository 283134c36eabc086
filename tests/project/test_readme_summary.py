import pandas as pd
import pytest

from macrofin.exhibits.claims import claims_table
from macrofin.exhibits.evidence import Evidence, Finding, with_error
from macrofin.pipeline.plan import STUDIES
from macrofin.provenance import SIMULATED, SUBSTITUTE
from tools.summarise_results import END, PICTURE, START, summarise

README = f"before\n{START}\nstale\n{END}\nafter\n"


def lay_out(root, origin):
    """In each study the first claim fails and the others hold."""
    (root / "docs").mkdir()
    (root / "README.md").write_text(README)
    for study in STUDIES:
        ids = [claim.id for claim in study.claims]
        evidence = Evidence()
        for claim in ids:
            ours = with_error(-3.25 if claim == ids[0] else 3.25, 1.0)
            evidence.estimate(claim, Finding("slope", "Slope", ours, with_error(4.0, 1.0), ["file"]), ">")
        folder = root / "results" / study.name
        folder.mkdir(parents=True)
        claims_table(evidence.frame(), {"file": origin}, ids).to_csv(folder / "claims.csv", index=False)
        numbers = {"statistic": ["coef", "coef", "se"], "verdict": ["matches", "not comparable", "differs"]}
        pd.DataFrame(numbers).to_csv(folder / "comparison.csv", index=False)


def test_the_first_claim_is_quoted_even_if_it_fails_and_every_number_is_counted(tmp_path):
    lay_out(tmp_path, SUBSTITUTE)
    summarise(tmp_path / "results", tmp_path)
    text = (tmp_path / "README.md").read_text(encoding="utf-8")
    assert text.startswith("before\n") and text.endswith("after\n") and "stale" not in text
    assert "| holds: 6, contradicted: 1 |" in text
    assert text.count("**contradicted** | slope: −3.25 [−5.21, −1.29]") == len(STUDIES)
    assert "| `news` | 3 (2) | 1 (1) | 0 (0) | 1 (0) | 1 (1) |" in text
    assert (tmp_path / PICTURE).stat().st_size


def test_a_run_on_simulated_inputs_is_refused(tmp_path):
    lay_out(tmp_path, SIMULATED)
    with pytest.raises(SystemExit, match="make public"):
        summarise(tmp_path / "results", tmp_path)
    assert (tmp_path / "README.md").read_text() == README
