"""docs/tutorial.md, step by step in a new project."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from macrofin.cli import main
from support import ROOT, program

SAVED_AS = {"yaml": "mine.yaml", "latex": "paper.tex"}


@pytest.mark.slow
def test_the_tutorial_leads_to_a_paper_and_python_gives_its_numbers(tmp_path, monkeypatch):
    program("pdflatex")
    main(["init", str(tmp_path)])
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    names = {}
    for language, text in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "bash":
            subprocess.run([program("bash"), "-e", "-c", text], check=True)
        elif language == "python":
            exec(text, names)
        else:
            Path(SAVED_AS[language]).write_text(text, encoding="utf-8")
    assert "figure_mf2garch_stocks.pdf" in Path("paper.log").read_text(errors="replace").replace("\n", "")
    assert Path("volatility.pdf").exists()
    for name in re.findall(r"^\| `(\S+?)`", page, re.MULTILINE):
        assert Path("results/bundled/own", name).exists()
    daily = pd.read_csv("results/bundled/own/mf2garch_stocks.csv")["variance"]
    assert daily.iloc[-1] == pytest.approx(names["fit"].components["variance"].iloc[-1], rel=1e-6)
