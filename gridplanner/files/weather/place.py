"""Where a weather record was taken, and whether its clock agrees with the sun."""

from dataclasses import dataclass, replace

import numpy as np

from gridplanner.files.coordinates import AXES, CoordinateError, read_degrees
from gridplanner.files.reading import Reading
from gridplanner.files.times.calendar import DAY_S, HOUR_S
from gridplanner.files.times.clock import LOCAL, shift_to_site_s, zone_name
from gridplanner.files.times.timeline import Timeline
from gridplanner.files.weather.rows import WeatherRows
from gridplanner.physics.sun import CLOCK_TOLERANCE_MINUTES, equation_of_time_minutes
from gridplanner.project.errors import InputError
from gridplanner.project.model import Site, has_place
from gridplanner.project.numbers import brief, fixed
from gridplanner.project.words import tr
from gridplanner.project.year import FloatArray

SAME_PLACE_DEG = 0.5  # about one cell of the global weather data sets
_SAME_ZONE_DEG = 3.0


@dataclass(frozen=True)
class Placed:
    location: dict[str, float]  # what the site takes over, by its field names
    timeline: Timeline  # in the site's standard time, with steps that start on its grid
    sample_minute: float


def is_near(site: Site, location: dict[str, float], degrees: float = SAME_PLACE_DEG) -> bool:
    return all(
        abs(location.get(name, getattr(site, name)) - getattr(site, name)) <= degrees
        for name in ("latitude", "longitude")
    )


def place(record: WeatherRows, reading: Reading) -> Placed:
    location = _coordinates(record, reading)
    timeline = record.timeline
    if record.origin.is_solar_time and timeline.lead_s is None and "longitude" in location:
        timeline = replace(timeline, lead_s=HOUR_S * round(location["longitude"] / 15))
    sunshine = _sunshine(record)
    offset_h = _utc_offset_h(location, timeline, sunshine, reading)
    if offset_h is not None:
        location["utc_offset_h"] = offset_h
    Site(id="site").changed(location, where=tr("in its header, site"))
    if timeline.step_s >= DAY_S:
        return Placed(location, timeline, 30.0)

    site = reading.site
    site_lead_s = round(HOUR_S * location.get("utc_offset_h", site.utc_offset_h if site else 0))
    shift_s = record.origin.sample_delay_s + shift_to_site_s(timeline.lead_s, site_lead_s, reading)
    timeline = timeline.shifted(shift_s)
    longitude = location.get("longitude", site.longitude if site and has_place(site) else None)
    if longitude is not None and sunshine is not None:
        timeline = _checked_by_sun(timeline, sunshine, longitude, site_lead_s, record, reading)
    if timeline.step_s > HOUR_S:
        return Placed(location, timeline, 30.0)
    # Values are moved by under half a step, and not blended, and the sun is placed to match.
    step_s = timeline.step_s
    late_s = int(np.median((timeline.start_s + step_s // 2) % step_s)) - step_s // 2
    return Placed(location, timeline.shifted(-late_s), round(30 + late_s / 60, 3))


def _coordinates(record: WeatherRows, reading: Reading) -> dict[str, float]:
    location = dict(record.origin.location)
    unclear = record.origin.unclear_place
    for axis in AXES:
        reading.pick(axis, (), f"{location[axis]:g}" if axis in location else "")
    for axis in AXES:
        if reading.is_chosen(axis):
            try:
                location[axis] = read_degrees(reading.choices[axis], axis)
            except CoordinateError as error:
                raise InputError(f"{reading.spell(axis)}: {error}") from None
        elif axis in unclear:
            text = " ".join(unclear[axis].split())[:40]
            raise reading.question(axis, tr("Its place, '{text}', is not clear.", text=text))
        if axis in location:
            reading.facts[axis] = location[axis]
    if "longitude" in location and "latitude" not in location:
        raise reading.question("latitude", tr("It has a longitude but no latitude."))
    if "latitude" in location and "longitude" not in location:
        raise reading.question("longitude", tr("It has a latitude but no longitude."))
    if "latitude" not in location:
        reading.warn(tr("The file names no place, so the site keeps its own."), "latitude")
    elif "elevation_m" not in location and reading.site and not is_near(reading.site, location):
        reading.warn(
            tr(
                "It gives no elevation, so the site keeps its {elevation_m} m.",
                elevation_m=brief(reading.site.elevation_m),
            )
        )
    return location


def _utc_offset_h(
    location: dict[str, float], timeline: Timeline, sunshine: FloatArray | None, reading: Reading
) -> float | None:
    site, detected_h = reading.site, location.get("utc_offset_h")
    if timeline.local_lead_s is not None:
        detected_h = timeline.local_lead_s / HOUR_S
    elif detected_h is None and "longitude" in location:
        if site and has_place(site) and is_near(site, location, _SAME_ZONE_DEG):
            detected_h = site.utc_offset_h
        else:
            detected_h, guess = _guessed_zone_h(location["longitude"], timeline, sunshine)
            if not reading.is_chosen("utc_offset"):
                reading.warn(
                    tr(
                        "{guess} If clocks there differ, loads and sun will not line up.",
                        guess=guess,
                    ),
                    "utc_offset",
                )
    return reading.number("utc_offset", detected_h, -12, 14)


def _guessed_zone_h(
    longitude: float, timeline: Timeline, sunshine: FloatArray | None
) -> tuple[float, str]:
    """The zone, and a sentence on what it was taken from."""
    meridian_h = round(longitude / 15)
    if timeline.lead_s and timeline.lead_s != HOUR_S * meridian_h:
        zone = zone_name(timeline.lead_s)
        return timeline.lead_s / HOUR_S, tr(
            "The file names no time zone for its place, so {zone} was taken from its rows.",
            zone=zone,
        )
    if timeline.lead_s is None and sunshine is not None and timeline.step_s <= HOUR_S:
        late_h = (sun_offset_minutes(timeline, sunshine, longitude, HOUR_S * meridian_h) or 0) / 60
        # Few places keep a half hour, so only a clear one counts. Zones lie more east than west.
        late_h = round(late_h) if abs(late_h - round(late_h)) < 1 / 3 else round(2 * late_h) / 2
        if late_h and -1 <= late_h <= 2:
            zone = zone_name(HOUR_S * (meridian_h + late_h))
            return meridian_h + late_h, tr(
                "The file names no time zone for its place, so {zone} was taken from the time of "
                "its sunshine.",
                zone=zone,
            )
    zone = zone_name(HOUR_S * meridian_h)
    return meridian_h, tr(
        "The file names no time zone for its place, so {zone} was taken from the longitude.",
        zone=zone,
    )


def _sunshine(record: WeatherRows) -> FloatArray | None:
    names = ["ghi", "dhi", "plane"]
    if record.origin.output_of == "pv":
        names.append("output")
    return next((np.nan_to_num(record.values[n]) for n in names if n in record.values), None)


def sun_offset_minutes(
    timeline: Timeline, sunshine: FloatArray, longitude: float, lead_s: int
) -> float | None:
    """The centre of the irradiance less solar noon. Every day weighs the same."""
    middle_s = timeline.start_s + timeline.length_s // 2
    solar_s = middle_s - lead_s + 240 * longitude
    solar_s = solar_s + 60 * equation_of_time_minutes(middle_s / DAY_S % 365.2425)
    day = (solar_s // DAY_S).astype(np.int64) - int(solar_s.min() // DAY_S)
    sunshine = np.maximum(sunshine, 0)
    totals = np.bincount(day, sunshine)
    is_whole = (np.bincount(day, timeline.length_s) > 0.9 * DAY_S) & (totals > 0)
    if not is_whole.any():
        return None
    weights = np.divide(sunshine, totals[day], out=np.zeros(len(day)), where=is_whole[day])
    # A mean on the circle, because a wrong time zone can put noon at midnight.
    direction = weights @ np.exp(2j * np.pi * (solar_s / DAY_S - 0.5))
    return float(np.angle(direction) / (2 * np.pi) * 1440)


def _checked_by_sun(
    timeline: Timeline,
    sunshine: FloatArray,
    longitude: float,
    lead_s: int,
    record: WeatherRows,
    reading: Reading,
) -> Timeline:
    offset = sun_offset_minutes(timeline, sunshine, longitude, lead_s)
    if offset is None:
        return timeline
    is_off = abs(offset) > CLOCK_TOLERANCE_MINUTES
    says_nothing = timeline.lead_s is None and not record.origin.convention.stamps
    may_fix = says_nothing and "ghi" in record.values and not reading.is_chosen("time_zone")
    if is_off and may_fix and abs(lead_s) > HOUR_S and abs(offset + lead_s / 60) <= 20:
        reading.pick("time_zone", ["UTC", LOCAL], "UTC")
        reading.warn(tr("The file names no clock, and its sunshine fits only UTC."), "time_zone")
        timeline = timeline.shifted(shift_to_site_s(0, lead_s, reading))
        offset += lead_s / 60
    elif is_off:
        minutes = fixed(abs(offset))
        if offset > 0:
            peak = tr("The sunshine peaks {minutes} minutes after solar noon.", minutes=minutes)
        else:
            peak = tr("The sunshine peaks {minutes} minutes before solar noon.", minutes=minutes)
        clock, stamps = reading.spell("time_zone"), reading.spell("stamps")
        reading.warn(
            tr(
                "{peak} Check the longitude, {clock} and {stamps}.",
                peak=peak,
                clock=clock,
                stamps=stamps,
            )
        )
    reading.facts["sun_offset_minutes"] = round(offset, 1)
    return timeline
