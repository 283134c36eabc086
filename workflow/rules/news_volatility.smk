# Conrad, Schoelkopf and Tushteva (2025): the volatility stage.

news = plan.studies["news"]
NEWS_PARTS = news.settings["volatility"]["jobs"]
NEWS_MODEL = news.pick(
    *(f"volatility.{name}" for name in ("first_return", "m_min", "m_max", "mean", "shortcuts", "search"))
)
NEWS_TOOLBOX = news.frames("toolbox", "coefficients", "facts", "profile", "components", "impact", "forecast", "refit")


rule news_import_returns:
    input:
        raw=news.files("prices"),
    output:
        returns=f"{news.work}/returns.parquet",
    log:
        f"{LOGS}/news/import_returns.log",
    benchmark:
        f"{LOGS}/news/import_returns.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/import_returns"),
        sources=news.sources("prices"),
    script:
        "../../scripts/news/import_returns.py"


rule news_window:
    """One run of dates of the expanding window."""
    input:
        returns=f"{news.work}/returns.parquet",
    output:
        part=f"{news.work}/window/{{part}}.parquet",
    log:
        f"{LOGS}/news/window_{{part}}.log",
    benchmark:
        f"{LOGS}/news/window_{{part}}.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=15,
    params:
        code=plan.code("news/window"),
        settings=NEWS_MODEL | news.pick("volatility.start", "volatility.end", "volatility.jobs"),
    script:
        "../../scripts/news/window.py"


rule news_volatility:
    input:
        parts=[f"{news.work}/window/{part}.parquet" for part in range(NEWS_PARTS)],
    output:
        series=f"{news.folder}/volatility.csv",
        fits=f"{news.work}/volatility.parquet",
    log:
        f"{LOGS}/news/volatility.log",
    benchmark:
        f"{LOGS}/news/volatility.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/volatility"),
    script:
        "../../scripts/news/volatility.py"


rule news_garch:
    input:
        returns=f"{news.work}/returns.parquet",
    output:
        series=f"{news.folder}/garch.csv",
        forecasts=f"{news.work}/garch.parquet",
    log:
        f"{LOGS}/news/garch.log",
    benchmark:
        f"{LOGS}/news/garch.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/garch"),
        settings=news.pick("volatility.garch_first_return", "volatility.start", "volatility.end"),
    script:
        "../../scripts/news/garch.py"


rule news_import_authors_volatility:
    input:
        raw=news.files("authors_volatility", "authors_garch"),
    output:
        series=f"{news.work}/authors_volatility.parquet",
    log:
        f"{LOGS}/news/import_authors_volatility.log",
    benchmark:
        f"{LOGS}/news/import_authors_volatility.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/import_authors_volatility"),
        sources=news.sources("authors_volatility", "authors_garch"),
    script:
        "../../scripts/news/import_authors_volatility.py"


rule news_window_check:
    input:
        returns=f"{news.work}/returns.parquet",
        volatility=f"{news.work}/volatility.parquet",
        authors=f"{news.work}/authors_volatility.parquet",
    output:
        days=f"{news.work}/m_differences.parquet",
        table=f"{news.folder}/m_differences.csv",
    log:
        f"{LOGS}/news/window_check.log",
    benchmark:
        f"{LOGS}/news/window_check.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=15,
    params:
        code=plan.code("news/window_check"),
        settings=news.pick("sample") | {"volatility": NEWS_MODEL},
    script:
        "../../scripts/news/window_check.py"


rule news_toolbox:
    input:
        raw=news.files("toolbox_returns"),
    output:
        **NEWS_TOOLBOX,
    log:
        f"{LOGS}/news/toolbox.log",
    benchmark:
        f"{LOGS}/news/toolbox.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/toolbox"),
        sources=news.sources("toolbox_returns"),
        settings=news.settings["toolbox"],
    script:
        "../../scripts/news/toolbox.py"


rule news_toolbox_exhibits:
    input:
        **NEWS_TOOLBOX,
    output:
        exhibits=reported(news, "toolbox"),
        records=news.records("toolbox"),
        numbers=news.value_file("toolbox"),
    log:
        f"{LOGS}/news/toolbox_exhibits.log",
    benchmark:
        f"{LOGS}/news/toolbox_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/toolbox_exhibits"),
        captions=news.captions("toolbox"),
    script:
        "../../scripts/news/toolbox_exhibits.py"


rule news_volatility_exhibits:
    input:
        volatility=f"{news.work}/volatility.parquet",
        garch=f"{news.work}/garch.parquet",
        authors=f"{news.work}/authors_volatility.parquet" if news.has("authors_volatility") else [],
        differences=f"{news.work}/m_differences.parquet" if news.has("authors_volatility") else [],
    output:
        exhibits=reported(news, "volatility"),
        records=news.records("volatility"),
    log:
        f"{LOGS}/news/volatility_exhibits.log",
    benchmark:
        f"{LOGS}/news/volatility_exhibits.tsv"
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=plan.code("news/volatility_exhibits"),
        captions=news.captions("volatility"),
        settings=news.pick("sample", "recessions"),
    script:
        "../../scripts/news/volatility_exhibits.py"
