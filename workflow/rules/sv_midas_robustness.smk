# The specification curves, and the explanations of the published forecast gains.
# They reuse the fits and forecasts of the tables, and add the models that those lack.

from macrofin.studies.sv_midas.claims import added_fits, added_forecasts


use rule job as sv_midas_curve_fit with:
    input:
        **SV_DATA,
    output:
        **sv.frames("robustness/{market}/{model}", *SV_PARTS),
    pathvars:
        log="sv_midas/curve_fit_{market}_{model}",
    params:
        **plan.script("sv_midas/fit"),
        model=lambda wildcards: vars(added_fits(SV_MARKETS[wildcards.market])[wildcards.model]),
        settings=sv_fit_settings,


use rule job as sv_midas_curve_forecast with:
    input:
        **SV_DATA,
    output:
        forecasts=f"{sv.work}/robustness/{{market}}/forecasts/{{part}}.parquet",
    pathvars:
        log="sv_midas/curve_forecast_{market}_{part}",
    resources:
        mem_mb=500,
        runtime=lambda wildcards: 2 * forecast_minutes(SV_MARKETS[wildcards.market], sv.chosen),  # up to two lag lengths
    params:
        **plan.script("sv_midas/forecast"),
        models=lambda wildcards: {
            name: vars(model) for name, model in added_forecasts(SV_MARKETS[wildcards.market]).items()
        },
        settings=sv_forecast_settings,


use rule job as sv_midas_curve_evidence with:
    input:
        **sv_curve_results(),
    output:
        **sv.frames("robustness", "evidence"),
    pathvars:
        log="sv_midas/curve_evidence",
    params:
        **plan.script("sv_midas/curve_evidence"),
        **judged(sv),
        settings=sv.pick(*SV_SHOWN, "forecast"),


use rule job as sv_midas_curves with:
    input:
        evidence=rules.sv_midas_curve_evidence.output,
    output:
        exhibits=reported(sv, "robustness"),
        records=sv.records("robustness"),
        curves=sv.curves_file,
    pathvars:
        log="sv_midas/curves",
    params:
        **plan.script("common/curves"),
        captions=sv.captions("robustness"),
        origins=sv.origins(),


use rule job as sv_midas_explanations with:
    input:
        **SV_RESULTS,
    output:
        **sv.frames("robustness/{market}", "scores"),
    pathvars:
        log="sv_midas/explanations_{market}",
    params:
        **plan.script("sv_midas/explanations"),
        **judged(sv),
        settings=sv.pick(*SV_SHOWN, "forecast"),


use rule job as sv_midas_forecast_gains with:
    input:
        scores=expand(rules.sv_midas_explanations.output.scores, market=SV_TESTED),
    output:
        exhibits=reported(sv, "robustness_forecasts"),
        records=sv.records("robustness_forecasts"),
    pathvars:
        log="sv_midas/forecast_gains",
    params:
        **plan.script("sv_midas/forecast_gains"),
        captions=sv.captions("robustness_forecasts"),
