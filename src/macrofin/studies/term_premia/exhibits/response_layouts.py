"""What each figure of responses shows."""

from dataclasses import dataclass

from macrofin.studies.term_premia.data.currencies import REGIONS


@dataclass(frozen=True)
class Layout:
    title: str
    rows: tuple[tuple[str, float], ...]  # (group, tenor)
    surprise: str  # empty for the forward premium, whose columns are the three surprises
    sample: str = "full"


# The forward premium's outcome in responses.csv -> its days. The first is the paper's rule, as for every other curve.
FORWARD_SAMPLES = {
    "forward_premium": "Complete curves",
    "forward_premium_quoted": "Every quoted day",
    "forward_premium_paper_months": "Quoted days, from Figure 1's first months",
}
_EM, _US = (("EM", 10.0), ("EM", 2.0)), (("USD", 10.0), ("USD", 2.0))
_EASINGS = {
    "target": "a target easing",
    "forward_guidance": "an easing by forward guidance",
    "asset_purchase": "an easing by asset purchases",
}
_PERIODS = {"full": "", "pre": ", before October 2008", "post": ", from October 2008"}


def _layout(whose: str, rows: tuple[tuple[str, float], ...], surprise: str, sample: str = "full") -> Layout:
    return Layout(f"{whose} after {_EASINGS[surprise]}{_PERIODS[sample]}", rows, surprise, sample)


_PATTERN = (
    ("target", "full"),
    ("forward_guidance", "pre"),
    ("forward_guidance", "post"),
    ("asset_purchase", "full"),
    ("forward_guidance", "full"),
)
RESPONSE_FIGURES = {
    **{
        f"Figure {k}": _layout("Emerging-market yields", _EM, *case)
        for k, case in zip((2, 3, 4, 5, "E.14"), _PATTERN, strict=True)
    },
    **{f"Figure E.{k}": _layout("US yields", _US, *case) for k, case in enumerate(_PATTERN, 3)},
    **{
        f"Figure E.{8 + 2 * k + j}": _layout(
            "Ten-year yields by region", tuple((region, 10.0) for region in list(REGIONS)[2 * j : 2 * j + 2]), surprise
        )
        for k, surprise in enumerate(_EASINGS)
        for j in (0, 1)
    },
    "Figure E.15": Layout("Forward premia after each kind of easing", _EM, ""),
}
