"""A data frame in one of R's .rda files."""

import warnings
from pathlib import Path

import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.tabular.open_text import open_bytes


def read_r_table(path: Path, date: str = "date") -> pd.DataFrame:
    """The file's only data frame, indexed by its column `date`, which counts days since 1970."""
    import rdata  # slow to import, and seldom needed

    try:
        with open_bytes(path) as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of R classes that it leaves as numbers, such as Date
            objects = rdata.conversion.convert(rdata.parser.parse_data(stream.read(), extension=".rda"))
        (frame,) = objects.values()
        frame = frame.rename(columns=str)
        dates = pd.to_datetime(frame.pop(date).to_numpy(float), unit="D").as_unit("us")
    except Exception as error:  # the parser has many kinds for a damaged file
        raise InputError(f"{path}: not an R file of one data frame with the column '{date}' ({error!r}).") from None
    return frame.set_axis(dates.rename("date"))
