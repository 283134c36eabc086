# Conrad, Schoelkopf and Tushteva (2025).

news = plan.studies["news"]


include: "news_volatility.smk"
include: "news_regressions.smk"
include: "news_later.smk"
include: "news_robustness.smk"
