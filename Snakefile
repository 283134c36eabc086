from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")


# With --directory, that folder may have settings of its own.
configfile: "config.yaml" if Path("config.yaml").exists() else Path(workflow.basedir, "config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/job.smk"
include: "workflow/rules/inputs.smk"


# Each study has a file of rules and a target, both named after it.
for study_name in plan.studies:

    include: f"workflow/rules/{study_name}.smk"

    rule:
        name:
            study_name
        input:
            plan.studies[study_name].targets(),


include: "workflow/rules/summaries.smk"


rule all:
    default_target: True
    input:
        [study.targets() for study in plan.studies.values()],
        rules.run_record.output,
