"""What a user may decide about a file. The flags, the API's keywords and the dialog read this."""

from dataclasses import dataclass
from typing import Literal

from gridplanner.project.words import tr

Kind = Literal["weather", "load", "flow", "power-curve", "output", "outages", "buildings"]


@dataclass(frozen=True)
class Choice:
    label: str
    help: str
    kinds: tuple[Kind, ...]
    is_free: bool = False  # takes other values than those on offer


_SERIES: tuple[Kind, ...] = ("weather", "load", "flow", "output", "outages")
_ALL: tuple[Kind, ...] = (*_SERIES, "power-curve")
_WEATHER: tuple[Kind, ...] = ("weather",)
_BUILDINGS: tuple[Kind, ...] = ("buildings",)
_TABLES = (*_ALL, *_BUILDINGS)
WEATHER_QUANTITIES = {
    "ghi": tr("global irradiance"),
    "dni": tr("direct irradiance"),
    "dhi": tr("diffuse irradiance"),
    "plane": tr("irradiance on the panels"),
    "temp": tr("air temperature"),
    "wind": tr("wind speed"),
}


def _weather_choices() -> dict[str, Choice]:
    choices = {}
    for key, quantity in WEATHER_QUANTITIES.items():
        choices[f"{key}_column"] = Choice(
            quantity[0].upper() + quantity[1:],
            tr("the column of the {quantity}, or none", quantity=quantity),
            _WEATHER,
        )
        choices[f"{key}_unit"] = Choice(
            tr("Unit of {quantity}", quantity=quantity),
            tr("the unit of the {quantity}", quantity=quantity),
            _WEATHER,
        )
    return choices


CHOICES = {
    "member": Choice(tr("File in the zip"), tr("the file in a zip archive, or all"), _TABLES),
    "sheet": Choice(tr("Sheet"), tr("the workbook's sheet"), _TABLES),
    "column": Choice(tr("Column"), tr("the column to read; A+B or all adds loads up"), _ALL, True),
    "unit": Choice(tr("Unit"), tr("the values' unit, such as W, kWh, L/s or km/h"), _ALL),
    "meter": Choice(
        tr("Meter"), tr("of several in one table; A+B or all adds loads up"), _SERIES, True
    ),
    "meter_column": Choice(
        tr("Meters' names"), tr("the column that names each row's meter, or none"), _SERIES
    ),
    "speed_column": Choice(tr("Speed column"), tr("the column of wind speeds"), ("power-curve",)),
    "speed_unit": Choice(tr("Speed unit"), tr("the unit of the wind speeds"), ("power-curve",)),
    **_weather_choices(),
    "output_of": Choice(tr("Output of"), tr("what gave the output: pv or wind"), _WEATHER),
    "rated_kw": Choice(
        tr("Rated power (kW)"),
        tr("the size of the plant whose output it is"),
        ("weather", "output"),
        True,
    ),
    "one_means": Choice(tr("A 1 means"), tr("supply or outage, in a log of a grid"), ("outages",)),
    "readings": Choice(tr("Readings"), tr("step, or cumulative for a meter's register"), ("load",)),
    "day_shape": Choice(
        tr("Shape of the day"), tr("evening or flat, for daily or monthly totals"), ("load",)
    ),
    "date_column": Choice(tr("Date column"), tr("the column of dates, of several"), _SERIES),
    "date_order": Choice(tr("Date order"), tr("day-first, month-first or year-first"), _SERIES),
    "step": Choice(
        tr("Step (minutes)"), tr("minutes between rows that have no times"), _SERIES, True
    ),
    "stamps": Choice(tr("Times mark the"), tr("start, middle or end of each step"), _SERIES),
    "time_zone": Choice(
        tr("File's clock"),
        tr("the file's clock: local, UTC, +05:30 or Europe/Lisbon"),
        _SERIES,
        True,
    ),
    "utc_offset": Choice(
        tr("Site's time zone (h)"), tr("the site's standard time, in hours from UTC"), _SERIES, True
    ),
    "year": Choice(tr("Year"), tr("the year to use, of several"), _SERIES),
    "gaps": Choice(tr("Gaps"), tr("fill, refuse, or (not for weather) zero"), _SERIES),
    "latitude": Choice(
        tr("Latitude (°N)"), tr("of the weather, as in -12.5 or 12°30'S"), _WEATHER, True
    ),
    "longitude": Choice(
        tr("Longitude (°E)"), tr("of the weather, as in 28.3 or 28°18'E"), _WEATHER, True
    ),
    "wind_height": Choice(
        tr("Wind height (m)"), tr("the wind's measuring height in m"), _WEATHER, True
    ),
    "air_temp": Choice(
        tr("Constant air (°C)"),
        tr("°C for every hour, if the file has no temperature"),
        _WEATHER,
        True,
    ),
    "seed": Choice(tr("Seed"), tr("of the hours that are made from means"), _WEATHER, True),
    "latitude_column": Choice(
        tr("Latitude column"), tr("the column of latitudes or northings"), _BUILDINGS
    ),
    "longitude_column": Choice(
        tr("Longitude column"), tr("the column of longitudes or eastings"), _BUILDINGS
    ),
    "group_column": Choice(
        tr("Group column"), tr("the column of customer groups, or none"), _BUILDINGS
    ),
    "utm_zone": Choice(tr("UTM zone"), tr("of positions in metres, as in 36N"), _BUILDINGS, True),
    "axes": Choice(tr("Latitude and longitude"), tr("as-given or swapped"), _BUILDINGS),
    "separator": Choice(tr("Separator"), tr("comma, semicolon, tab, bar, space or none"), _TABLES),
    "decimal": Choice(tr("Decimal mark"), tr("point or comma"), _ALL),
}


# The values that are words of ours, and not of the file, as the dialog shows them.
_NONE, _ALL_OF_THEM = {"none": tr("none")}, {"all": tr("all")}
_WORDS = {
    **{name: _NONE for name in CHOICES if name.endswith("_column")},
    **dict.fromkeys(("member", "column", "meter"), _ALL_OF_THEM),
    "output_of": {"pv": tr("pv"), "wind": tr("wind")},
    "one_means": {"supply": tr("supply"), "outage": tr("outage")},
    "readings": {"step": tr("step"), "cumulative": tr("cumulative")},
    "day_shape": {"evening": tr("evening"), "flat": tr("flat")},
    "date_order": {
        "day-first": tr("day-first"),
        "month-first": tr("month-first"),
        "year-first": tr("year-first"),
    },
    "stamps": {"start": tr("beginning"), "middle": tr("middle"), "end": tr("end")},
    "time_zone": {"local": tr("local")},
    "gaps": {"fill": tr("fill"), "refuse": tr("refuse"), "zero": tr("zero")},
    "axes": {"as-given": tr("as-given"), "swapped": tr("swapped")},
    "separator": {
        "comma": tr("comma"),
        "semicolon": tr("semicolon"),
        "tab": tr("tab"),
        "bar": tr("bar"),
        "space": tr("space"),
        **_NONE,
    },
    "decimal": {"point": tr("point"), "comma": tr("comma")},
}


def shown_value(choice: str, value: str) -> str:
    return _WORDS.get(choice, {}).get(value, value)


def choices_for(kind: Kind) -> list[str]:
    return [name for name, choice in CHOICES.items() if kind in choice.kinds]
