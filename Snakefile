from snakemake.utils import min_version

min_version("9.10")


configfile: "config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/news_volatility.smk"
include: "workflow/rules/news_regressions.smk"


rule all:
    default_target: True
    input:
        [study.targets() for study in plan.studies.values()],


rule news:
    input:
        news.targets(),
