"""Figures 3-5, A.4 and A.5: fitted effects with delta-method bands."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrofin.exhibits.charts import Chart, legend, line, panels, right_axis, shade, zero_line
from macrofin.exhibits.style import GREY
from macrofin.studies.news.data.surprises import percentile
from macrofin.studies.news.estimation.specifications import Spec
from macrofin.studies.news.exhibits.results import Results
from macrofin.studies.news.exhibits.volatility import recession_spans

BAND = 1.64
BAND_NOTE = "Bands are ±1.64 delta-method standard errors (90%)."
SURPRISES = np.arange(-40, 41) / 20
CONFIDENCE = "CONCCONF"


class PredictorPanel(NamedTuple):
    release: str
    predictor: str
    panel: str  # of Table 5


PREDICTOR_PANELS = (
    PredictorPanel(CONFIDENCE, "gap", "A"),
    PredictorPanel(CONFIDENCE, "rate_exp", "A"),
    PredictorPanel(CONFIDENCE, "term", "B"),
    PredictorPanel(CONFIDENCE, "mpu", "C1"),
    PredictorPanel(CONFIDENCE, "risk", "D"),
    PredictorPanel("CPI", "gap", "A"),
    PredictorPanel("CPI", "mpu", "C1"),
)


def _spec(results: Results, exhibit: str, column: int) -> Spec:
    spec = results.context.find(exhibit, column)
    assert spec is not None
    return spec


def _curve(
    axes: Axes,
    x: np.ndarray,
    fit: tuple[np.ndarray, np.ndarray],
    style: int,
    label: str,
    width: float = BAND,
    /,
    **keys: str,
) -> pd.DataFrame:
    fitted, error = fit
    lower = fitted - width * error
    upper = fitted + width * error
    line(axes, x, fitted, style, label, (lower, upper))
    return pd.DataFrame({**keys, "line": label, "x": x, "fitted": fitted, "lower": lower, "upper": upper})


def _histogram(axes: Axes, values: np.ndarray | pd.Series, limits: tuple[float, float]) -> None:
    """Along the bottom of the panel, on its own hidden scale."""
    counts, edges = np.histogram(values, 20, limits)
    axes.stairs(
        0.25 * counts / counts.max(),
        edges,
        fill=True,
        color=GREY,
        alpha=0.3,
        transform=axes.get_xaxis_transform(),
        zorder=0,
    )
    axes.set_xlim(limits)


def _finish(figure: Figure, curves: list[pd.DataFrame], x_label: str, notes: list[str], results: Results) -> Chart:
    for axes in figure.axes:
        zero_line(axes)
    figure.supxlabel(x_label)
    figure.supylabel("Return, %")
    legend(figure)
    return Chart(figure, pd.concat(curves), [*notes, BAND_NOTE, *results.return_notes()])


def effect_by_volatility(results: Results) -> Chart:
    spec = _spec(results, "Table 2", 3)
    releases = results.context.releases
    curves = []
    figure, grid = panels(len(releases), 3, 1.75)
    for axes, code in zip(grid, releases, strict=True):
        seen = results.release_rows(code)["sqrt_tau"]
        states = np.linspace(seen.min(), seen.max(), 50)
        x = results.annualised(states)
        for style, (size, label) in enumerate(((1.0, "Good news, one s.d."), (-1.0, "Bad news, one s.d."))):
            fit = results.predict(spec, {"sqrt_tau": states, f"s_{code}": size}, intercept=False)
            curves.append(_curve(axes, x, fit, style, label, release=code))
        _histogram(axes, results.annualised(seen), (x[0], x[-1]))
        axes.set_title(results.context.release_labels[code])
    notes = ["From Table 2, column 3. Grey: long-term volatility on the release's dates."]
    return _finish(figure, curves, "Long-term volatility √(252 τ), %", notes, results)


def _high_and_low(
    axes: Axes, results: Results, spec: Spec, code: str, states: pd.DataFrame, **keys: str
) -> list[pd.DataFrame]:
    curves = []
    for style, percent in enumerate((90, 10)):
        point = {name: percentile(states[name], percent) for name in states}
        point[f"s_{code}"] = SURPRISES
        fit = results.predict(spec, point)
        curves.append(_curve(axes, SURPRISES, fit, style, f"{percent}th percentile", release=code, **keys))
    _histogram(axes, results.release_rows(code)[f"s_{code}"], (-2, 2))
    return curves


def response_by_surprise(results: Results, column: int, omitted: Sequence[str]) -> Chart:
    spec = _spec(results, "Table 4", column)
    releases = results.context.releases
    curves = []
    codes = [code for code in releases if code not in omitted] or list(releases)
    figure, grid = panels(len(codes), 3, 1.75)
    for axes, code in zip(grid, codes, strict=True):
        states = results.release_rows(code, whole_days=True)[["tau", "sqrt_tau"]]
        curves += _high_and_low(axes, results, spec, code, states)
        axes.set_title(results.context.release_labels[code])
    notes = [f"From Table 4, column {column}, at high and low long-term volatility. Grey: the surprises."]
    return _finish(figure, curves, "Surprise, standard deviations", notes, results)


def response_by_predictor(results: Results) -> Chart:
    context = results.context
    curves = []
    drawn = []
    for code, name, panel in PREDICTOR_PANELS:
        spec = context.find(f"Table 5 {panel}", 2)
        if code in context.releases and spec and name in spec.states:
            drawn.append((code, name, spec))
    figure, grid = panels(len(drawn), 2 if len(drawn) == 4 else 3, 1.9)
    for axes, (code, name, spec) in zip(grid, drawn, strict=True):
        curves += _high_and_low(axes, results, spec, code, results.release_rows(code)[[name]], predictor=name)
        axes.set_title(f"{context.release_labels[code]}\n{results.labels[name]}")
    notes = [
        "From column 2 of Table 5, with one predictor high or low and the others at their means. Grey: the surprises."
    ]
    incomplete = {spec.panel: spec.lacking for _, _, spec in drawn if spec.lacking}
    for panel, lacking in incomplete.items():
        notes.append(f"Panel {panel} of that table lacks one predictor here: {results.labels[lacking]}.")
    if len(drawn) < len(PREDICTOR_PANELS):
        notes.append(f"{len(PREDICTOR_PANELS) - len(drawn)} of the paper's panels are left out for lack of data.")
    return _finish(figure, curves, "Surprise, standard deviations", notes, results)


def asymmetry_over_time(results: Results) -> Chart:
    spec = _spec(results, "Table 4", 4)
    rows = results.release_rows(CONFIDENCE)
    curves = []
    figure, (axes,) = panels(height=3.2)
    for style, (sign, label) in enumerate(((1, "Gain from good news"), (-1, "Loss from bad news"))):
        point = {"tau": rows["tau"], "sqrt_tau": rows["sqrt_tau"], f"s_{CONFIDENCE}": 2.0 * sign}
        fitted, error = results.predict(spec, point)
        curves.append(_curve(axes, rows["date"].to_numpy(), (sign * fitted, error), style, label, 1.0))
    tau = (rows["tau"] + results.centre("tau")).to_numpy()
    twin = right_axis(axes, "Long-term variance τ, daily, %²")
    line(twin, rows["date"], tau, 6, "τ (right axis)", linestyle=":", linewidth=0.9)
    axes.set_ylabel("Return, %")
    shade(axes, recession_spans(results.context.settings))
    legend(figure)
    notes = [
        "From Table 4, column 4: surprises of ±2 standard deviations in consumer confidence. 68% bands. Shaded: recessions."
    ]
    values = pd.concat([curve.assign(tau=tau) for curve in curves]).rename(columns={"x": "date"})
    return Chart(figure, values, [*notes, *results.return_notes()])


FIGURES = {
    "figure_3": effect_by_volatility,
    "figure_4": lambda results: response_by_surprise(results, 4, ["CPI"]),
    "figure_5": asymmetry_over_time,
    "figure_a4": lambda results: response_by_surprise(results, 2, ["CPI", "NHSLTOT", "TMNOCHNG"]),
    "figure_a5": response_by_predictor,
}
