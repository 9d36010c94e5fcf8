"""Reading any weather file into one checked year of local standard time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from gridplanner.files.choices import WEATHER_QUANTITIES
from gridplanner.files.importers import fitting
from gridplanner.files.importers.gaps import MOST_FILLED_DAYS
from gridplanner.files.reading import NotAYearError, Reading
from gridplanner.files.tables.cells import BoolArray, IntArray
from gridplanner.files.times.calendar import DAY_S
from gridplanner.files.times.timeline import MONTH_S, year_names
from gridplanner.files.weather import year as weather_year
from gridplanner.files.weather.fixed import read_fixed_format
from gridplanner.files.weather.place import Placed, place
from gridplanner.files.weather.rows import WeatherRows
from gridplanner.physics.sun import sun_path
from gridplanner.project.model import has_place
from gridplanner.project.numbers import brief, listed
from gridplanner.project.resources import IRRADIANCE_LIMITS_W_M2, TEMPERATURE_LIMITS_C
from gridplanner.project.series import Series
from gridplanner.project.words import tr
from gridplanner.project.year import DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR, FloatArray

USUAL_WIND_HEIGHT_M = 10.0
_WHOLE_YEAR_DAYS = 355
_LOCATION = ("latitude", "longitude", "utc_offset_h", "elevation_m")


@dataclass(frozen=True)
class Weather:
    source: str
    place: str
    location: dict[str, float]  # by the site's field names; only what the file gives
    sample_minute: float
    ghi_w_m2: Series | None
    dni_w_m2: Series | None
    temp_air_c: Series | None
    wind_m_s: Series | None
    warnings: tuple[str, ...] = ()
    synthetic: bool = False
    is_on_panels: bool = False  # the irradiance is on the panels' plane, and not on the ground
    wind_height_m: float = USUAL_WIND_HEIGHT_M
    output_per_kw: Series | None = None
    output_of: str = ""  # the kind of component: pv or wind
    year: str = ""  # its name in a record
    record: tuple["Weather", ...] = ()  # the whole years that came with it, if two or more
    is_from_several: bool = False  # files

    @property
    def quantities(self) -> dict[str, Series | None]:
        return {
            tr("sunshine"): self.ghi_w_m2,
            tr("air temperature"): self.temp_air_c,
            tr("wind speed"): self.wind_m_s,
        }


def weather_from_means(
    ghi_kwh_m2_day: Sequence[float] | None,
    temp_air_c: Sequence[float] | None,
    wind_m_s: Sequence[float] | None,
    location: Mapping[str, float],
    seed: int,
) -> Weather:
    """A synthetic year that keeps these twelve monthly means. The wind is taken as at 10 m."""
    from gridplanner.physics.synthetic_weather import synthetic_year

    year = synthetic_year(
        ghi_kwh_m2_day,
        temp_air_c,
        wind_m_s,
        location["latitude"],
        location["longitude"],
        location["utc_offset_h"],
        seed,
    )
    ghi, temp_air, wind = map(_series, (year.ghi_w_m2, year.temp_air_c, year.wind_m_s))
    source = tr("Monthly means (synthetic, seed {seed})", seed=seed)
    return Weather(source, "", dict(location), 30.0, ghi, None, temp_air, wind, synthetic=True)


def read_weather(file: Path | Reading) -> Weather:
    """Formats are told apart by content. Nothing is filled in without a warning."""
    return WeatherFile(file if isinstance(file, Reading) else Reading(file)).weather


class WeatherFile:
    """A file that is parsed once. `weather` is the year that the reading chooses."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        with reading.naming_the_file():
            self.rows = read_fixed_format(reading) or _read_table(reading)
            weather_year.check_values(self.rows, reading)
            self._placed = place(self.rows, reading)
            described = weather_year.describe(self.rows, reading)
            self._height_m = _wind_height_m(self.rows, reading)
            weather = self._fitted(described, reading)
        self.weather = replace(weather, warnings=tuple(reading.warnings))

    @cached_property
    def days_by_year(self) -> dict[str, tuple[float, float]]:
        """The days that have rows, and those that have the main quantity."""
        rows, first = self.rows, int(self._year_of_row.min())
        main = next(iter(weather_year.used_quantities(rows) or rows.values))
        at, days = self._year_of_row - first, rows.timeline.length_s / DAY_S
        listed_days, known_days = (
            np.bincount(at, weights) for weights in (days, days * ~np.isnan(rows.values[main]))
        )
        return {
            str(first + index): (float(listed_days[index]), float(known_days[index]))
            for index in np.flatnonzero(listed_days > 1).tolist()
        }

    @property
    def whole_years(self) -> list[str]:
        return [name for name, days in self.days_by_year.items() if _is_whole(*days)]

    @property
    def covers_a_year(self) -> bool:
        return _is_whole(*np.sum([(0, 0), *self.days_by_year.values()], axis=0))

    def year(self, name: str) -> Weather:
        """With only the warnings that came from fitting it."""
        reading = self.reading.of_file(self.reading.path, year=name)
        weather = self._fitted(self._year_of_row == int(name), reading)
        return replace(weather, year=name, warnings=tuple(reading.warnings))

    @cached_property
    def _year_of_row(self) -> IntArray:
        return year_names(self.rows.timeline)

    def _fitted(self, chosen_rows: BoolArray, reading: Reading) -> Weather:
        if self.rows.timeline.step_s >= DAY_S:
            weather = _from_means(self.rows, chosen_rows, self._placed, reading)
        else:
            weather = _from_hours(self.rows, self._placed, reading)
        form = self.rows.origin.format
        if weather.synthetic:
            form = tr("{form}, synthetic", form=form)
        return replace(
            _completed(weather, reading),
            source=f"{reading.name} ({form})",
            place=self.rows.origin.place,
            location=self._placed.location,
            wind_height_m=self._height_m,
        )


def _is_whole(listed_days: float, known_days: float) -> bool:
    return bool(listed_days >= _WHOLE_YEAR_DAYS and known_days >= DAYS_PER_YEAR - MOST_FILLED_DAYS)


def _series(values: FloatArray | None) -> Series | None:
    return None if values is None else Series(values)


def _wind_height_m(record: WeatherRows, reading: Reading) -> float:
    if "wind" not in record.values:
        return USUAL_WIND_HEIGHT_M
    stated_m = record.origin.wind_height_m
    if stated_m is None and not reading.is_chosen("wind_height"):
        reading.warn(tr("The file gives no height for its wind, so 10 m was taken."), "wind_height")
    height_m = reading.number("wind_height", stated_m or USUAL_WIND_HEIGHT_M, 1, 300)
    reading.facts["wind_height_m"] = height_m
    return height_m or USUAL_WIND_HEIGHT_M


def _whole_location(placed: Placed, reading: Reading, fault: str) -> dict[str, float]:
    """The file's place, or else the site's. `fault` says why one is needed."""
    if "latitude" in placed.location:
        return placed.location
    if not has_place(reading.site):
        latitude, longitude = reading.spell("latitude"), reading.spell("longitude")
        raise NotAYearError(
            tr(
                "{fault} Set the site's location first, or give {latitude} and {longitude}",
                fault=fault,
                latitude=latitude,
                longitude=longitude,
            )
        )
    return {name: getattr(reading.site, name) for name in _LOCATION} | placed.location


def _from_hours(record: WeatherRows, placed: Placed, reading: Reading) -> Weather:
    hourly = weather_year.hourly_values(record, placed.timeline, reading)
    if "dhi" in hourly:
        fault = tr("it names no place, which is needed to add up its beam and diffuse light.")
        at = _whole_location(placed, reading, fault)
        sun = sun_path(at["latitude"], at["longitude"], at["utc_offset_h"], placed.sample_minute)
        beam_w_m2 = hourly["dni"] * np.maximum(np.cos(np.radians(sun.zenith_deg)), 0)
        hourly["ghi"] = np.minimum(hourly["dhi"] + beam_w_m2, IRRADIANCE_LIMITS_W_M2[1])
        reading.warn(tr("The global irradiance was worked out from the file's direct and diffuse."))
    if "plane" in hourly:
        if record.origin.is_tracking:
            plane = tr("The irradiance is on panels that track the sun.")
        elif tilt := record.origin.tilt_deg:
            plane = tr("The irradiance is on the panels' plane, tilted {tilt}°.", tilt=brief(tilt))
        else:
            plane = tr("The irradiance is on the panels' plane.")
        reading.warn(
            tr(
                "{plane} It is used as it is, so the panels' own tilt and facing have no effect.",
                plane=plane,
            )
        )
    output_of = ""
    if "output" in hourly:
        # Only panels give nothing for a third of the year, and always at the same hour.
        is_solar = (hourly["output"].reshape(-1, HOURS_PER_DAY) == 0).all(axis=0).any()
        detected = record.origin.output_of or ("pv" if is_solar else "wind")
        output_of = reading.pick("output_of", ["pv", "wind"], detected)
    return Weather(
        "",
        "",
        {},
        placed.sample_minute,
        _series(hourly.get("ghi", hourly.get("plane"))),
        _series(hourly.get("dni")),
        _series(hourly.get("temp")),
        _series(hourly.get("wind")),
        is_on_panels="plane" in hourly,
        output_per_kw=_series(hourly.get("output")),
        output_of=output_of,
    )


def _from_means(record: WeatherRows, rows: BoolArray, placed: Placed, reading: Reading) -> Weather:
    timeline = record.timeline
    means = {
        quantity: fitting.monthly_means(timeline, values, rows, WEATHER_QUANTITIES[quantity])
        for quantity, values in record.values.items()
        if quantity in ("ghi", "temp", "wind")
    }
    if not means or ("ghi" not in means and record.values.keys() & {"plane", "output"}):
        raise NotAYearError(
            tr(
                "its hours can be made only from the sunshine on level ground. Download that, or "
                "hourly values"
            )
        )
    seed = int(reading.number("seed", 0, 0, 2**31 - 1) or 0)
    fault = tr("it names no place, which is needed to make hours from means.")
    if timeline.step_s == DAY_S and (days := weather_year.daily_values(record, [*means], reading)):
        reading.warn(
            tr("The file has one value a day. Each day is kept, and its hours are synthetic.")
        )
        return _from_days(days, _whole_location(placed, reading, fault), seed, reading)
    if "ghi" in means:
        means["ghi"] = means["ghi"] * HOURS_PER_DAY / 1000
    years = [str(year) for year in np.unique(year_names(timeline))]
    if timeline.step_s == MONTH_S:
        step = tr("The file has one value a month.")
    else:
        step = tr("Many days of the year are missing from the file.")
    if len(years) > 1 and not reading.pick("year", years):
        hours = tr(
            "The hours are synthetic, made from its monthly means over {first} to {last}.",
            first=years[0],
            last=years[-1],
        )
    else:
        hours = tr("The hours are synthetic, made from its monthly means.")
    reading.warn(f"{step} {hours}")
    ghi, temp, wind = (means[q].tolist() if q in means else None for q in ("ghi", "temp", "wind"))
    location = _whole_location(placed, reading, fault)
    return weather_from_means(ghi, temp, wind, location, seed)


def _from_days(
    days: dict[str, FloatArray], location: dict[str, float], seed: int, reading: Reading
) -> Weather:
    from gridplanner.physics.synthetic_weather import year_from_days

    ghi_kwh_m2 = days["ghi"] * HOURS_PER_DAY / 1000 if "ghi" in days else None
    place = (location["latitude"], location["longitude"], location["utc_offset_h"])
    year = year_from_days(ghi_kwh_m2, days.get("temp"), days.get("wind"), *place, seed)
    cut_kwh_m2 = 0.0
    if ghi_kwh_m2 is not None and year.ghi_w_m2 is not None:
        cut_kwh_m2 = ghi_kwh_m2.sum() - year.ghi_w_m2.sum() / 1000
    if cut_kwh_m2 > 0.1:
        reading.warn(
            tr(
                "Some days are sunnier than this latitude allows, and were cut by {energy} kWh/m² "
                "in all.",
                energy=brief(cut_kwh_m2),
            )
        )
    ghi, temp_air, wind = map(_series, (year.ghi_w_m2, year.temp_air_c, year.wind_m_s))
    return Weather("", "", {}, 30.0, ghi, None, temp_air, wind, synthetic=True)


def _completed(weather: Weather, reading: Reading) -> Weather:
    if weather.temp_air_c is None:
        constant_c = reading.number("air_temp", None, *TEMPERATURE_LIMITS_C)
        if constant_c is not None:
            weather = replace(weather, temp_air_c=Series(np.full(HOURS_PER_YEAR, constant_c)))
    if lacking := [name for name, values in weather.quantities.items() if values is None]:
        text = tr("The file has no {names}.", names=listed(lacking, "or"))
        if weather.ghi_w_m2 and weather.temp_air_c is None:
            text += " " + tr(
                "Panels need a temperature: {choice} gives a constant one.",
                choice=reading.spell("air_temp"),
            )
        reading.warn(text)
    return weather


def _read_table(reading: Reading) -> WeatherRows:
    from gridplanner.files.weather.table import read_weather_table  # late: the examples need none

    return read_weather_table(reading)
