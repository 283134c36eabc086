# Downloads, and the messages for inputs that are missing or wrong.

import re
import shutil

from macrofin.pipeline.fetching import fetch_all, note_failures
from macrofin.pipeline.job import FAILURES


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
    outputs = [path for job in workflow.dag.needrun_jobs() for path in job.output]
    note_failures(fetch_all(plan.remotes(outputs), plan.cache(), plan.config["downloads"]["parallel"]))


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
            "download_" + re.sub(r"\W", "_", key)
        output:
            [str(remote.path) for remote in remotes],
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
