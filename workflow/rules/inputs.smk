# Downloads, and the messages for inputs that are missing or wrong.

import shutil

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
