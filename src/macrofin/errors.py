"""The errors a user can act on. The workflow prints these as a short message, without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class MacrofinError(Exception):
    """Base of every error that describes a problem with data or settings, not with the code."""


class ConfigError(MacrofinError, ValueError):
    """A setting or an argument is unknown or out of range."""


class InputError(MacrofinError, ValueError):
    """A file is missing, damaged or ambiguous."""


class DownloadError(InputError):
    """A public file could not be fetched, or is not the pinned version."""


class HostError(DownloadError):
    """A host cannot be reached or is overloaded, so its other files are likely to fail too."""


class DataError(MacrofinError, ValueError):
    """The data cannot support the estimator."""


class ShortSampleError(DataError):
    """There are fewer observations than the lags and parameters need."""


class ConstantSeriesError(DataError):
    """A series does not vary."""


class CollinearityError(DataError):
    """A regressor is a linear combination of the others."""


class TimeIndexError(DataError):
    """The index cannot be ordered in time, repeats a time, or has a gap that the estimator cannot bridge."""


class FrequencyError(DataError):
    """The rows are not as far apart as the estimator, or the other series, need."""


class PriceLevelError(DataError):
    """What was passed as returns looks like prices."""


class MissingCodeError(DataError):
    """A number such as -999 seems to stand for a missing value."""


class TenorError(DataError):
    """A column of yields does not name a tenor that the model can price."""


class ConvergenceError(MacrofinError, RuntimeError):
    """An optimiser stopped before it reached an optimum."""


class MacrofinWarning(UserWarning):
    """Base of every warning about a fit. Each says what to do."""


class ConvergenceWarning(MacrofinWarning):
    """The optimiser or the chains have not converged, so the numbers are not to be used yet."""


class BoundaryWarning(MacrofinWarning):
    """An estimate lies on a bound, where the usual standard errors do not hold."""


class InstabilityWarning(MacrofinWarning):
    """The fitted dynamics are explosive."""


class WeakInstrumentWarning(MacrofinWarning):
    """The instrument is too weak for the usual intervals."""


class WeakSlopesWarning(MacrofinWarning):
    """The slopes that a γ scales may be zero, and then its standard error does not hold."""


class DataWarning(MacrofinWarning):
    """Part of the data was left out, or taken in a way that may not be meant."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest valid name, or else lists the valid ones."""
    names = [str(choice) for choice in choices]
    if close := get_close_matches(str(word), names, n=1):
        return f"Did you mean '{close[0]}'?"
    return "Choose from: " + ", ".join(names[:30]) + (", ..." if len(names) > 30 else ".")
