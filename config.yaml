# yaml-language-server: $schema=workflow/schemas/config.schema.json
# Settings for macrofin. Every value here is the default, so any key may be left out.
# docs/settings.md says how to point an input at your own file, and docs/reference.md lists every key.

# bundled: offline, with the series that come with macrofin; simulated files fill in for licensed ones. public: real
# public data only, downloaded on first use. licensed: the authors' own vendor files, which you put in
# data/raw/<study>/.
dataset: bundled

# A folder with copies of the public files, as <study>/<file>. It is tried before downloading.
mirror: null

# Whether a whole run also builds the target robustness, the specification curves. make public sets it.
robustness: false

# How public files are fetched.
downloads:
  # The folder that all your projects share. null: MACROFIN_CACHE, or else the system's folder for caches.
  cache: null
  # Files at a time.
  parallel: 6
  # Other starts for addresses, such as {"https://raw.githubusercontent.com": "https://proxy.example.edu"}.
  hosts: {}

# Long-term volatility and the stock market's sensitivity to news.
news:
  # Your own file for any input, such as {prices: data/raw/my_index.csv}. null leaves an input out.
  inputs: {}
  # The dates of the regressions, over which surprises and predictors are also scaled. The volatility series must cover
  # them.
  sample:
    # The first day.
    start: 2001-01-01
    # The last day.
    end: 2021-12-31
  # First and last months of the shaded periods (NBER).
  recessions: [[2001-03, 2001-11], [2007-12, 2009-06], [2020-02, 2020-04]]
  # The expanding window: one fit for each trading day from start to end.
  volatility:
    # The first return of every MF2-GARCH fit.
    first_return: 1970-07-14
    # The first return of every GARCH and GJR-GARCH fit.
    garch_first_return: 1969-09-29
    # The first day with a fit.
    start: 1998-01-02
    # The last day with a fit. null: that of the last price.
    end: null
    # On every day, BIC picks the rolling window m from m_min to m_max.
    m_min: 50
    # The largest m.
    m_max: 80
    # long_term (δτ) made the published series; variance (δhτ) is what the authors' script asks for.
    mean: long_term
    # Keep the two small shortcuts of the authors' code (docs/news.md).
    shortcuts: true
    # local: the peak reached from the authors' start values. global: the higher of the two peaks.
    search: local
    # Raise it to spread the window over a cluster.
    jobs: 4
  # The full-sample example of the MF2-GARCH toolbox.
  toolbox:
    # The first return.
    first_return: 1971-01-04
    # BIC picks the rolling window m from m_min to m_max.
    m_min: 20
    # The largest m.
    m_max: 150
    # The turbulent day from which a second forecast starts.
    refit_through: 2011-08-10
  # The volatility in the regressions: estimated (ours) or authors (their published files). auto takes theirs on the
  # public and licensed data sets, unless you change the prices, a first return, the range of m, mean, shortcuts or
  # search. Figure 2 always shows ours.
  volatility_series: auto
  # On the public data set. minute: SPY from 2007, 277 MB at most. hourly: the S&P 500 from May 2013, 6 MB, which skips
  # Table A.8 and the later years.
  public_bars: minute
  # The years after the sample, with the inputs later_prices, later_announcements and later_futures.
  later:
    # The last day. null: no later years.
    end: 2025-10-31
    # The length of the rolling windows.
    window_years: 5
  # Minutes on each side of a release. Hourly bars ignore it.
  window: 5
  # Those of Table A.8.
  other_windows: [1, 10]
  # Share of surprises clipped on each side.
  winsorise_percent: 2.5
  # For the standard errors of the regressions.
  newey_west_lags: 3
  # For the simulated files of the bundled data set.
  seed: 1
  # By the code in cell B4 of the Bloomberg sheet. Times are New York's. null leaves a release out.
  releases:
    INJCJC: {label: Jobless claims, time: '08:30', group: real, sign: -1, square: positive, calendar_event: Unemployment Claims}
    NFPTCH: {label: Nonfarm payrolls, time: '08:30', group: real, calendar_event: Non-Farm Employment Change}
    RSTAXMOM: {label: Retail sales, time: '08:30', group: real, square: positive, calendar_event: Core Retail Sales m/m}
    DGNOCHNG: {label: Durable goods, time: '08:30', group: invest, calendar_event: Durable Goods Orders m/m}
    TMNOCHNG: {label: Factory orders, time: '10:00', group: invest, calendar_event: Factory Orders m/m}
    NHSLTOT: {label: New home sales, time: '10:00', group: invest, square: positive, calendar_event: New Home Sales}
    CONCCONF: {label: Consumer confidence, time: '10:00', group: forward, calendar_event: CB Consumer Confidence}
    NAPMPMI: {label: ISM manufacturing, time: '10:00', group: forward, calendar_event: ISM Manufacturing PMI}
    CPI: {label: CPI, time: '08:30', group: CPI, sign: -1, calendar_event: CPI m/m}
  # The panels of Table 5; docs/news.md lists the predictors.
  panels:
    A: [gap, rate_exp, infl_yoy, sentiment]
    B: [term, credit, rv_ed]
    C1: [move, mpu, macro_unc, rv_10y]
    C2: [tyvix, mpu, macro_unc, rv_10y]
    D: [gjr, vix, risk]
  # Your own predictors, such as {oil: {label: Oil price, timing: previous_day}}, each with its file under inputs.
  extra_predictors: {}

# Dynamic effects of persistent shocks.
persistent_shocks:
  # Your own file for any input, such as {prices: data/raw/my_index.csv}. null leaves an input out.
  inputs: {}
  # y = rho y(-1) + b0 x + b1 x(-1) + u, where x is an AR(1) with coefficient gamma.
  simulation:
    # Also for the simulated panel of the bundled data set.
    seed: 1
    # Periods.
    length: 1000000
    # The last horizon of the responses.
    horizon: 10
    # Lags of the distributed-lag regressions.
    distributed_lags: 60
    # The persistence of y.
    rho: 0.9
    # The effect of x on impact.
    b0: 1.5
    # The effect of x a period later.
    b1: 1
    # The persistence of x.
    gamma: 0.2
    # Figure B4: y = iv_beta g + noise.
    iv_beta: 2
    # Figure B4: the share of g that x makes up.
    iv_lambda: 0.5
    # Figure B3: the draws of u.
    draws: 1000
  # Ramey and Zubairy's military news.
  spending:
    # Of the news, output and spending.
    lags: 4
    # In quarters.
    horizon: 20
    # Never fewer than the horizon. The last coefficient absorbs the omitted lags, so raise it before reading the end of
    # Figure 7.
    distributed_lags: 20
    # The unemployment rate from which the economy has slack.
    slack_threshold: 6.5
  # The panel of fiscal consolidations.
  consolidations:
    # Of the shock, growth and the balance.
    lags: 2
    # In years.
    horizon: 5
    # Multiplies all three columns. The IMF's file holds fractions; set 1 for a file in percent.
    to_percent: 100
  # Romer and Romer's tax changes.
  taxes:
    # Of the shock and growth.
    lags: 4
    # In quarters.
    horizon: 12
    # The first quarter of the regressions.
    start: 1950-01-01
  # The tests of serial correlation.
  persistence:
    # The columns of Table D1. Table 1 always has 40 lags.
    lags: [5, 10, 20, 40, 60]
    # First and last month of a shock; otherwise all of it. Romer and Romer pad their series with zeros, and the UK
    # series runs on beyond Cloyne and Hürtgen's sample.
    samples:
      us_monetary: [1969-03, null]
      uk_monetary: [null, 2007-12]

# Mixed-frequency stochastic volatility.
sv_midas:
  # Your own file for any input, such as {prices: data/raw/my_index.csv}. null leaves an input out.
  inputs: {}
  # For the chains.
  seed: 1
  # The days used. Keep 100 before forecast.start and 20 after.
  sample:
    # The first day.
    start: 1994-01-03
    # The last day.
    end: 2015-06-30
  # A market's files are the inputs <market>_prices (high, low, close) and <market>_<driver> (a monthly series). One
  # without prices is left out. (φ + 1)/2 is Beta(phi_prior) and σ² is inverse gamma (nu0/2, nu1/2).
  markets:
    SH: {label: Shanghai Composite, phi_prior: [50, 1.5], nu0: 50, nu1: 0.5, transforms: {CPI: difference}}
    SP500: {label: S&P 500, phi_prior: [20, 1.5], nu0: 5, nu1: 0.05}
  # Beside realised variance and range. The driver is the log of the rolling standard deviation of the series' log
  # growth, or of its difference (for a series in percent).
  drivers:
    Lead: {label: leading indicator, transform: growth}
    M1: {transform: growth}
    CPI: {transform: growth}
  # Months in that rolling standard deviation.
  macro_window: 12
  # Years of lags of the driver. Tables 3 and 4 try each; all else uses the longest.
  lag_years: [1, 2]
  # Those that all markets share. ρ is always uniform.
  priors:
    # Mean and standard deviation of a normal.
    m: [-9, 10]
    # Mean and standard deviation of a normal.
    theta: [0, 10]
    # The ends of a uniform.
    omega: [1, 50]
  # The in-sample fits.
  sampler:
    # Kept by the eight chains together.
    draws: 4000
    # Dropped by each chain.
    burn: 150
    # Chains that have not converged keep as many again, up to this number.
    most_draws: 80000
  # The rolling forecasts.
  forecast:
    # As in the sampler, for each refit by MCMC.
    draws: 800
    # As in the sampler.
    burn: 64
    # As in the sampler; a refit goes on while R-hat exceeds 1.1.
    most_draws: 3200
    # The first day that is forecast. The days before it set the window's length.
    start: 2012-01-02
    # Trading days between refits. The state is filtered daily in between.
    refit_every: 1
    # Trading days between refits by MCMC, at most. The others reweight its draws. 1: every refit is by MCMC.
    mcmc_every: 250
    # How many of those draws the forecasts average over.
    reweighted_draws: 256
    # MCMC runs early once the weights leave a smaller share of these draws effective.
    least_effective_share: 0.2
    # Newey-West lags of the Diebold-Mariano test. null: floor(4 (T/100)^(2/9)).
    test_lags: null
    # For each market. The results do not depend on it.
    jobs: 6

# Firm-level volatility and returns in a panel VAR.
firm_panel:
  # Your own file for any input, such as {prices: data/raw/my_index.csv}. null leaves an input out.
  inputs: {}
  # Months as yyyy-mm. On bundled or your own prices, null is all that they share with the macro series.
  sample:
    # The first month. null: 1980-04 on public and 1973-01 on licensed.
    start: null
    # The last month. null: 2007-04 on both.
    end: null
  # The industries of each sector, unless the table of firms has its own sector column. Any other is a sector itself.
  sectors:
    '1': [Utilities]
    '2': [Energy, Materials, Industrials, Financials]
    '3': [Consumer Discretionary, Consumer Staples, Health Care]
    '4': [IT&Telecom]
  # The checks on the prices.
  screen:
    # A daily log return beyond this is flagged.
    jump: 0.4
    # Findings that drop a firm, from listed, jump, flat_month and gap. Unusable prices always do.
    drop: [listed]
  # level gives the paper's numbers; log is what its equations say. With log, add flat_month to screen.drop.
  volatility: level
  # p, the firm's own lags.
  lags: 4
  # q, the lags of the sector averages and macro series.
  common_lags: 4
  # g, the lags in the macro block.
  macro_lags: 4
  # For each firm's standard errors.
  newey_west_lags: 3
  # The specification tests.
  tests:
    # Of the tests in Tables 8 and 11.
    size: 0.05
    # Lags of the Breusch-Godfrey test in Table 11.
    serial_lags: 4
    # The largest p in Table 10.
    most_lags: 12
    # The largest q in Tables 10 and 11.
    most_common_lags: 4
    # The most factors in Table 3.
    most_factors: 16
  # The sieve bootstrap behind Table 8 and the figures.
  bootstrap:
    # Samples that are drawn and refitted.
    draws: 1000
    # Months of the responses.
    horizon: 24
    # The coverage of the bands.
    level: 0.9
    # For the draws.
    seed: 1
    # The results do not depend on it.
    jobs: 2

# Term premia and credit risk in emerging markets.
term_premia:
  # Your own file for any input, such as {prices: data/raw/my_index.csv}. null leaves an input out.
  inputs: {}
  # For the starting values, the sampler and the simulated files.
  seed: 1
  # The days used.
  sample:
    # The first day.
    start: 2000-01-03
    # The last day.
    end: 2021-08-11
  # Codes such as [BRL, MXN, EUR], with at least two emerging markets. null: all 25, or 11 on the bundled data set.
  currencies: null
  # On the public data set. figures: the panel of CIP deviations to April 2018, pinned. v4: its publishers' current file
  # of 118 MB, which covers the paper's whole sample.
  cip_version: figures
  # Smooth the government curves built from quotes; the paper does not.
  nelson_siegel: false
  # Standard deviation of the surveys' errors in percentage points. null estimates it.
  survey_error: 0.75
  # The Stock-Watson model behind Table B.1.
  inflation_volatility:
    # Draws that are kept.
    draws: 5000
    # Draws that are dropped.
    burn: 100
    # The standard deviation of the shocks to its log variances.
    step: 0.2
  # The responses to US policy surprises.
  projections:
    # In trading days.
    horizon: 45
    # false drops the previous day's change, as a check on Nickell bias.
    lagged_change: true
    # Also write the advanced economies, and the regions at two years, to responses.csv.
    unpublished: false
  # The diagnostic under the target term_premia_search.
  package_search:
    # Starts that differ by 0.01%.
    starts: 5
    # How often the simplex may begin anew.
    rounds: 6
  # The Diebold-Yilmaz index.
  connectedness:
    # Daily changes in each window.
    window: 150
    # Days ahead.
    horizon: 10

# Your own data.
own:
  # Fits by a name that you choose, such as {dax: {prices: data/raw/dax.csv}}; see docs/own_data.md.
  mf2garch: {}
  # Stochastic volatility, with or without a monthly driver.
  sv_midas: {}
  # Local projections.
  projections: {}
  # Affine term structure models.
  affine: {}
  # Returns around announcements, on their surprises.
  announcements: {}
