"""Print docs/exhibits.md, from the studies' catalogues and the workflow's rules."""

import re
from pathlib import Path

from macrofin.pipeline.plan import Plan

ROOT = Path(__file__).resolve().parents[1]
HEAD = """# Map of exhibits

Each table is `results/<dataset>/<study>/tables/<file>.tex` and `.csv`. Each figure is
`results/<dataset>/<study>/figures/<file>.pdf` and `.png`, with its values as `.csv`. Any such path is a target, and
`snakemake -n <path>` lists the steps behind it. The rules are in `workflow/rules/`; each names its script. An exhibit
without the paper's number is an addition. One whose inputs a data set lacks is listed in the study's `skipped.csv`."""


def rule_of(study: str, stage: str) -> str:
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "workflow" / "rules").glob(f"{study}*.smk"))
    (rule,) = [part for part in re.split(r"^rule ", text, flags=re.M) if re.search(rf'reported\(\w+, "{stage}"', part)]
    return rule.partition(":")[0]


def main() -> None:
    print(HEAD)
    for name, study in Plan({"dataset": "public"}, ROOT).studies.items():
        if study.all_exhibits:
            print(f"\n## {name}: {study.study.citation}\n\n| Paper | Shows | File | Rule |\n|---|---|---|---|")
        for item in study.all_exhibits:
            print(f"| {item.label} | {item.title} | `{item.name}` | `{rule_of(name, item.stage)}` |")


main()
