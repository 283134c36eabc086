# What all studies get: the input check, a workbook, the comparison, the claims, the report and the LaTeX documents.

from itertools import chain

from macrofin.deposit.contents import code_digest


include: "summaries_setup.smk"


rule check_inputs:
    """Has no output, so it runs whenever it is asked for."""
    input:
        [study.readable_files() for study in plan.studies.values()],
    log:
        f"{LOGS}/check_inputs.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        studies=plan.inventories(),
    script:
        "../../scripts/common/check_inputs.py"


use rule job as workbook with:
    input:
        records=lambda wildcards: study_of(wildcards).records(tables_only=True),
    output:
        workbook=f"{RESULTS}/{{study}}/tables/{{study}}.xlsx",
    pathvars:
        log="{study}/workbook",
    params:
        **plan.script("common/workbook"),


use rule job as comparison with:
    input:
        published=lambda wildcards: as_rule_inputs([published_numbers(wildcards)]),
        numbers=lambda wildcards: study_of(wildcards).value_files(),
    output:
        comparison=report(
            f"{RESULTS}/{{study}}/comparison.csv",
            caption="../report/comparison.rst",
            category="Scorecard",
            labels={"Study": "{study}"},
        ),
        skipped=f"{RESULTS}/{{study}}/skipped.csv",
    pathvars:
        log="{study}/comparison",
    params:
        **plan.script("common/comparison"),
        published=lambda wildcards: published_entry(study_of(wildcards)),
        origins=lambda wildcards: study_of(wildcards).origins(),
        reasons=lambda wildcards: study_of(wildcards).reasons(),
        skipped=lambda wildcards: study_of(wildcards).skipped(),


use rule job as report_page with:
    input:
        [study.targets() for study in plan.studies.values()],
        shown_files,
        lambda wildcards: list(chain(*shown_records(wildcards).values())),
    output:
        page=report(f"{RESULTS}/report.html", caption="../report/page.rst", category="Scorecard"),
    pathvars:
        log="report_page",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        **plan.script("common/report"),
        studies=plan.inventories(),
        templates=[plan.locator.hash(path) for path in sorted((PACKAGE / "exhibits" / "templates").iterdir())],
        records=shown_records,


use rule job as all_tables with:
    input:
        tables=lambda wildcards: shown_latex(wildcards, "tables"),
    output:
        document=f"{RESULTS}/tables.tex",
    pathvars:
        log="all_tables",
    params:
        **plan.script("common/all_tables"),


use rule job as all_figures with:
    input:
        figures=lambda wildcards: shown_latex(wildcards, "figures"),
    output:
        document=f"{RESULTS}/figures.tex",
    pathvars:
        log="all_figures",
    params:
        **plan.script("common/all_figures"),


use rule job as all_claims with:
    input:
        claims=[study.claims_file for study in plan.studies.values() if study.study.claims],
    output:
        claims=f"{RESULTS}/claims.csv",
    pathvars:
        log="all_claims",
    params:
        **plan.script("common/all_claims"),


use rule job as run_record with:
    input:
        rules.report_page.output,
        rules.all_claims.output,
        rules.all_tables.output,
        rules.all_figures.output,
    output:
        record=f"{RESULTS}/run.json",
    pathvars:
        log="run_record",
    params:
        **plan.script("common/run_record"),
        root=str(ROOT),
        all_code=lambda wildcards: code_digest(ROOT),
        settings=recorded_settings,
        studies=plan.inventories(),
        records=shown_records,


rule robustness:
    """The specification curves, and the pages that show them."""
    input:
        rules.run_record.output,
