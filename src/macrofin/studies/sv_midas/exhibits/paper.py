"""The paper's numbers for a market and a model."""

from macrofin.exhibits.evidence import Estimate, Published
from macrofin.studies.sv_midas.claims import PAPER_YEARS
from macrofin.studies.sv_midas.specifications import REALISED, SV, Model

_BASIC_ROWS = {"phi": "phi", "sigma": "sigma_eta", "m": "mu"}
_MIDAS_ROWS = {"phi": "phi_tilde", "sigma": "sigma_eta", "m": "m", "theta": "theta", "omega": "omega_1"}
_LEVERAGE_ROWS = _MIDAS_ROWS | {"rho": "rho"}


def _rows(model: Model) -> dict[str, str]:
    if model == SV:
        return _BASIC_ROWS
    return _LEVERAGE_ROWS if model.leverage else _MIDAS_ROWS


def _with_paper_lags(model: Model) -> Model:
    return Model(model.leverage, model.driver, PAPER_YEARS)


def _place(market: str, model: Model) -> tuple[str, str]:
    """The table and the column of an in-sample fit."""
    realised_table = "Table 3" if market == "SH" else "Table 4"
    if model == SV:
        return realised_table, f"{market} BSV"
    column = f"{market} {_with_paper_lags(model).label}"
    if model.leverage:
        return "Table 6", column
    if model.driver in REALISED:
        return realised_table, column
    return "Table 5", column


class Paper:
    """A MIDAS model is looked up with two years of lags, whatever its own. The paper prints no fit of basic ASV."""

    def __init__(self, published: Published) -> None:
        self._published = published

    def posterior(self, market: str, model: Model, parameter: str) -> Estimate:
        table, column = _place(market, model)
        row = _rows(model)[parameter]
        statistics = ("posterior_mean", "ci95_low", "ci95_high")
        return Estimate(*(self._published(table, row, column, statistic) for statistic in statistics))

    def means(self, market: str, model: Model) -> dict[str, float]:
        return {parameter: self.posterior(market, model, parameter).value for parameter in _rows(model)}

    def in_sample_ratio(self, market: str, model: Model) -> float:
        table, column = _place(market, model)
        return self._published(table, "rRMSE", column, "ratio")

    def forecast_ratio(self, market: str, model: Model) -> float:
        return self._published("Table 7", str(model.driver), f"{market} {_with_paper_lags(model).family}", "rRMSE")

    def diebold_mariano(self, market: str, model: Model) -> float:
        return self._published("Table 8", str(model.driver), f"{market} {_with_paper_lags(model).family}", "DM")
