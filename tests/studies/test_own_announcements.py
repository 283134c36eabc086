"""From a user's files to the estimates of an announcement regression, on simulated files with a known truth."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from macrofin.errors import ConfigError, InputError
from macrofin.pipeline.input_check import coverage
from macrofin.readers.source import Source
from macrofin.studies.own.data import read_files, read_input
from macrofin.studies.own.estimation import fit
from macrofin.studies.own.settings import AnnouncementFit, OwnSettings


def write_simulated_events(folder):
    """The price jumps by 0.3 s (1 + 0.5 z) percent, with yesterday's z. High claims are bad news."""
    rng = np.random.default_rng(1)
    state = pd.Series(rng.normal(size=1200), pd.date_range("2014-12-01", periods=1200, name="date"), name="stress")
    days = pd.date_range("2015-01-02", periods=160, freq="7D")
    calendar = pd.DataFrame({"date": days, "time": ["08:30", "10:00"] * 80, "release": ["Claims", "Payrolls"] * 80})
    calendar["actual"] = 200 + rng.normal(0, 20, 160).round(1)
    calendar["forecast"] = 200
    surprises = (calendar["actual"] - 200).groupby(calendar["release"]).transform(lambda raw: raw / raw.std())
    known = state[days - pd.Timedelta(days=1)].to_numpy()
    jumps = 0.3 * np.tile([-1, 1], 80) * surprises * (1 + 0.5 * (known - known.mean())) + rng.normal(0, 0.01, 160)
    bars = []
    for day, clock, jump in zip(days, calendar["time"], jumps, strict=True):
        in_chicago = pd.Timestamp(f"{day:%Y-%m-%d} {clock}") - pd.Timedelta(hours=1)
        for minute in range(-6, 7):
            bars.append((in_chicago + pd.Timedelta(minutes=minute), 100 * np.exp(jump / 100 * (minute > 0))))
    calendar.to_csv(folder / "calendar.csv", index=False)
    pd.DataFrame(bars, columns=["datetime", "close"]).to_csv(folder / "bars.csv", index=False)
    state.to_csv(folder / "state.csv")


@pytest.fixture
def sources(tmp_path):
    write_simulated_events(tmp_path)
    return {
        "bars": Source(tmp_path / "bars.csv", timezone="America/Chicago"),
        "calendar": Source(tmp_path / "calendar.csv", timezone="America/New_York"),
        "state": Source(tmp_path / "state.csv"),
    }


def own(sources, **choices):
    return OwnSettings(announcements={"a": {key: str(source.path) for key, source in sources.items()} | choices})


def fitted(sources, **choices):
    settings = own(sources, **choices)
    data = read_files({f"announcements.a.{key}": [source] for key, source in sources.items()}, settings)
    return fit("announcements", settings.announcements["a"], data)


def test_the_truth_is_recovered_across_time_zones(sources):
    frames = fitted(sources, bad_if_high=["Claims"])
    np.testing.assert_allclose(frames["estimates"]["coef"], [0, 0.3, 0.3, 0.5], atol=0.015)
    assert "stress is the last value before the event's day." in set(frames["notes"]["note"])


def test_stamps_with_an_offset_and_a_missing_bar(sources):
    path = sources["calendar"].path
    calendar = pd.read_csv(path)
    local = pd.to_datetime(calendar["date"] + " " + calendar.pop("time")).dt.tz_localize("America/New_York")
    calendar.assign(date=local.dt.tz_convert("UTC")).to_csv(path, index=False)
    pd.read_csv(sources["bars"].path).drop(1).to_csv(sources["bars"].path, index=False)
    frames = fitted(sources, releases=["Claims"], end="2016-01-01")
    notes = " ".join(frames["notes"]["note"])
    assert frames["estimates"].loc["beta:Claims", "coef"] < -0.2
    assert "1 of 27 events are left out" in notes
    assert "to 2016-01-01" in notes


def test_each_file_can_be_checked_alone(sources):
    for key, source in sources.items():
        assert coverage(read_input(f"announcements.a.{key}", [source], own(sources))).startswith("201")


def test_mistakes_are_named(sources):
    with pytest.raises(InputError, match="Did you mean 'Claims'"):
        fitted(sources, bad_if_high=["Claim"])
    for key in ("bars", "calendar"):
        with pytest.raises(ConfigError, match="needs a `timezone`"):
            fitted(sources | {key: Source(sources[key].path)})
    with pytest.raises(InputError, match="Set `close`"):
        fitted({"calendar": sources["calendar"], "prices": sources["state"]})
    with pytest.raises(ValidationError, match="either prices or bars"):
        AnnouncementFit(calendar="calendar.csv")


def test_the_horizons_of_surveys(write):
    def read(heading, **choices):
        path = write(f"date,{heading}\n2020-01-31,1,3\n2020-02-28,2,4\n")
        settings = OwnSettings(affine={"a": {"yields": "curve.csv", "surveys": str(path), **choices}})
        return list(read_input("affine.a.surveys", [Source(path)], settings))

    assert read("5-Year,5Y-10Y") == [(0, 5), (5, 10)]
    assert read("near,far", horizons={"far": [5, 10]}) == [(5, 10)]
    with pytest.raises(InputError, match="does not name a horizon"):
        read("5Y,6-12M")
