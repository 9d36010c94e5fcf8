"""Weather from EPW, TMY2 and TMY3, whose rows are the hours of one year in order."""

import math
import re
from contextlib import suppress
from functools import cache, lru_cache
from itertools import islice, pairwise

import numpy as np

from gridplanner.files.coordinates import AXES, CoordinateError, read_degrees
from gridplanner.files.importers.fitting import NO_LEAP_DAY
from gridplanner.files.importers.origin import Origin
from gridplanner.files.reading import Preview, Reading
from gridplanner.files.tables.archive import contents
from gridplanner.files.tables.text_file import is_workbook, text_lines
from gridplanner.files.times.calendar import HOUR_S, UNDATED_YEAR, year_start_s
from gridplanner.files.times.clock import read_clock
from gridplanner.files.times.timeline import Convention, Timeline
from gridplanner.files.weather.formats import QUANTITIES, WeatherLayout, recognise
from gridplanner.files.weather.rows import UNITS, WeatherRows
from gridplanner.project.errors import InputError
from gridplanner.project.model import Site
from gridplanner.project.numbers import counted
from gridplanner.project.words import tr
from gridplanner.project.year import (
    HOURS_PER_DAY,
    HOURS_PER_YEAR,
    FloatArray,
    hour_label,
    moment_of,
)

_MOST_LINES = 40_000  # a year, even with blank lines between its hours
_PREVIEW_ROWS = 48
_STAMP_SHIFTS_S = {"start": HOUR_S, "middle": HOUR_S // 2, "end": 0}


def first_lines(reading: Reading) -> list[str]:
    (_, content), *others = islice(contents(reading), 2)
    if others or is_workbook(content):
        return []
    return list(islice(text_lines(reading.path, content), _MOST_LINES))


def read_fixed_format(reading: Reading) -> WeatherRows | None:
    """None if the file is in none of the three formats."""
    lines = first_lines(reading)
    layout = recognise(lines)
    if layout is None:
        return None
    location = _location(layout)
    written, line_numbers = _rows(layout, lines, reading)
    values = {}
    for at, quantity in enumerate(QUANTITIES):
        column = np.where(written[:, at] == layout.missing_codes[at], np.nan, written[:, at])
        if not np.isnan(column).all():
            # Dividing keeps 206 tenths equal to 20.6 as typed; multiplying by 0.1 would not.
            values[quantity] = column / round(1 / layout.scales[at])

    reading.preview = _preview(values, line_numbers)
    rows = np.arange(HOURS_PER_YEAR)
    lead_s, delay_s = round(HOUR_S * location["utc_offset_h"]), 0
    if layout.utc_sample_minute is not None:
        lead_s, delay_s = 0, round(60 * layout.utc_sample_minute) - HOUR_S // 2
        reading.warn(tr("This PVGIS file's header names a time zone that its rows do not have."))
    start_s = year_start_s(UNDATED_YEAR) + HOUR_S * rows
    start_s += _STAMP_SHIFTS_S[reading.pick("stamps", list(_STAMP_SHIFTS_S), "end")]
    start_s, clock_lead_s = read_clock(start_s, np.full(len(rows), lead_s), HOUR_S, reading)
    origin = Origin(
        layout.format, layout.place, location, Convention("end"), delay_s, wind_height_m=10.0
    )
    timeline = Timeline(rows, start_s, np.full(len(rows), HOUR_S), HOUR_S, clock_lead_s)
    return WeatherRows(origin, timeline, values, np.array(line_numbers))


def _preview(values: dict[str, FloatArray], line_numbers: list[int]) -> Preview:
    """These formats have dozens of unnamed columns, so only those that are read are shown."""
    titles = [tr("Hour from"), *(f"{name} ({UNITS[name]})" for name in values)]
    rows = [
        (number, [hour_label(hour), *(f"{column[hour]:g}" for column in values.values())])
        for hour, number in enumerate(line_numbers[:_PREVIEW_ROWS])
    ]
    return Preview(titles, rows)


def _location(layout: WeatherLayout) -> dict[str, float]:
    location = {name: _number(text) for name, text in layout.location.items()}
    for axis in AXES:
        with suppress(CoordinateError):  # the checks below name the fault
            location[axis] = read_degrees(layout.location[axis], axis)
    for name, value in location.items():
        if math.isnan(value):
            raise InputError(
                tr(
                    "its header gives '{text}' as {name}. Put a number",
                    text=layout.location[name],
                    name=name,
                )
            )
    group_mark = "." if "," in layout.location["latitude"] else ","
    if re.fullmatch(rf"\d[{group_mark}]\d{{3}}", layout.location["elevation_m"]):
        location["elevation_m"] = round(1000 * location["elevation_m"])  # grouped by a spreadsheet
    Site(id="site").changed(location, where=tr("in its header, site"))
    return location


@lru_cache(maxsize=4096)  # a year has 60,000 cells, and few different ones
def _number(text: str) -> float:
    """No hourly value is grouped, so a comma can only be a decimal mark."""
    try:
        value = float(text.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan


def _rows(
    layout: WeatherLayout, lines: list[str], reading: Reading
) -> tuple[FloatArray, list[int]]:
    """The year's values as written, and the line of each. Every stamp is checked."""
    values: list[list[float]] = []
    line_numbers: list[int] = []
    leap_rows = 0
    for number, line in enumerate(lines[layout.first_line :], layout.first_line + 1):
        if not line.strip(' \t,;"'):
            continue
        try:
            cells = layout.cells_of(line)
            month, day, hour, *row = map(_number, cells)
            if (month, day) == (2, 29):
                leap_rows += 1
                continue
            _check_stamp((month, day, hour), len(values))
        except InputError as error:
            if len(values) == HOURS_PER_YEAR and not line.lstrip('" ')[0].isdigit():
                break  # a note under the table
            raise InputError(
                tr(
                    "line {number}: {error}. Fix it, or download it again",
                    number=number,
                    error=error,
                )
            ) from None
        values.append(row)
        line_numbers.append(number)
    if len(values) < HOURS_PER_YEAR:
        raise InputError(
            tr(
                "it has {hours} of data, and a whole year of 8,760 is needed. Download it again",
                hours=counted(len(values), tr("hour"), tr("hours")),
            )
        )
    if leap_rows:
        reading.warn(NO_LEAP_DAY)
    return np.array(values), line_numbers


@cache
def _stamps_due() -> list[tuple[tuple[int, int, int], ...]]:
    """For each hour. Midnight is written as 24:00, or as 00:00 of the next day."""
    moments = map(moment_of, range(0, HOURS_PER_YEAR + 1, HOURS_PER_DAY))
    stamps: list[tuple[tuple[int, int, int], ...]] = []
    for today, tomorrow in pairwise((moment.month, moment.day) for moment in moments):
        stamps += [((*today, hour),) for hour in range(1, HOURS_PER_DAY)]
        stamps.append(((*today, HOURS_PER_DAY), (*tomorrow, 0)))
    return stamps


def _check_stamp(stamp: tuple[float, float, float], hour: int) -> None:
    if hour == HOURS_PER_YEAR:
        raise InputError(tr("the year is already complete, and only one year can be read"))
    if stamp not in _stamps_due()[hour]:
        due = _stamps_due()[hour][0]
        month, day, ending = (f"{part:g}" for part in stamp)
        raise InputError(
            tr(
                "it is stamped month {month}, day {day}, hour {ending}, where month {due_month}, "
                "day {due_day}, hour {due_hour} is due; rows must be hourly and in order",
                month=month,
                day=day,
                ending=ending,
                due_month=due[0],
                due_day=due[1],
                due_hour=due[2],
            )
        )
