# Settings for macrofin. Every value here is the default, so any key may be left out.
# docs/settings.md says how to point an input at your own file.

# bundled: offline, with the series that come with macrofin; simulated files fill in for licensed ones.
# public: real public data only, downloaded on first use.
# licensed: the authors' own vendor files, which you put in data/raw/<study>/.
dataset: bundled

# A folder with copies of the public files, as <study>/<file>. It is tried before downloading.
mirror: null

news:
  # Your own file for any input, such as {prices: data/raw/news/my_index.csv}.
  inputs: {}
  sample:
    start: 2001-01-01
    end: 2021-12-31
  # First and last months of the shaded periods (NBER).
  recessions: [[2001-03, 2001-11], [2007-12, 2009-06], [2020-02, 2020-04]]

  # The expanding window: one fit for each trading day from start to end (null: the last price).
  volatility:
    first_return: 1970-07-14
    garch_first_return: 1969-09-29
    start: 1998-01-02
    end: null
    # BIC picks m from this range on every day.
    m_min: 50
    m_max: 80
    # long_term (δτ) made the published series; variance (δhτ) is what the authors' script asks for.
    mean: long_term
    # Keep the two small shortcuts of the authors' code (docs/news.md).
    shortcuts: true
    # local: the peak reached from the authors' start values. global: the higher of the likelihood's two peaks.
    search: local
    # Raise it to spread the window over a cluster.
    jobs: 4

  # The full-sample example of the MF2-GARCH toolbox.
  toolbox:
    first_return: 1971-01-04
    m_min: 20
    m_max: 150
    refit_through: 2011-08-10
