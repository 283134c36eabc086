# The plan of the run, and the functions that every study's rules use.

import os
import sys
from dataclasses import asdict
from pathlib import Path

from macrofin.errors import MacrofinError
from macrofin.exhibits.caption import Caption
from macrofin.pipeline import interpreter, records
from macrofin.pipeline.outdated import set_aside
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.recovery import recover
from macrofin.source_graph import PACKAGE
from macrofin.terminal.runner import follow

interpreter.quote_interpreter()
interpreter.unlock_only_our_own()
interpreter.keep_records_in(records.FINISHED, records.STARTED)

ROOT = Path(workflow.basedir)
if set(str(ROOT)) & set("{}"):
    sys.exit(f"{ROOT}: Snakemake cannot run scripts from a folder with braces in its path. Rename it.")
ENV = "../../envs/jobs.yaml"
# For envs/jobs.post-deploy.sh, which Snakemake runs from another folder.
os.environ.update(MACROFIN_LOCK=str(ROOT / "envs" / "requirements.lock"), MACROFIN_PACKAGE=str(PACKAGE))
if ROOT.samefile("."):
    ROOT = Path()  # so that a copy of the project has the same paths

try:
    plan = Plan(config, ROOT)
except MacrofinError as error:
    sys.exit(str(error))

RESULTS = plan.results.as_posix()
LOGS = f"{RESULTS}/logs"
if workflow.is_main_process:
    follow(workflow, plan.results)
    recover(plan.results)
    records.settle_a_copy()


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


def published_numbers(wildcards):
    return ROOT / "data" / "published" / f"{wildcards.study}.csv"


def published_entry(study):
    path = ROOT / "data" / "published" / f"{study.name}.csv"
    return {"path": str(path), "sha256": plan.locator.hash(path)}


def judged(study):
    """The `params` of the rule that writes a study's claims.csv."""
    claims = [claim.id for claim in study.study.claims]
    return {"claims": claims, "origins": study.origins(), "published": published_entry(study)}


def remote_entries(paths):
    return [asdict(remote) for remote in plan.remotes(paths)]


def cache_settings(wildcards, input):
    """Snakemake does not track a parameter that takes `input`, so moving the cache reruns nothing."""
    return {"folder": plan.chosen.downloads.cache, "hosts": plan.chosen.downloads.hosts}


def set_aside_outdated(jobs):
    """In the studies that this run works on, and in all if it writes the report."""
    outputs = [str(path) for job in jobs for path in job.output]
    recorded = records.recorded_outputs()
    moved = []
    for study in plan.studies.values():
        if f"{RESULTS}/report.html" in outputs or any(path.startswith(f"{study.folder}/") for path in outputs):
            moved += set_aside(study, recorded, lambda path: interpreter.has_a_rule(workflow, path))
    if moved:
        logger.warning(f"{len(moved)} files that these settings no longer build were moved to {RESULTS}/outdated/.")


def report_what_finished():
    """After failed downloads, stand in for the report's job if the run was to have one."""
    from macrofin.pipeline.reporting import write_report

    unbuilt = [str(path) for job in interpreter.waiting_jobs(workflow) for path in job.output]
    page = f"{RESULTS}/report.html"
    if page not in unbuilt:
        return
    finished = {
        name: study.records()
        for name, study in plan.studies.items()
        if not any(path.startswith(f"{study.folder}/") for path in unbuilt)
    }
    write_report(Path(page), plan.inventories(), finished, plan.missing_inputs(FAILED_DOWNLOADS))
    logger.warning(f"{page} shows the studies that finished, and what the others lack.")
