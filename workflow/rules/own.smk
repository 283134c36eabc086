# The fits on the user's own data.

from macrofin.studies.own.study import fits

own = plan.studies["own"]

for stage, (model, fit_name) in fits(own.chosen).items():
    own_inputs = own.exhibits(stage)[0].needs
    own_frames = own.frames(stage, "estimates", "series", "notes")

    rule:
        name:
            f"own_fit_{stage}"
        input:
            raw=own.files(*own_inputs),
        output:
            **own_frames,
            kept=f"{own.folder}/{stage}.csv",
        log:
            f"{LOGS}/own/fit_{stage}.log",
        benchmark:
            f"{LOGS}/own/fit_{stage}.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=1000,
            runtime=30,
        params:
            code=plan.code("own/fit"),
            sources=own.sources(*own_inputs),
            settings={model: {fit_name: own.settings[model][fit_name]}},
            fit=(model, fit_name),
        script:
            "../../scripts/own/fit.py"

    rule:
        name:
            f"own_exhibits_{stage}"
        input:
            **own_frames,
        output:
            exhibits=reported(own, stage),
            records=own.records(stage),
        log:
            f"{LOGS}/own/exhibits_{stage}.log",
        benchmark:
            f"{LOGS}/own/exhibits_{stage}.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=500,
            runtime=5,
        params:
            code=plan.code("own/exhibits"),
            captions=own.captions(stage),
            model=model,
        script:
            "../../scripts/own/exhibits.py"
