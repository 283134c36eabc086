# Conrad, Schoelkopf and Tushteva (2025): the volatility stage.

NEWS_PARTS = news.chosen.volatility.jobs
NEWS_MODEL = news.pick(
    *(f"volatility.{name}" for name in ("first_return", "m_min", "m_max", "mean", "shortcuts", "search"))
)
NEWS_TOOLBOX = news.frames("toolbox", "coefficients", "facts", "profile", "components", "impact", "forecast", "refit")


use rule job as news_import_returns with:
    input:
        raw=news.files("prices"),
    output:
        returns=f"{news.work}/returns.parquet",
    pathvars:
        log="news/import_returns",
    params:
        **plan.script("news/import_returns"),
        sources=news.sources("prices"),


# One run of dates of the expanding window.
use rule job as news_window with:
    input:
        returns=f"{news.work}/returns.parquet",
    output:
        part=f"{news.work}/window/{{part}}.parquet",
    pathvars:
        log="news/window_{part}",
    resources:
        mem_mb=500,
        runtime=15,
    params:
        **plan.script("news/window"),
        settings=NEWS_MODEL | news.pick("volatility.start", "volatility.end", "volatility.jobs"),


use rule job as news_volatility with:
    input:
        parts=[f"{news.work}/window/{part}.parquet" for part in range(NEWS_PARTS)],
    output:
        series=f"{news.folder}/volatility.csv",
        fits=f"{news.work}/volatility.parquet",
    pathvars:
        log="news/volatility",
    params:
        **plan.script("news/volatility"),


use rule job as news_garch with:
    input:
        returns=f"{news.work}/returns.parquet",
    output:
        series=f"{news.folder}/garch.csv",
        forecasts=f"{news.work}/garch.parquet",
    pathvars:
        log="news/garch",
    params:
        **plan.script("news/garch"),
        settings=news.pick("volatility.garch_first_return", "volatility.start", "volatility.end"),


use rule job as news_import_authors_volatility with:
    input:
        raw=news.files("authors_volatility", "authors_garch"),
    output:
        series=f"{news.work}/authors_volatility.parquet",
    pathvars:
        log="news/import_authors_volatility",
    params:
        **plan.script("news/import_authors_volatility"),
        sources=news.sources("authors_volatility", "authors_garch"),


use rule job as news_window_check with:
    input:
        returns=f"{news.work}/returns.parquet",
        volatility=f"{news.work}/volatility.parquet",
        authors=f"{news.work}/authors_volatility.parquet",
    output:
        days=f"{news.work}/m_differences.parquet",
        table=f"{news.folder}/m_differences.csv",
    pathvars:
        log="news/window_check",
    resources:
        mem_mb=500,
        runtime=15,
    params:
        **plan.script("news/window_check"),
        settings=news.pick("sample") | {"volatility": NEWS_MODEL},


use rule job as news_toolbox with:
    input:
        raw=news.files("toolbox_returns"),
    output:
        **NEWS_TOOLBOX,
    pathvars:
        log="news/toolbox",
    params:
        **plan.script("news/toolbox"),
        sources=news.sources("toolbox_returns"),
        settings=news.settings["toolbox"],


use rule job as news_toolbox_exhibits with:
    input:
        **NEWS_TOOLBOX,
    output:
        exhibits=reported(news, "toolbox"),
        records=news.records("toolbox"),
        numbers=news.value_file("toolbox"),
    pathvars:
        log="news/toolbox_exhibits",
    params:
        **plan.script("news/toolbox_exhibits"),
        captions=news.captions("toolbox"),


use rule job as news_volatility_exhibits with:
    input:
        volatility=f"{news.work}/volatility.parquet",
        garch=f"{news.work}/garch.parquet",
        authors=f"{news.work}/authors_volatility.parquet" if news.has("authors_volatility") else [],
        differences=f"{news.work}/m_differences.parquet" if news.has("authors_volatility") else [],
    output:
        exhibits=reported(news, "volatility"),
        records=news.records("volatility"),
    pathvars:
        log="news/volatility_exhibits",
    params:
        **plan.script("news/volatility_exhibits"),
        captions=news.captions("volatility"),
        settings=news.pick("sample", "recessions"),
