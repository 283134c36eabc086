# Smith and Yamagata (2008): the specification curves, with a job for each lag order.


use rule job as firm_panel_specifications with:
    input:
        **FIRM_DATA,
    output:
        evidence=f"{firms.work}/specifications/lags_{{part}}.parquet",
    pathvars:
        log="firm_panel/specifications_{part}",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        **plan.script("firm_panel/specifications"),
        settings=firms.pick(*FIRM_MODEL),


use rule job as firm_panel_curves with:
    input:
        evidence=expand(rules.firm_panel_specifications.output, part=(2, 4, 6)),
    output:
        exhibits=reported(firms, "robustness"),
        records=firms.records("robustness"),
        curves=firms.curves_file,
    pathvars:
        log="firm_panel/curves",
    params:
        **plan.script("common/curves"),
        captions=firms.captions("robustness"),
        origins=firms.origins(),
