# Conrad, Schoelkopf and Tushteva (2025): the announcement regressions.

from macrofin.settings.block import as_plain
from macrofin.studies.news.data.coverage import regression_span
from macrofin.studies.news.data.inputs import PREDICTOR_INPUTS
from macrofin.studies.news.estimation.specifications import bars_input
from macrofin.studies.news.data.variables import calendar_events, release_times, uses_authors_volatility

NEWS_AUTHORS = uses_authors_volatility(news.chosen, news.dataset, news.has)
NEWS_PREDICTORS = [name for name in (*PREDICTOR_INPUTS, *news.chosen.extra_predictors) if news.has(name)]
NEWS_BARS = {market: bars_input(market, news.has) for market in ("futures", "cash", "euro")}
NEWS_DATA = news.frames("analysis", "surprises", "daily", "data")
NEWS_FITS = news.frames("regressions", "estimates", "covariances")
NEWS_MODELS = ("sample", "releases", "window", "other_windows", "newey_west_lags", "panels", "extra_predictors")
NEWS_SPAN = as_plain(regression_span(news.chosen, news.dataset))
NEWS_CONTEXT = {"origins": news.origins(), "authors_volatility": NEWS_AUTHORS, "span": NEWS_SPAN}


if news.simulated("announcements", "futures", "cash", "euro"):

    use rule job as news_simulate_market with:
        input:
            volatility=f"{news.work}/volatility.parquet",
        output:
            **news.simulated("announcements", "futures", "cash", "euro"),
        pathvars:
            log="news/simulate_market",
        params:
            **plan.script("news/simulate_market"),
            settings=news.pick("seed", "sample", "releases", "window", "other_windows", "winsorise_percent"),


if news.simulated(*PREDICTOR_INPUTS):

    use rule job as news_simulate_predictors with:
        output:
            **news.simulated(*PREDICTOR_INPUTS),
        pathvars:
            log="news/simulate_predictors",
        params:
            **plan.script("news/simulate_predictors"),
            settings=news.pick("seed", "sample"),


use rule job as news_import_announcements with:
    input:
        raw=news.files("announcements"),
    output:
        announcements=f"{news.work}/announcements.parquet",
    pathvars:
        log="news/import_announcements",
    params:
        **plan.script("news/import_announcements"),
        sources=news.sources("announcements"),
        events=calendar_events(news.chosen),


use rule job as news_import_calendar with:
    input:
        raw=lambda wildcards: news.files(wildcards.calendar),
    output:
        announcements=f"{news.work}/calendars/{{calendar}}.parquet",
    pathvars:
        log="news/import_{calendar}_calendar",
    params:
        **plan.script("news/import_calendar"),
        sources=lambda wildcards: news.sources(wildcards.calendar),
        settings=news.pick("releases"),


use rule job as news_import_bars with:
    input:
        raw=lambda wildcards: news.files(wildcards.bars),
    output:
        returns=f"{news.work}/bars/{{bars}}.parquet",
    pathvars:
        log="news/import_bars_{bars}",
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        **plan.script("news/import_bars"),
        sources=lambda wildcards: news.sources(wildcards.bars),
        slots=release_times(news.chosen),
        settings=news.pick("window", "other_windows"),


use rule job as news_import_predictors with:
    input:
        raw=news.files(*NEWS_PREDICTORS),
    output:
        series=f"{news.work}/predictor_files.parquet",
    pathvars:
        log="news/import_predictors",
    params:
        **plan.script("news/import_predictors"),
        sources=news.sources(*NEWS_PREDICTORS),


use rule job as news_analysis_data with:
    input:
        **{market: f"{news.work}/bars/{name}.parquet" for market, name in NEWS_BARS.items() if news.has(name)},
        announcements=f"{news.work}/announcements.parquet",
        series=f"{news.work}/predictor_files.parquet",
        volatility=f"{news.work}/volatility.parquet",
        garch=f"{news.work}/garch.parquet",
        authors=f"{news.work}/authors_volatility.parquet" if NEWS_AUTHORS else [],
        advance_reports=f"{news.work}/calendars/advance_reports.parquet" if news.has("advance_reports") else [],
    output:
        **NEWS_DATA,
        **news.frames("analysis", "repairs"),
    pathvars:
        log="news/analysis_data",
    params:
        **plan.script("news/analysis_data"),
        settings=news.pick("sample", "releases", "window", "winsorise_percent", "extra_predictors"),
        span=NEWS_SPAN,


use rule job as news_stata with:
    input:
        **NEWS_DATA,
    output:
        surprises=f"{news.folder}/stata/announcements.dta",
        daily=f"{news.folder}/stata/predictors.dta",
        data=f"{news.folder}/stata/analysis.dta",
    pathvars:
        log="news/stata",
    params:
        **plan.script("news/stata"),
        settings=news.pick(*NEWS_MODELS),
        context=NEWS_CONTEXT,


use rule job as news_regressions with:
    input:
        **news.frames("analysis", "data", "repairs"),
    output:
        **NEWS_FITS,
        table=f"{news.folder}/estimates.csv",
    pathvars:
        log="news/regressions",
    params:
        **plan.script("news/regressions"),
        settings=news.pick(*NEWS_MODELS),
        context=NEWS_CONTEXT,


use rule job as news_regression_exhibits with:
    input:
        **NEWS_DATA,
        **NEWS_FITS,
    output:
        exhibits=reported(news, "regressions"),
        records=news.records("regressions"),
        numbers=news.value_file("regressions"),
    pathvars:
        log="news/regression_exhibits",
    params:
        **plan.script("news/regression_exhibits"),
        captions=news.captions("regressions"),
        settings=news.pick(*NEWS_MODELS, "recessions", "winsorise_percent"),
        context=NEWS_CONTEXT,


use rule job as news_claims with:
    input:
        data=NEWS_DATA["data"],
    output:
        claims=news.claims_file,
    pathvars:
        log="news/claims",
    params:
        **plan.script("news/claims"),
        **judged(news),
        settings=news.pick(*NEWS_MODELS),
        context=NEWS_CONTEXT,
