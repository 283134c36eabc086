# What all studies get: the input check, a workbook, the comparison, the report and the document of all tables.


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
        [study.targets() + study.records() for study in plan.studies.values()],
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
        template=plan.locator.hash(PACKAGE / "exhibits" / "templates" / "report.html"),
        records={name: study.records() for name, study in plan.studies.items()},


use rule job as all_tables with:
    input:
        tables=[path for study in plan.studies.values() for path in study.exhibit_files() if path.endswith(".tex")],
    output:
        document=f"{RESULTS}/tables.tex",
    pathvars:
        log="all_tables",
    params:
        **plan.script("common/all_tables"),
