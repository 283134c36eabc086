# Set-up and rules that every study shares.

import shutil
import sys
from pathlib import Path

from macrofin.errors import MacrofinError
from macrofin.exhibits.caption import Caption
from macrofin.pipeline.job import FAILURES
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.recovery import recover

ROOT = Path(workflow.basedir)
ENV = str(ROOT / "envs" / "environment.yaml")

try:
    plan = Plan(config, ROOT)
except MacrofinError as error:
    sys.exit(str(error))

RESULTS = plan.results.as_posix()
LOGS = f"{RESULTS}/logs"
RUNNING = recover(plan.results) if workflow.is_main_process else None


def reported(study, stage):
    """A stage's files, with each figure's PNG and each table's CSV marked for `snakemake --report`."""
    captions, files = study.captions(stage), []
    for path in study.exhibit_files(stage):
        name, suffix = Path(path).stem, Path(path).suffix
        kind, shown = ("Tables", ".csv") if name.startswith("table") else ("Figures", ".png")
        caption = Caption(**captions[name])
        marks = {"category": study.study.title, "subcategory": kind}
        marks["labels"] = {"Exhibit": caption.heading, "Data": caption.origin}
        files.append(report(path, caption="../report/exhibit.rst", **marks) if suffix == shown else path)
    return files


def study_of(wildcards):
    return plan.studies[wildcards.study]


def public_file(wildcards):
    return plan.locator.sources[wildcards.study, wildcards.file]


wildcard_constraints:
    study="|".join(plan.studies),
    part=r"\d+",


localrules:
    download,
    unavailable_input,


onstart:
    shutil.rmtree(FAILURES, ignore_errors=True)
    blocked = [tuple(job.wildcards) for job in workflow.dag.needrun_jobs() if job.rule.name == "unavailable_input"]
    if blocked:
        sys.exit(plan.problems(blocked))
    for warning in plan.warnings():
        logger.warning(warning)


onerror:
    for failure in sorted(FAILURES.glob("*.txt")):
        print(f"\n{failure.read_text(encoding='utf-8')}", file=sys.stderr)


rule unavailable_input:
    """Stands for an input that is missing or damaged, so that `onstart` can list all that the targets need."""
    output:
        f"{RESULTS}/{{study}}/work/unavailable/{{name}}",
    log:
        f"{LOGS}/{{study}}/unavailable_{{name}}.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=200,
        runtime=5,
    params:
        problem=lambda wildcards: {"text": plan.problems([tuple(wildcards)])},
    message:
        "{params.problem[text]}"
    script:
        "../../scripts/common/unavailable_input.py"


rule download:
    output:
        file="data/downloads/{study}/{file}",
    log:
        f"{LOGS}/downloads/{{study}}/{{file}}.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=200,
        runtime=10,
    params:
        source=lambda wildcards: {key: public_file(wildcards)[key] for key in ("url", "sha256")},
    script:
        "../../scripts/common/download.py"


rule workbook:
    input:
        records=lambda wildcards: study_of(wildcards).records(tables_only=True),
    output:
        workbook=f"{RESULTS}/{{study}}/tables/{{study}}.xlsx",
    log:
        f"{LOGS}/{{study}}/workbook.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=400,
        runtime=5,
    params:
        code=plan.code("common/workbook"),
    script:
        "../../scripts/common/workbook.py"


rule comparison:
    input:
        published=str(ROOT / "data" / "published" / "{study}.csv"),
        numbers=lambda wildcards: study_of(wildcards).value_files(),
    output:
        comparison=report(
            f"{RESULTS}/{{study}}/comparison.csv",
            caption="../report/comparison.rst",
            category="Scorecard",
            labels={"Study": "{study}"},
        ),
        skipped=f"{RESULTS}/{{study}}/skipped.csv",
    log:
        f"{LOGS}/{{study}}/comparison.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=400,
        runtime=5,
    params:
        code=plan.code("common/comparison"),
        published=lambda wildcards: plan.locator.hash(ROOT / "data" / "published" / f"{wildcards.study}.csv"),
        origins=lambda wildcards: study_of(wildcards).origins(),
        reasons=lambda wildcards: study_of(wildcards).reasons(),
        skipped=lambda wildcards: study_of(wildcards).skipped(),
    script:
        "../../scripts/common/comparison.py"
