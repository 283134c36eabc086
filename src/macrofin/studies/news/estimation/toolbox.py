"""The worked example of the authors' MF2-GARCH toolbox: one constant-mean fit on the whole sample."""

import pandas as pd

from macrofin.errors import ConfigError
from macrofin.models.mf2garch.model import MF2GARCH
from macrofin.models.mf2garch.result import annualised
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.settings import Toolbox

REFIT_HORIZON = 120


@accepts_mappings
def estimate_toolbox(returns: pd.Series, settings: Toolbox) -> dict[str, pd.DataFrame]:
    returns = returns.loc[settings.first_return :]
    if not returns.index[0] < pd.Timestamp(settings.refit_through) <= returns.index[-1]:
        raise ConfigError(
            f"'news.toolbox.refit_through' must lie within the returns, {returns.index[0]:%Y-%m-%d} to "
            f"{returns.index[-1]:%Y-%m-%d}."
        )
    fit = MF2GARCH(returns, range(settings.m_min, settings.m_max + 1)).fit()
    refit = MF2GARCH(returns.loc[: settings.refit_through], fit.m).fit()
    a, b = fit.stationarity_terms
    facts = {
        "m": fit.m,
        "days": len(returns),
        "loglik": fit.loglikelihood,
        "bic": fit.bic,
        "kappa": fit.kappa,
        "a_plus_b": a + b,
        "a_minus_b": a - b,
        "unconditional": annualised(fit.unconditional_variance),
        "refit_days": len(refit.returns),
        "refit_unconditional": annualised(refit.unconditional_variance),
    }
    components = annualised(fit.components[["variance", "tau"]].iloc[fit.burn_in :])
    return {
        "coefficients": fit.coefficients.assign(at_boundary=fit.params.index.isin(fit.at_boundary)),
        "facts": pd.DataFrame([facts]),
        "profile": fit.profile,
        "components": components.assign(day=range(fit.burn_in + 1, len(returns) + 1)),
        "impact": fit.news_impact().to_frame(),
        "forecast": fit.forecast(252),
        "refit": refit.forecast(REFIT_HORIZON),
    }
