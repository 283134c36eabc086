import numpy as np
import pytest

from macrofin.errors import InputError
from macrofin.readers.prices import log_returns, read_closes, read_high_low_close
from macrofin.readers.source import Source
from support import public_file


def test_a_gap_keeps_the_move(write):
    closes = read_closes(Source(write("Date,Close\n2020-01-02,100\n2020-01-03,\n2020-01-06,110\n")))
    assert log_returns(closes).tolist() == [pytest.approx(np.log(1.1))]


def test_which_column_is_the_close(write):
    path = write("Date,Close,Adj Close,Mid\n2020-01-02,1,2,3\n")
    assert read_closes(Source(path)).iloc[0] == 2
    assert read_closes(Source(path, columns={"close": "mid"})).iloc[0] == 3
    assert read_closes(Source(write("Date,SPX\n2020-01-02,4\n"))).iloc[0] == 4
    with pytest.raises(InputError, match=r"found: Date, A, B.*columns: \{close"):
        read_closes(Source(write("Date,A,B\n2020-01-02,4,5\n")))


def test_impossible_prices_are_named(write):
    with pytest.raises(InputError, match=r"zero or negative.*2020-01-03"):
        read_closes(Source(write("Date,Close\n2020-01-02,100\n2020-01-03,0\n")))
    with pytest.raises(InputError, match="high is below the low on 2020-01-02"):
        read_high_low_close(Source(write("Date,High,Low,Close\n2020-01-02,9,11,10\n")))


def test_stale_rows_are_reported(caplog):
    read_high_low_close(Source(public_file("sv_midas/shanghai_yahoo.csv")))
    assert "repeat the last close" in caplog.text
