"""The study of docs/adding_a_study.md, added to a copy of the project."""

import re

import numpy as np
import pandas as pd
import pytest

from support import BUNDLED, ROOT, Project

pytestmark = pytest.mark.slow
TABLE = "yearly/tables/table_years.csv"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    made = Project(tmp_path_factory.mktemp("sixth"), {"yearly": {"first_year": 2019}}, own_code=True)
    guide = (ROOT / "docs" / "adding_a_study.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"```\w+\n# (\S+)\n(.*?)```", guide, re.DOTALL):
        path = made.folder / name
        assert not path.exists()
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    made.run("yearly")
    return made


def test_it_has_a_target_and_is_part_of_the_default_run(project):
    table = pd.read_csv(project.result(TABLE), index_col="row")["Volatility, %"]
    closes = pd.read_csv(BUNDLED / "sp500_daily.csv", index_col=0)["close"]
    in_2020 = np.log(closes).diff()["2020":"2021"]
    assert table.index[0] == 2019
    assert table[2020] == pytest.approx(100 * np.sqrt(252) * in_2020.std())
    assert "yearly_tables" in project.run("--dry-run", "--forceall")


def test_its_input_is_checked(project):
    assert re.search(r"\nyearly\n  prices +1950-01-03 to", project.run("check_inputs"))


def test_its_settings_are_checked(project):
    output = project.run("yearly", "--config", "yearly={first_yaer: 2000}", fails=True)
    assert "unknown setting 'yearly.first_yaer'. Did you mean 'first_year'?" in output


def test_it_is_in_the_report(project):
    # The other studies are taken out, so that the report need not wait for them.
    for path in (project.folder / "src/macrofin/studies").glob("*/study.py"):
        if path.parent.name != "yearly":
            path.unlink()
    project.run()
    page = project.result("report.html").read_text(encoding="utf-8")
    assert re.search(r'<section id="yearly">.*Volatility by year.*first_year: 2019', page, re.DOTALL)
