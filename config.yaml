# Settings for macrofin. Every value here is the default, so any key may be left out.
# docs/settings.md says how to point an input at your own file.

# bundled: offline, with the series that come with macrofin; simulated files fill in for licensed ones.
# public: real public data only, downloaded on first use.
# licensed: the authors' own vendor files, which you put in data/raw/<study>/.
dataset: bundled

# A folder with copies of the public files, as <study>/<file>. It is tried before downloading.
mirror: null

downloads:
  # The folder that all your projects share. null: MACROFIN_CACHE, or else the system's folder for caches.
  cache: null
  # Files at a time.
  parallel: 6
  # Other starts for addresses, such as {"https://raw.githubusercontent.com": "https://proxy.example.edu"}.
  hosts: {}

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

  # The volatility in the regressions: estimated (above) or authors (their published files). auto takes theirs on
  # the public and licensed data sets, unless you change the prices or the model above.
  volatility_series: auto
  # On the public data set. minute: SPY from 2007. hourly: the S&P 500 from May 2013, a far smaller download.
  public_bars: minute
  # The years after the sample, up to end (null: none), and the length of the rolling windows.
  later:
    end: 2025-10-31
    window_years: 5
  # Minutes on each side of a release: the baseline, and those of Table A.8.
  window: 5
  other_windows: [1, 10]
  # Share of surprises clipped on each side.
  winsorise_percent: 2.5
  newey_west_lags: 3
  # For the simulated files of the bundled data set.
  seed: 1
  # By the code in cell B4 of the Bloomberg sheet. Times are New York's. sign is -1 where a high value is bad news;
  # square: positive squares only good news in the quadratic model; calendar_event is the name in the public calendar.
  releases:
    INJCJC: {label: Jobless claims, time: "08:30", group: real, sign: -1, square: positive, calendar_event: Unemployment Claims}
    NFPTCH: {label: Nonfarm payrolls, time: "08:30", group: real, calendar_event: Non-Farm Employment Change}
    RSTAXMOM: {label: Retail sales, time: "08:30", group: real, square: positive, calendar_event: Core Retail Sales m/m}
    DGNOCHNG: {label: Durable goods, time: "08:30", group: invest, calendar_event: Durable Goods Orders m/m}
    TMNOCHNG: {label: Factory orders, time: "10:00", group: invest, calendar_event: Factory Orders m/m}
    NHSLTOT: {label: New home sales, time: "10:00", group: invest, square: positive, calendar_event: New Home Sales}
    CONCCONF: {label: Consumer confidence, time: "10:00", group: forward, calendar_event: CB Consumer Confidence}
    NAPMPMI: {label: ISM manufacturing, time: "10:00", group: forward, calendar_event: ISM Manufacturing PMI}
    CPI: {label: CPI, time: "08:30", group: CPI, sign: -1, calendar_event: CPI m/m}
  # The panels of Table 5; docs/news.md lists the predictors.
  panels:
    A: [gap, rate_exp, infl_yoy, sentiment]
    B: [term, credit, rv_ed]
    C1: [move, mpu, macro_unc, rv_10y]
    C2: [tyvix, mpu, macro_unc, rv_10y]
    D: [gjr, vix, risk]
  # Your own predictors, such as {oil: {label: Oil price, timing: previous_day}}, each with its file under inputs.
  extra_predictors: {}

persistent_shocks:
  inputs: {}
  # y = rho y(-1) + b0 x + b1 x(-1) + u, where x is an AR(1) with coefficient gamma.
  simulation:
    seed: 1
    length: 1000000
    horizon: 10
    distributed_lags: 60
    rho: 0.9
    b0: 1.5
    b1: 1
    gamma: 0.2
    # Figure B4: y = iv_beta g + noise, and x makes up the share iv_lambda of g.
    iv_beta: 2
    iv_lambda: 0.5
    # Figure B3.
    draws: 1000
  spending:
    lags: 4
    horizon: 20
    distributed_lags: 20
    # The unemployment rate from which the economy has slack.
    slack_threshold: 6.5
  consolidations:
    lags: 2
    horizon: 5
    # The IMF's file holds fractions; set 1 for a file in percent.
    to_percent: 100
  taxes:
    lags: 4
    horizon: 12
    start: 1950-01-01
  persistence:
    lags: [5, 10, 20, 40, 60]
    # First and last month of a shock; otherwise all of it. Romer and Romer pad their series with zeros,
    # and the UK series runs on beyond Cloyne and Hürtgen's sample.
    samples: {us_monetary: [1969-03, null], uk_monetary: [null, 2007-12]}

sv_midas:
  # A market's files are the inputs <market>_prices (high, low, close) and <market>_<driver> (a monthly series).
  inputs: {}
  seed: 1
  sample:
    start: 1994-01-03
    end: 2015-06-30
  # (φ + 1)/2 is Beta(phi_prior) and σ² is inverse gamma (nu0/2, nu1/2). A market without prices is left out.
  markets:
    SH: {label: Shanghai Composite, phi_prior: [50, 1.5], nu0: 50, nu1: 0.5, transforms: {CPI: difference}}
    SP500: {label: S&P 500, phi_prior: [20, 1.5], nu0: 5, nu1: 0.05}
  # Beside realised variance and range. The driver is the log of the rolling standard deviation of the series'
  # log growth, or of its difference (for a series in percent); level takes the series as it is.
  drivers:
    Lead: {label: leading indicator, transform: growth}
    M1: {transform: growth}
    CPI: {transform: growth}
  macro_window: 12
  # Tables 3 and 4 try each; all else uses the longest.
  lag_years: [1, 2]
  # Mean and standard deviation for m and theta; the ends of a uniform for omega.
  priors:
    m: [-9, 10]
    theta: [0, 10]
    omega: [1, 50]
  # Each of eight chains drops `burn` draws; together they keep `draws`, and as many again while they have not
  # converged, up to `most_draws`.
  sampler:
    draws: 8000
    burn: 2000
    most_draws: 80000
  forecast:
    start: 2012-01-02
    # Trading days between refits; the paper's is 1. The state is filtered daily in between.
    refit_every: 21
    draws: 800
    burn: 64
    most_draws: 3200
    # Newey-West lags of the Diebold-Mariano test; null takes floor(4 (T/100)^(2/9)).
    test_lags: null
    # For each market.
    jobs: 6

firm_panel:
  inputs: {}
  # Months as yyyy-mm. null: 1980-04 to 2007-04 on public, 1973-01 to 2007-04 on licensed, otherwise all there are.
  sample:
    start: null
    end: null
  # The industries of each sector, unless the table of firms has its own sector column. Any other is a sector itself.
  sectors:
    "1": [Utilities]
    "2": [Energy, Materials, Industrials, Financials]
    "3": [Consumer Discretionary, Consumer Staples, Health Care]
    "4": [IT&Telecom]
  screen:
    # A daily log return beyond this is flagged.
    jump: 0.4
    # Findings that drop a firm, from listed, jump, flat_month and gap. Unusable prices always do.
    drop: [listed]
  # level gives the paper's numbers; log is what its equations say.
  volatility: level
  # p (own lags), q (sector averages and macro series) and g (the macro block).
  lags: 4
  common_lags: 4
  macro_lags: 4
  newey_west_lags: 3
  tests:
    size: 0.05
    serial_lags: 4
    most_lags: 12
    most_common_lags: 4
    most_factors: 16
  bootstrap:
    draws: 1000
    horizon: 24
    level: 0.9
    seed: 1
    jobs: 2

term_premia:
  inputs: {}
  seed: 1
  sample:
    start: 2000-01-03
    end: 2021-08-11
  # Codes such as [BRL, MXN, EUR], with at least two emerging markets. null: all 25, or 11 on the bundled data set.
  currencies: null
  # On the public data set. figures: the panel of CIP deviations to April 2018, pinned. v4: its publishers' current
  # file of 118 MB, which covers the paper's whole sample.
  cip_version: figures
  # Smooth the government curves; the paper does not.
  nelson_siegel: false
  # Standard deviation of the surveys' errors in percentage points; null estimates it.
  survey_error: 0.75
  # The Stock-Watson model; step is the standard deviation of the shocks to its log variances.
  inflation_volatility:
    draws: 5000
    burn: 100
    step: 0.2
  projections:
    horizon: 45
    # false drops the lagged change, as a check on Nickell bias.
    lagged_change: true
    # Also write the advanced economies and the regions at two years to responses.csv.
    unpublished: false
  # The target term_premia_search: how many starts, and how often the simplex may begin anew.
  package_search:
    starts: 5
    rounds: 6
  connectedness:
    window: 150
    horizon: 10

# Fits on your own data, by model and then by a name that you choose (docs/own_data.md). For example:
#   mf2garch: {dax: {prices: data/raw/dax.csv}}
own:
  mf2garch: {}
  sv_midas: {}
  projections: {}
  affine: {}
