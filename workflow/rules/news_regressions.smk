# Conrad, Schoelkopf and Tushteva (2025): the announcement regressions.

from macrofin.studies.news.data.coverage import regression_span
from macrofin.studies.news.data.inputs import PREDICTOR_INPUTS
from macrofin.studies.news.estimation.specifications import bars_input
from macrofin.studies.news.data.variables import calendar_events, releases, uses_authors_volatility

NEWS_AUTHORS = uses_authors_volatility(news.settings, news.dataset, news.has)
NEWS_PREDICTORS = [name for name in (*PREDICTOR_INPUTS, *news.settings["extra_predictors"]) if news.has(name)]
NEWS_BARS = {market: bars_input(market, news.has) for market in ("futures", "cash", "euro")}
NEWS_DATA = news.frames("analysis", "surprises", "daily", "data")
NEWS_FITS = news.frames("regressions", "estimates", "covariances")
NEWS_MODELS = ("sample", "releases", "window", "other_windows", "newey_west_lags", "panels", "extra_predictors")
NEWS_SPAN = regression_span(news.settings, news.dataset)
NEWS_CONTEXT = {"origins": news.origins(), "authors_volatility": NEWS_AUTHORS, "span": NEWS_SPAN}


if news.simulated("announcements", "futures", "cash", "euro"):

    rule news_simulate_market:
        input:
            volatility=f"{news.work}/volatility.parquet",
        output:
            **news.simulated("announcements", "futures", "cash", "euro"),
        log:
            f"{LOGS}/news/simulate_market.log",
        benchmark:
            f"{LOGS}/news/simulate_market.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=500,
            runtime=5,
        params:
            code=plan.code("news/simulate_market"),
            settings=news.pick("seed", "sample", "releases", "window", "other_windows", "winsorise_percent"),
        script:
            "../../scripts/news/simulate_market.py"


if news.simulated(*PREDICTOR_INPUTS):

    rule news_simulate_predictors:
        output:
            **news.simulated(*PREDICTOR_INPUTS),
        log:
            f"{LOGS}/news/simulate_predictors.log",
        benchmark:
            f"{LOGS}/news/simulate_predictors.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=500,
            runtime=5,
        params:
            code=plan.code("news/simulate_predictors"),
            settings=news.pick("seed", "sample"),
        script:
            "../../scripts/news/simulate_predictors.py"


rule news_import_announcements:
    input:
        raw=news.files("announcements"),
    output:
        announcements=f"{news.work}/announcements.parquet",
    log:
        f"{LOGS}/news/import_announcements.log",
    benchmark:
        f"{LOGS}/news/import_announcements.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/import_announcements"),
        sources=news.sources("announcements"),
        events=calendar_events(news.settings),
    script:
        "../../scripts/news/import_announcements.py"


rule news_import_calendar:
    input:
        raw=lambda wildcards: news.files(wildcards.calendar),
    output:
        announcements=f"{news.work}/calendars/{{calendar}}.parquet",
    log:
        f"{LOGS}/news/import_{{calendar}}_calendar.log",
    benchmark:
        f"{LOGS}/news/import_{{calendar}}_calendar.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/import_calendar"),
        sources=lambda wildcards: news.sources(wildcards.calendar),
        settings=news.pick("releases"),
    script:
        "../../scripts/news/import_calendar.py"


rule news_import_bars:
    input:
        raw=lambda wildcards: news.files(wildcards.bars),
    output:
        returns=f"{news.work}/bars/{{bars}}.parquet",
    log:
        f"{LOGS}/news/import_bars_{{bars}}.log",
    benchmark:
        f"{LOGS}/news/import_bars_{{bars}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        code=plan.code("news/import_bars"),
        sources=lambda wildcards: news.sources(wildcards.bars),
        slots=sorted({entry["time"] for entry in releases(news.settings).values()}),
        settings=news.pick("window", "other_windows"),
    script:
        "../../scripts/news/import_bars.py"


rule news_import_predictors:
    input:
        raw=news.files(*NEWS_PREDICTORS),
    output:
        series=f"{news.work}/predictor_files.parquet",
    log:
        f"{LOGS}/news/import_predictors.log",
    benchmark:
        f"{LOGS}/news/import_predictors.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/import_predictors"),
        sources=news.sources(*NEWS_PREDICTORS),
    script:
        "../../scripts/news/import_predictors.py"


rule news_analysis_data:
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
    log:
        f"{LOGS}/news/analysis_data.log",
    benchmark:
        f"{LOGS}/news/analysis_data.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/analysis_data"),
        settings=news.pick("sample", "releases", "window", "winsorise_percent", "extra_predictors"),
        span=NEWS_SPAN,
    script:
        "../../scripts/news/analysis_data.py"


rule news_stata:
    input:
        **NEWS_DATA,
    output:
        surprises=f"{news.folder}/stata/announcements.dta",
        daily=f"{news.folder}/stata/predictors.dta",
        data=f"{news.folder}/stata/analysis.dta",
    log:
        f"{LOGS}/news/stata.log",
    benchmark:
        f"{LOGS}/news/stata.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/stata"),
        settings=news.pick(*NEWS_MODELS),
        context=NEWS_CONTEXT,
    script:
        "../../scripts/news/stata.py"


rule news_regressions:
    input:
        **news.frames("analysis", "data", "repairs"),
    output:
        **NEWS_FITS,
        table=f"{news.folder}/estimates.csv",
    log:
        f"{LOGS}/news/regressions.log",
    benchmark:
        f"{LOGS}/news/regressions.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/regressions"),
        settings=news.pick(*NEWS_MODELS),
        context=NEWS_CONTEXT,
    script:
        "../../scripts/news/regressions.py"


rule news_regression_exhibits:
    input:
        **NEWS_DATA,
        **NEWS_FITS,
    output:
        exhibits=reported(news, "regressions"),
        records=news.records("regressions"),
        numbers=news.value_file("regressions"),
    log:
        f"{LOGS}/news/regression_exhibits.log",
    benchmark:
        f"{LOGS}/news/regression_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/regression_exhibits"),
        captions=news.captions("regressions"),
        settings=news.pick(*NEWS_MODELS, "recessions", "winsorise_percent"),
        context=NEWS_CONTEXT,
    script:
        "../../scripts/news/regression_exhibits.py"
