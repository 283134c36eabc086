"""Write the files that follow from the studies' declarations: python tools/generate.py"""

import re
from pathlib import Path

from macrofin.files import sha256, write_text
from macrofin.pipeline.config import General, settings_class
from macrofin.pipeline.plan import Plan
from macrofin.settings import documents

ROOT = Path(__file__).resolve().parents[1]
HEAD = """# Map of exhibits

Each table is `results/<dataset>/<study>/tables/<file>.tex` and `.csv`. Each figure is
`results/<dataset>/<study>/figures/<file>.pdf` and `.png`, with its values as `.csv`. Any such path is a target, and
`macrofin run --dry-run <path>` lists the steps behind it. The rules are in `workflow/rules/`; each names its script. An exhibit
without the paper's number is an addition. One whose inputs a data set lacks is listed in the study's `skipped.csv`."""
POST_DEPLOY = """#!/usr/bin/env bash
# Written by `make generated`. Snakemake runs it in the new environment; workflow/rules/common.smk sets the variables.
# A new lock changes this line, and so builds a new environment: {digest}
set -euo pipefail
python -m pip install --quiet --no-deps --require-hashes -r "$MACROFIN_LOCK"
# A link, so that jobs run the very code whose digests the rules hold.
packages=$(python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
ln -sfn "$MACROFIN_PACKAGE" "$packages/macrofin"
"""


def rule_of(study: str, stage: str) -> str:
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "workflow" / "rules").glob(f"{study}*.smk"))
    rules = re.split(r"^ *use rule job as ", text, flags=re.MULTILINE)
    (rule,) = [rule for rule in rules if re.search(rf'reported\(\w+, "{stage}"', rule)]
    name, _, _ = rule.partition(" ")
    return name


def exhibit_map() -> str:
    lines = [HEAD]
    for name, study in Plan({"dataset": "public"}, ROOT).studies.items():
        if study.all_exhibits:
            lines += [
                "",
                f"## {name}: {study.study.citation}",
                "",
                "| Paper | Shows | File | Rule |",
                "|---|---|---|---|",
            ]
        for item in study.all_exhibits:
            lines.append(f"| {item.label} | {item.title} | `{item.name}` | `{rule_of(name, item.stage)}` |")
    return "\n".join(lines) + "\n"


def post_deploy_script() -> str:
    return POST_DEPLOY.format(digest=sha256(ROOT / "envs" / "requirements.lock"))


def generated_files() -> dict[str, str]:
    root = settings_class()
    return {
        "config.yaml": documents.config_text(root),
        documents.SCHEMA_FILE: documents.schema_text(root),
        "docs/reference.md": documents.reference_text(root, General),
        "docs/exhibits.md": exhibit_map(),
        "envs/jobs.post-deploy.sh": post_deploy_script(),
    }


if __name__ == "__main__":
    for file, text in generated_files().items():
        write_text(ROOT / file, text)
