# Conrad, Schoelkopf and Tushteva (2025): the years after their sample.

from macrofin.studies.news.data.coverage import later_span

NEWS_LATER = news.frames("later", "spans", "rolling", "volatility")


if news.exhibits("later"):

    use rule job as news_later_window with:
        input:
            returns=f"{news.work}/returns.parquet",
            raw=news.files("later_prices"),
        output:
            fits=f"{news.work}/later_volatility.parquet",
            series=f"{news.folder}/later_volatility.csv",
        pathvars:
            log="news/later_window",
        resources:
            mem_mb=500,
            runtime=15,
        params:
            **plan.script("news/later_window"),
            sources=news.sources("later_prices"),
            settings=NEWS_MODEL,
            span=as_plain(later_span(news.chosen)),

    use rule job as news_later_regressions with:
        input:
            **news.frames("bars", "futures", "later_futures"),
            **news.frames("calendars", "later_announcements"),
            announcements=f"{news.work}/announcements.parquet",
            volatility=f"{news.work}/authors_volatility.parquet" if NEWS_AUTHORS else f"{news.work}/volatility.parquet",
            later_volatility=f"{news.work}/later_volatility.parquet",
        output:
            **NEWS_LATER,
        pathvars:
            log="news/later_regressions",
        params:
            **plan.script("news/later_regressions"),
            settings=news.pick("releases", "window", "winsorise_percent", "newey_west_lags", "later"),
            sample=NEWS_SPAN,
            later=as_plain(later_span(news.chosen)),

    use rule job as news_later_exhibits with:
        input:
            **NEWS_LATER,
        output:
            exhibits=reported(news, "later"),
            records=news.records("later"),
        pathvars:
            log="news/later_exhibits",
        params:
            **plan.script("news/later_exhibits"),
            captions=news.captions("later"),
            settings=news.pick("sample", "later", "recessions", "newey_west_lags"),
