import datetime as dt

import pandas as pd
import pytest

from macrofin.errors import InputError
from macrofin.readers.announcements import read_announcements, read_continued_announcements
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


def test_a_terminals_own_layout_with_two_months_on_one_day(tmp_path):
    def sheet(ticker, rows):
        header = ["RELEASE_DATE", None, "ACTUAL_RELEASE", "ECO_RELEASE_DT", "BN_SURVEY_MEDIAN"]
        return [["Ticker", ticker], ["Name", "Prices"], [], [], [], header, *rows]

    day = dt.date(2013, 12, 4)
    rows = [[day, dt.date(2013, 10, 31), 0.4, 20131204, 0.1], [day, dt.date(2013, 9, 30), 0.9, 20131204, 0.2]]
    for order in (rows, rows[::-1]):
        sheets = {
            "annual": sheet("CPI YOY Index", [[day, day, 2.0, 20131204, 1.0]]),
            "b": sheet("CPI CHNG Index", order),
        }
        write_workbook(tmp_path / "b.xlsx", sheets)
        found = read_announcements([Source(tmp_path / "b.xlsx")], {"CPI": "CPI m/m"})
        assert found.to_numpy().tolist() == [["CPI", pd.Timestamp(day), 0.4, 0.1]]


def test_a_stamp_with_an_offset_counts_on_its_day_in_new_york(write):
    text = "DateTime,Currency,Event,Actual,Forecast\n2020-01-11T02:30:00+13:00,USD,{0},145K,160K\n"
    text += "2020-02-07T14:30:00+01:00,USD,{0},225K,165K\n"
    found = read_announcements([Source(write(text.format(EVENTS["NFPTCH"])))], EVENTS)
    assert found.to_numpy().tolist() == EXPECTED


def test_a_later_calendar_adds_only_what_follows(write):
    head = ",actual,country,datetime,forecast,new\n"
    row = "0,{},USD,{} 08:30:00,{}," + EVENTS["NFPTCH"] + "\n"
    first = Source(write(head + row.format("145K", "2020-01-10", "160K"), "a.csv"))
    second = Source(
        write(head + row.format("1K", "2020-01-10", "2K") + row.format("225K", "2020-02-07", "165K"), "b.csv")
    )
    assert read_continued_announcements([first, second], EVENTS).to_numpy().tolist() == EXPECTED
    with pytest.raises(InputError, match="differ on NFPTCH of 2020-01-10"):
        read_announcements([first, second], EVENTS)
