# The plan of the run, and the functions that every study's rules use.

import sys
from dataclasses import asdict
from pathlib import Path

from macrofin.errors import MacrofinError
from macrofin.exhibits.caption import Caption
from macrofin.pipeline.interpreter import quote_interpreter
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.recovery import recover

quote_interpreter()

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
    captions = study.captions(stage)
    files = []
    for path in study.exhibit_files(stage):
        name = Path(path).stem
        is_table = name.startswith("table")
        if Path(path).suffix != (".csv" if is_table else ".png"):
            files.append(path)
            continue
        caption = Caption(**captions[name])
        marks = {"category": study.study.title, "subcategory": "Tables" if is_table else "Figures"}
        marks["labels"] = {"Exhibit": caption.heading, "Data": caption.origin}
        files.append(report(path, caption="../report/exhibit.rst", **marks))
    return files


def requested(study, stage):
    """The files of a stage that has a target of its own, or else why this data set cannot build them."""
    if not study.exhibits(stage):
        sys.exit(study.skip_reason(next(item for item in study.all_exhibits if item.stage == stage)))
    return study.exhibit_files(stage)


def study_of(wildcards):
    return plan.studies[wildcards.study]


def remote_entries(paths):
    return [asdict(remote) for remote in plan.remotes(paths)]


def cache_settings(wildcards, input):
    """Snakemake does not track a parameter that takes `input`, so moving the cache reruns nothing."""
    return {"folder": plan.chosen.downloads.cache, "hosts": plan.chosen.downloads.hosts}


def report_what_finished():
    """After failed downloads, stand in for the report's job if the run was to have one."""
    from macrofin.pipeline.reporting import write_report

    unbuilt = [str(path) for job in waiting_jobs(workflow) for path in job.output]
    page = f"{RESULTS}/report.html"
    if page not in unbuilt:
        return
    records = {
        name: study.records()
        for name, study in plan.studies.items()
        if not any(path.startswith(f"{study.folder}/") for path in unbuilt)
    }
    write_report(Path(page), plan.inventories(), records, plan.missing_inputs(FAILED_DOWNLOADS))
    print(f"\n{page} shows the studies that finished, and what the others lack.", file=sys.stderr)
