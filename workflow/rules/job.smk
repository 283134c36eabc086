# What the studies' rules share. One that uses it names its log under `pathvars` and its script under `params`.


wildcard_constraints:
    study="|".join(plan.studies),
    part=r"\d+",


rule job:
    log:
        f"{LOGS}/<log>.log",
    benchmark:
        f"{LOGS}/<log>.tsv"
    pathvars:
        log="job",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    script:
        "../../scripts/{params.script}.py"
