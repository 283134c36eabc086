"""Every currency's conventions, as data."""

from collections.abc import Container
from dataclasses import dataclass


@dataclass(frozen=True)
class Leg:
    """One quote in the forward premium: `factor` times the quotes of this type."""

    type: str
    factor: float = 1.0
    currency: str | None = None  # if not the currency's own
    floating: str = ""  # how its floating leg's name starts
    optional: bool = False  # a missing quote counts as zero


@dataclass(frozen=True)
class Currency:
    """
    Attributes
    ----------
    region : LA, EE, EA or MA; empty for an advanced economy
    legs : of the forward premium from one year on, before the dollar swap is subtracted
    cutoff, later_legs : the legs from that day on
    forwards : "points" over `divisor`, Bloomberg "outrights", or "datastream"
    inverted : quoted in dollars per unit
    zero_quoted : its government curve is a half-yearly zero curve, not a par curve
    shifted : it closes before New York, so its government curve is taken from the next day
    thin : tenors left out of the balanced swap curves
    band : the inflation target; `trend` says that trend inflation stands in for surveys
    """

    name: str
    country: str
    region: str
    legs: tuple[Leg, ...]
    cutoff: str | None = None
    later_legs: tuple[Leg, ...] = ()
    forwards: str = "points"
    divisor: float = 10_000
    inverted: bool = False
    zero_quoted: bool = False
    shifted: bool = True
    thin: tuple[int, ...] = ()
    band: tuple[float, float] | None = None
    trend: bool = False
    first_day: str | None = None


DOLLAR_SWAP = Leg("IRS_USD", -1, "USD")
_BASIS = Leg("BS", 0.01)
_SIX_TO_THREE = Leg("TBS3v6_USD", -0.01, "USD")
_NDS = (Leg("NDS"), _SIX_TO_THREE)
_SWAP = (Leg("IRS"), _BASIS)
_VIA_EURO = (Leg("IRS"), Leg("BS", 0.01, optional=True), Leg("BS", 0.01, "EUR"))
_SIX = (Leg("IRS", floating="6M"), _BASIS)
_THREE = (Leg("IRS", floating="3M"), _BASIS)
_LESS_TENOR_BASIS = (*_SWAP, Leg("TBS", -0.01, optional=True))
_MEXICAN = (Leg("IRS"), Leg("BS", -0.01), Leg("TBS1v3_USD", 0.01, "USD"))

# fmt: off
CURRENCIES = {
    "BRL": Currency("Brazil", "BR", "LA", _NDS, zero_quoted=True, shifted=False, band=(2.5, 6.5)),
    "COP": Currency("Colombia", "CO", "LA", _NDS, divisor=1, shifted=False, thin=(8, 9), band=(2, 4)),
    "HUF": Currency("Hungary", "HU", "EE", _VIA_EURO, divisor=100, thin=(9,), band=(2, 4)),
    "IDR": Currency("Indonesia", "ID", "EA", _NDS, forwards="outrights", band=(3.5, 5.5)),
    "ILS": Currency("Israel", "IL", "MA", _SWAP, zero_quoted=True, band=(1, 3), trend=True),
    "KRW": Currency("Korea", "KR", "EA", _NDS, forwards="datastream", thin=(6, 8, 9), band=(2, 4)),
    "MXN": Currency("Mexico", "MX", "LA", _MEXICAN, shifted=False, band=(2, 4)),
    "MYR": Currency("Malaysia", "MY", "EA", _SWAP, forwards="outrights"),
    "PEN": Currency("Peru", "PE", "LA", _NDS, forwards="outrights", shifted=False, band=(1, 3)),
    "PHP": Currency("Philippines", "PH", "EA", _NDS, forwards="datastream", band=(3, 5)),
    "PLN": Currency("Poland", "PL", "EE", _VIA_EURO, band=(1.5, 3.5)),
    "RUB": Currency("Russia", "RU", "EE", (Leg("NDS"),), band=(4, 7), first_day="2009-08-01"),
    "THB": Currency("Thailand", "TH", "EA", (*_SWAP, _SIX_TO_THREE), forwards="datastream", band=(1.5, 4.5)),
    "TRY": Currency("Turkey", "TR", "MA", (Leg("CCS"),), band=(3, 7)),
    "ZAR": Currency("South Africa", "ZA", "MA", _SWAP, band=(3, 6), trend=True),
    "AUD": Currency("Australia", "AU", "", _SIX, "2010-09-01", _THREE, inverted=True, thin=(8, 9)),
    "CAD": Currency("Canada", "CA", "", _SWAP, shifted=False, thin=(6, 8, 9)),
    "CHF": Currency("Switzerland", "CH", "", _SIX, "2008-07-09", _THREE, thin=(6, 8, 9)),
    "DKK": Currency("Denmark", "DK", "", _SIX, "2011-10-27", _THREE, thin=(9,)),
    "EUR": Currency("Germany", "XM", "", _SIX, "2007-09-25", _THREE, inverted=True, thin=(9,)),
    "GBP": Currency("United Kingdom", "GB", "", _SIX, "2009-05-05", _THREE, inverted=True, thin=(9,)),
    "JPY": Currency("Japan", "JP", "", _SWAP, "2008-01-17", _LESS_TENOR_BASIS, divisor=100),
    "NOK": Currency("Norway", "NO", "", _SWAP, "2008-09-02", _LESS_TENOR_BASIS, thin=(9,)),
    "NZD": Currency("New Zealand", "NZ", "", _SWAP, inverted=True, thin=(6, 8, 9)),
    "SEK": Currency("Sweden", "SE", "", _SWAP, thin=(9,)),
}
# The first month of each emerging market's sample in the paper's Figure 1.
PAPER_STARTS = {
    "BRL": "2007-02", "COP": "2005-06", "HUF": "2001-11", "IDR": "2001-03", "ILS": "2006-08",
    "KRW": "2002-02", "MXN": "2004-02", "MYR": "2006-12", "PEN": "2007-03", "PHP": "2000-01",
    "PLN": "2003-05", "RUB": "2009-08", "THB": "2006-12", "TRY": "2005-05", "ZAR": "2001-08",
}
# fmt: on
REGIONS = {"LA": "Latin America", "EE": "Emerging Europe", "EA": "Emerging Asia", "MA": "Middle East and Africa"}
# Two for each region, with every swap and forward convention among them.
SIMULATED_CURRENCIES = ("BRL", "HUF", "IDR", "ILS", "MXN", "RUB", "THB", "TRY", "CAD", "EUR", "JPY")


def emerging(codes: Container[str]) -> list[str]:
    return [code for code, currency in CURRENCIES.items() if code in codes and currency.region]


def advanced(codes: Container[str]) -> list[str]:
    return [code for code, currency in CURRENCIES.items() if code in codes and not currency.region]
