# Conrad, Schoelkopf and Tushteva (2025): the years after their sample.

from macrofin.studies.news.data.coverage import later_span

NEWS_LATER = news.frames("later", "spans", "rolling", "volatility")


if news.exhibits("later"):

    rule news_later_window:
        input:
            returns=f"{news.work}/returns.parquet",
            raw=news.files("later_prices"),
        output:
            fits=f"{news.work}/later_volatility.parquet",
            series=f"{news.folder}/later_volatility.csv",
        log:
            f"{LOGS}/news/later_window.log",
        benchmark:
            f"{LOGS}/news/later_window.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=500,
            runtime=15,
        params:
            code=plan.code("news/later_window"),
            sources=news.sources("later_prices"),
            settings=NEWS_MODEL,
            span=later_span(news.settings),
        script:
            "../../scripts/news/later_window.py"

    rule news_later_regressions:
        input:
            **news.frames("bars", "futures", "later_futures"),
            **news.frames("calendars", "later_announcements"),
            announcements=f"{news.work}/announcements.parquet",
            volatility=f"{news.work}/authors_volatility.parquet" if NEWS_AUTHORS else f"{news.work}/volatility.parquet",
            later_volatility=f"{news.work}/later_volatility.parquet",
        output:
            **NEWS_LATER,
        log:
            f"{LOGS}/news/later_regressions.log",
        benchmark:
            f"{LOGS}/news/later_regressions.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=500,
            runtime=5,
        params:
            code=plan.code("news/later_regressions"),
            settings=news.pick("releases", "window", "winsorise_percent", "newey_west_lags", "later.window_years"),
            sample=NEWS_SPAN,
            later=later_span(news.settings),
        script:
            "../../scripts/news/later_regressions.py"

    rule news_later_exhibits:
        input:
            **NEWS_LATER,
        output:
            exhibits=reported(news, "later"),
            records=news.records("later"),
        log:
            f"{LOGS}/news/later_exhibits.log",
        benchmark:
            f"{LOGS}/news/later_exhibits.tsv"
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=500,
            runtime=5,
        params:
            code=plan.code("news/later_exhibits"),
            captions=news.captions("later"),
            settings=news.pick("sample", "later", "recessions", "newey_west_lags"),
        script:
            "../../scripts/news/later_exhibits.py"
