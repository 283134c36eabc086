# Conrad, Schoelkopf and Tushteva (2025): the specification curves.

NEWS_CURVE_WINDOWS = (1, 5, 10)


if news.exhibits("robustness"):

    use rule job as news_robustness with:
        input:
            announcements=f"{news.work}/announcements.parquet",
            futures=f"{news.work}/bars/futures.parquet",
            daily=NEWS_DATA["daily"],
        output:
            evidence=f"{news.work}/robustness/window_{{minutes}}.parquet",
        pathvars:
            log="news/robustness_{minutes}",
        params:
            **plan.script("news/robustness"),
            settings=news.pick(*NEWS_MODELS),
            context=NEWS_CONTEXT,
            published=published_entry(news),

    use rule job as news_curves with:
        input:
            evidence=[f"{news.work}/robustness/window_{minutes}.parquet" for minutes in NEWS_CURVE_WINDOWS],
        output:
            exhibits=reported(news, "robustness"),
            records=news.records("robustness"),
            curves=news.curves_file,
        pathvars:
            log="news/curves",
        params:
            **plan.script("common/curves"),
            captions=news.captions("robustness"),
            origins=news.origins(),
