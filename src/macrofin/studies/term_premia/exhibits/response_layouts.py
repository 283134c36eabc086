"""What each figure of responses shows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Layout:
    title: str
    rows: tuple[tuple[str, float], ...]  # (group, tenor)
    surprise: str  # empty for the forward premium, whose columns are the three surprises
    sample: str = "full"

    @property
    def is_us(self) -> bool:
        return all(group == "USD" for group, _ in self.rows)


# The forward premium's outcome in responses.csv -> its days. The first is the paper's rule, as for every other curve.
FORWARD_SAMPLES = {
    "forward_premium": "Complete curves",
    "forward_premium_quoted": "Every quoted day",
    "forward_premium_paper_months": "Quoted days, from Figure 1's first months",
}
US_OUTCOMES = ("nominal", "expected_short_rate", "term_premium")  # US yields have no credit risk
_EM = (("EM", 10.0), ("EM", 2.0))
_US = (("USD", 10.0), ("USD", 2.0))
_EASINGS = {
    "target": "a target easing",
    "forward_guidance": "an easing by forward guidance",
    "asset_purchase": "an easing by asset purchases",
}
_PERIODS = {"full": "", "pre": ", before October 2008", "post": ", from October 2008"}


def _layout(whose: str, rows: tuple[tuple[str, float], ...], surprise: str, sample: str = "full") -> Layout:
    return Layout(f"{whose} after {_EASINGS[surprise]}{_PERIODS[sample]}", rows, surprise, sample)


def _emerging(surprise: str, sample: str = "full") -> Layout:
    return _layout("Emerging-market yields", _EM, surprise, sample)


def _us(surprise: str, sample: str = "full") -> Layout:
    return _layout("US yields", _US, surprise, sample)


def _regions(upper: str, lower: str, surprise: str) -> Layout:
    return _layout("Ten-year yields by region", ((upper, 10.0), (lower, 10.0)), surprise)


RESPONSE_FIGURES = {
    "Figure 2": _emerging("target"),
    "Figure 3": _emerging("forward_guidance", "pre"),
    "Figure 4": _emerging("forward_guidance", "post"),
    "Figure 5": _emerging("asset_purchase"),
    "Figure E.14": _emerging("forward_guidance"),
    "Figure E.3": _us("target"),
    "Figure E.4": _us("forward_guidance", "pre"),
    "Figure E.5": _us("forward_guidance", "post"),
    "Figure E.6": _us("asset_purchase"),
    "Figure E.7": _us("forward_guidance"),
    "Figure E.8": _regions("LA", "EE", "target"),
    "Figure E.9": _regions("EA", "MA", "target"),
    "Figure E.10": _regions("LA", "EE", "forward_guidance"),
    "Figure E.11": _regions("EA", "MA", "forward_guidance"),
    "Figure E.12": _regions("LA", "EE", "asset_purchase"),
    "Figure E.13": _regions("EA", "MA", "asset_purchase"),
    "Figure E.15": Layout("Forward premia after each kind of easing", _EM, ""),
}
