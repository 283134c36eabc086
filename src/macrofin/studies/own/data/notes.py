"""The warnings of readers and models, as notes for a fit's table."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from macrofin.errors import MacrofinWarning
from macrofin.studies.logged_notes import logged_warnings

log = logging.getLogger(__name__)


@contextmanager
def warnings_as_notes() -> Iterator[list[str]]:
    """A list that holds, once the block has ended, what macrofin logged or warned of inside it."""
    with logged_warnings() as notes:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("default", MacrofinWarning)
            yield notes
        for warning in caught:
            if not issubclass(warning.category, MacrofinWarning):
                warnings.warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)
            elif str(warning.message) not in notes:
                log.warning("%s", warning.message)
