import pandas as pd
import pytest

from macrofin.errors import InputError
from macrofin.readers.announcements import read_announcements
from macrofin.readers.predictor_files import read_predictor_file
from macrofin.readers.source import Source
from support import write_workbook

EVENTS = {"NFPTCH": "Non-Farm Employment Change"}
HEAD = [["Export"], [], [], ["Code", "NFPTCH"], [], ["Dates", "ECO_RELEASE_DT", "BN_SURVEY_MEDIAN", "ACTUAL_RELEASE"]]
ROWS = [[None, "Release date", "Survey", "Actual"], [1, 20200110, 160, 145], [2, "20200207", "165", 225]]
EXPECTED = [["NFPTCH", pd.Timestamp("2020-01-10"), 145, 160], ["NFPTCH", pd.Timestamp("2020-02-07"), 225, 165]]


def read(tmp_path, rows, events=EVENTS):
    write_workbook(
        tmp_path / "b.xlsx", {"other": [*HEAD[:3], ["Code", "GDP"], *HEAD[4:], [1, "x"]], "Any name": HEAD + rows}
    )
    return read_announcements([Source(tmp_path / "b.xlsx")], events).to_numpy().tolist()


def test_bloomberg_sheet_with_incomplete_rows(tmp_path):
    incomplete = [[3, 20200306, "#N/A N/A", 273], [4, "#N/A N/A", 1, 2], [5, 20200403, 1, "--"], ROWS[1]]
    assert read(tmp_path, ROWS + incomplete) == EXPECTED
    assert read(tmp_path, ROWS[1:]) == EXPECTED


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ([3, *["#N/A Requesting Data..."] * 3], "sheet 'Any name', row 10.*unfinished"),
        ([3, 20200207, 1, 2], "row 10: 2020-02-07 is also in row 9"),
        ([3, 20200231, 1, 2], "row 10, column 'ECO_RELEASE_DT'"),
    ],
)
def test_bloomberg_faults(tmp_path, row, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, [*ROWS, row])


def test_an_absent_release_is_named(tmp_path):
    with pytest.raises(InputError, match=r"release CPI.*B4"):
        read(tmp_path, ROWS, EVENTS | {"CPI": "CPI m/m"})


def test_calendar_traps(write):
    event = EVENTS["NFPTCH"]
    lines = [
        "Date,Time,Currency,Event,Actual,Forecast,Combined DateTime",
        f"2020-01-10,9:30pm,USD,{event},145K,160K,2020-01-10 21:30:00",
        f"2020-01-10,9:30pm,CAD,{event},1K,2K,2020-01-10 21:30:00",
        f"2020-02-07,Dec Data,USD,{event},3K,4K,2020-02-07 00:00:00",
        f"2020-02-07,9:30pm,USD,{event},0.225M,165K,2020-02-07 21:30:00",
        "Sat Feb 29,9:00am,CNY,Other,1,1,2020-02-29 09:00:00",
        "2020-12-31,All Day,EUR,Holiday,,,2020-12-31 00:00:00",
        f"2020-01-08,9:30pm,USD,{event},-140K,60K,2020-01-08 21:30:00",
    ]
    assert read_announcements([Source(write("\n".join(lines)))], EVENTS).to_numpy().tolist() == EXPECTED


def test_german_bloomberg_export(tmp_path):
    rows = [["Date", "Letzter Kurs", "Änderung"], ["14.01.2020", "1.156,5", "x"], ["13.01.2020", "98,25", "y"]]
    write_workbook(tmp_path / "c.xlsx", {"BASPCAAA Index": rows})
    assert read_predictor_file("credit", Source(tmp_path / "c.xlsx"))["credit"].tolist() == [98.25, 1156.5]


def test_a_mistyped_currency_does_not_drop_a_release(write):
    rows = "".join(
        f"2020-0{month}-10,8:30am,{code},{EVENTS['NFPTCH']},1K,2K\n" for month, code in ((1, "USD"), (2, "USD."))
    )
    with pytest.raises(InputError, match=r"row 3, column 'Currency': 'USD\.'"):
        read_announcements([Source(write("Date,Time,Currency,Event,Actual,Forecast\n" + rows))], EVENTS)
