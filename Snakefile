from snakemake.utils import min_version

min_version("9.10")


configfile: "config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/inputs.smk"
include: "workflow/rules/news_volatility.smk"
include: "workflow/rules/news_regressions.smk"
include: "workflow/rules/news_later.smk"
include: "workflow/rules/persistent_shocks.smk"
include: "workflow/rules/sv_midas.smk"
include: "workflow/rules/firm_panel.smk"
include: "workflow/rules/term_premia.smk"
include: "workflow/rules/term_premia_search.smk"
include: "workflow/rules/own.smk"
include: "workflow/rules/summaries.smk"


rule all:
    default_target: True
    input:
        [study.targets() for study in plan.studies.values()],
        rules.report_page.output,
        rules.all_tables.output,


rule news:
    input:
        news.targets(),


rule persistent_shocks:
    input:
        shocks.targets(),


rule sv_midas:
    input:
        sv.targets(),


rule firm_panel:
    input:
        firms.targets(),


rule term_premia:
    input:
        premia.targets(),


rule own:
    input:
        own.targets(),
