"""What the terminal shows when something is wrong."""

from support import Project


def test_a_misspelt_key(tmp_path):
    output = Project(tmp_path, {"news": {"volatilty": {}}}).run(fails=True)
    assert "unknown setting 'news.volatilty'. Did you mean 'volatility'?" in output
    assert len(output.splitlines()) < 6


def test_missing_files_are_listed_together_before_any_job(tmp_path):
    inputs = {"prices": "a.csv", "toolbox_returns": "b.csv"}
    output = Project(tmp_path, {"news": {"inputs": inputs}}).run("news", fails=True)
    assert "a.csv is missing" in output and "b.csv is missing" in output
    assert "Traceback" not in output
    assert not list(tmp_path.rglob("*.parquet"))


def test_a_bad_cell_is_the_last_thing_said_and_leaves_no_output(tmp_path):
    (tmp_path / "prices.csv").write_text("date,close\n2020-01-02,10\n2020-01-03,ten\n")
    project = Project(tmp_path, {"news": {"inputs": {"prices": "prices.csv"}}})
    output = project.run("results/bundled/news/volatility.csv", fails=True)
    assert "prices.csv, row 3, column 'close': 'ten' is not a number" in output[-700:]
    assert "Traceback" not in output
    assert not list(tmp_path.rglob("*.parquet"))
