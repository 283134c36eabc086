# Downloads, and the messages for inputs that are missing or wrong.

import re

from macrofin.pipeline.fetching import fetch_all, note_failures
from macrofin.pipeline.job_messages import FAILURES, clear_messages, is_quiet
from macrofin.pipeline.ownership import take_over
from macrofin.pipeline.recovery import register_run
from macrofin.pipeline.study_plan import as_rule_inputs


localrules:
    download,
    unavailable_input,


FAILED_DOWNLOADS = {}


onstart:
    register_run(interpreter.lock_files(workflow))
    jobs = interpreter.waiting_jobs(workflow)
    take_over(str(log) for job in jobs for log in job.log)
    clear_messages()
    blocked = [tuple(job.wildcards) for job in jobs if job.rule.name == "unavailable_input"]
    if blocked:
        sys.exit(plan.problems(blocked))
    set_aside_outdated(jobs)
    for warning in plan.warnings():
        logger.warning(warning)
    interpreter.fork_local_jobs(workflow, jobs)
    wanted = plan.remotes(path for job in jobs for path in job.output)
    FAILED_DOWNLOADS.update(fetch_all(wanted, plan.cache(), plan.chosen.downloads.parallel))
    note_failures(FAILED_DOWNLOADS)
    if FAILED_DOWNLOADS:
        interpreter.keep_going(workflow)


onerror:
    if FAILED_DOWNLOADS:
        report_what_finished()
    if not is_quiet():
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
    """Copies a file from the cache, into which `onstart` has fetched it."""
    output:
        file="data/downloads/{study}/{file}",
    log:
        f"{LOGS}/downloads/{{study}}/{{file}}.log",
    wildcard_constraints:
        file="|".join(re.escape(remote.file) for remote in plan.locator.single_downloads.values()),
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=200,
        runtime=10,
    params:
        remotes=lambda wildcards: remote_entries([f"data/downloads/{wildcards.study}/{wildcards.file}"]),
        cache=cache_settings,
    script:
        "../../scripts/common/download.py"


for key, remotes in plan.locator.set_downloads.items():

    rule:
        name:
            re.sub(r"\W", "_", f"download_{key}")
        output:
            [remote.path.as_posix() for remote in remotes],
        log:
            f"{LOGS}/downloads/{key}.log",
        localrule: True
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=200,
            runtime=60,
        params:
            remotes=remote_entries(remote.path for remote in remotes),
            cache=cache_settings,
        script:
            "../../scripts/common/download.py"


for key, assembly in plan.locator.assemblies.items():

    rule:
        name:
            re.sub(r"\W", "_", f"assemble_{key}")
        input:
            raw=as_rule_inputs(assembly.raw.paths),
        output:
            file=assembly.path.as_posix(),
        log:
            f"{LOGS}/{assembly.study}/assemble_{assembly.path.stem}.log",
        benchmark:
            f"{LOGS}/{assembly.study}/assemble_{assembly.path.stem}.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=1000,
            runtime=15,
        params:
            code=plan.recipe_code(assembly.recipe),
            recipe=assembly.recipe,
            raw={"paths": [str(path) for path in assembly.raw.paths], "sha256": list(assembly.raw.hashes)},
        script:
            "../../scripts/common/assemble.py"
