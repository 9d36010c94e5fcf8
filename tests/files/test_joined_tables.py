"""A file in which one table follows another."""

import json

import numpy as np
import pytest

from gridplanner.project.errors import InputError
from tests.support.tables import Files, stamped
from tests.support.weather_files import GHI, LOAD, TEMP

ROWS = stamped([f"{kw},{2 * kw}" for kw in LOAD[:96]])


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


@pytest.mark.parametrize(
    ("first", "again"),
    [
        (["time,A kW,B kW"], ["time,a kw, B kW"]),
        (["# time,A kW,B kW"], ["# time,A kW,B kW"]),
        (["time,A kW,B kW"], ["# time of a visit: noon"]),
        (["time,A kW,B", "TS,kW,kW"], ["time,A kW,B", "TS,kW,kW"]),
        (["time,A kW,B", ",kW,kW"], ["time,A kW,B", ",kW,kW"]),
        (["time,A kW,B", ",kW,kW"], ["time,A kW,B"]),
    ],
)
def test_parts_under_the_same_header_are_one_table(files, first, again):
    lines = [*first, *ROWS[:48], *again, *ROWS[48:]]
    facts = files.facts("load", lines, column="A kW")
    assert (facts["rows"], facts["total_kwh"]) == (96, pytest.approx(LOAD[:96].sum()))


@pytest.mark.parametrize(
    ("first", "other", "line"),
    [
        (["time,A,B (kW)"], ["time,A,B (W)"], 50),
        (["time,A,B"], ["time,B,A"], 50),
        (["# time,A,B"], ["# time,B,A"], 50),
        (["time,A,B", "TS,kW,kW"], ["time,A,B", "TS,W,W"], 52),
        (["time,A,B", ",kW,kW"], ["time,A,B", ",W,W"], 52),
    ],
)
def test_a_part_in_other_units_or_columns_is_refused(files, first, other, line):
    with pytest.raises(InputError, match=f"line {line} starts another table.*Keep one"):
        files.load([*first, *ROWS[:48], *other, *ROWS[48:]], column="A")


def test_a_daily_table_under_the_hours_is_left_out(files):
    hours = stamped([f"{g},{t}" for g, t in zip(GHI, TEMP, strict=True)], form="%Y-%m-%dT%H:%M")
    days = stamped(["31,0.2,17"] * 365, minutes=1440, form="%Y-%m-%d")
    lines = ["time,GHI (W/m²),Temperature (°C)", *hours, "", "time,max (°C),rain,sun", *days]
    weather = files.read("weather", lines)
    assert np.allclose([weather.ghi_w_m2.values, weather.temp_air_c.values], [GHI, TEMP])
    assert "The daily table from line 8763 on was left out." in files.warnings


def test_a_download_for_several_places_says_so(files):
    with pytest.raises(InputError, match=r"a list of downloads.*one place"):
        files.read("weather", [json.dumps([{"utc_offset_seconds": 0, "hourly": {}}] * 2)])


def test_a_short_table_above_the_long_one_is_not_dropped_in_silence(files):
    files.load(["time,A kW,B", *ROWS[:10], "time,A W,B", *ROWS[10:]], column="A W")
    assert "10 rows above line 12 were left out." in files.warnings


@pytest.mark.parametrize(
    ("header", "usual", "odd", "message"),
    [
        ("time,value,unit", "2,kW", "2000,W", "line 26 is in W, and the rows above it in kW"),
        ("time,value", "2000 W", "2 kW", "line 26, column 'value': '2 kW' is not a number"),
    ],
)
def test_rows_that_change_their_unit_are_refused(files, header, usual, odd, message):
    for choices in ({}, {"unit": "kW"}):
        with pytest.raises(InputError, match=message):
            files.load([header, *stamped([usual] * 24 + [odd] + [usual] * 23)], **choices)
