"""Where the sun is, and how much of its light reaches a panel."""

import importlib.util
from dataclasses import dataclass
from datetime import UTC
from functools import cache, lru_cache
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType

import numpy as np

from gridplanner.project.errors import InputError
from gridplanner.project.words import tr
from gridplanner.project.year import (
    DAYS_PER_YEAR,
    FIRST_MOMENT,
    HOURS_PER_DAY,
    HOURS_PER_YEAR,
    FloatArray,
    by_day,
)

# Morning fog or afternoon cloud moves the centre of real sunshine by less than this.
CLOCK_TOLERANCE_MINUTES = 40
SOLAR_CONSTANT_W_M2 = 1366.1
# pvlib's own defaults: metres, millibars, °C, seconds and degrees.
_STANDARD_AIR = {
    "elev": 0,
    "pressure": 1013.25,
    "temp": 12,
    "delta_t": 67.0,
    "atmos_refract": 0.5667,
}


@dataclass(frozen=True)
class SunPath:
    zenith_deg: FloatArray
    azimuth_deg: FloatArray


@lru_cache(maxsize=16)
def sun_path(
    latitude: float, longitude: float, utc_offset_h: float, sample_minute: float = 30.0
) -> SunPath:
    """The sun's apparent position at that minute of every hour, by pvlib's NREL SPA."""
    first_s = (
        FIRST_MOMENT.replace(tzinfo=UTC).timestamp() + 60 * sample_minute - 3600 * utc_offset_h
    )
    seconds = first_s + 3600.0 * np.arange(HOURS_PER_YEAR)
    zenith_deg, _, _, _, azimuth_deg, _ = _spa().solar_position(
        seconds, latitude, longitude, **_STANDARD_AIR
    )
    return SunPath(zenith_deg, azimuth_deg)


def pvlib_file(*parts: str) -> Path:
    """Found without importing pvlib, which with pandas and scipy takes over a second."""
    spec = importlib.util.find_spec("pvlib")
    if spec is None or not spec.submodule_search_locations:
        raise InputError(tr("pvlib is missing. Install gridplanner again."))
    return Path(next(iter(spec.submodule_search_locations)), *parts)


@cache
def _spa() -> ModuleType:
    """This one module of pvlib needs only numpy."""
    loader = SourceFileLoader("pvlib_spa", str(pvlib_file("spa.py")))
    loader.exec_module(module := ModuleType(loader.name))
    return module


def plane_irradiance_w_m2(
    ghi_w_m2: FloatArray,
    dni_w_m2: FloatArray | None,
    sun: SunPath,
    tilt_deg: float,
    azimuth_deg: float,
    albedo: float,
) -> FloatArray:
    """Irradiance on a tilted plane, by the Hay-Davies-Klucher-Reindl sky model.

    The diffuse part is GHI less the beam, so that the parts always add up and the result tends to
    GHI as the tilt tends to 0.
    """
    zenith, tilt, above_air_w_m2 = (
        np.radians(sun.zenith_deg),
        np.radians(tilt_deg),
        _above_air_w_m2(),
    )
    if dni_w_m2 is None:
        dni_w_m2 = _erbs_beam_w_m2(ghi_w_m2, sun.zenith_deg, above_air_w_m2)
    # Within a degree of the horizon the model's ratio of beams is unsound: count all as diffuse.
    sun_is_up = sun.zenith_deg < 89
    cos_zenith = np.where(sun_is_up, np.cos(zenith), 1.0)
    beam_w_m2 = sun_is_up * np.minimum(dni_w_m2, np.minimum(ghi_w_m2 / cos_zenith, above_air_w_m2))
    diffuse_w_m2 = np.maximum(ghi_w_m2 - beam_w_m2 * cos_zenith, 0.0)

    facing = np.cos(np.radians(sun.azimuth_deg - azimuth_deg))
    cos_incidence = (np.cos(tilt) * np.cos(zenith) + np.sin(tilt) * np.sin(zenith) * facing).clip(
        0, 1
    )
    circumsolar_share, sky_view = beam_w_m2 / above_air_w_m2, (1 + np.cos(tilt)) / 2
    beam_share = beam_w_m2 * cos_zenith / np.where(ghi_w_m2 > 0, ghi_w_m2, 1.0)
    horizon_gain = 1 + np.sqrt(beam_share) * np.sin(tilt / 2) ** 3
    from_sky = (
        circumsolar_share * cos_incidence / cos_zenith
        + (1 - circumsolar_share) * sky_view * horizon_gain
    )
    from_ground_w_m2 = ghi_w_m2 * albedo * (1 - sky_view)
    return np.asarray(beam_w_m2 * cos_incidence + diffuse_w_m2 * from_sky + from_ground_w_m2)


def _above_air_w_m2() -> FloatArray:
    """Spencer's (1971) series for the distance to the sun."""
    angle = 2 * np.pi * (np.arange(HOURS_PER_YEAR) // HOURS_PER_DAY) / DAYS_PER_YEAR
    yearly = 0.034221 * np.cos(angle) + 0.00128 * np.sin(angle)
    half_yearly = 0.000719 * np.cos(2 * angle) + 0.000077 * np.sin(2 * angle)
    return np.asarray(SOLAR_CONSTANT_W_M2 * (1.00011 + yearly + half_yearly))


def _erbs_beam_w_m2(
    ghi_w_m2: FloatArray, zenith_deg: FloatArray, above_air_w_m2: FloatArray
) -> FloatArray:
    """The correlation of Erbs, Klein and Duffie (1982). A sun lower than 3° gives no beam."""
    cos_zenith = np.cos(np.radians(np.minimum(zenith_deg, 87)))
    clearness = ghi_w_m2 / (above_air_w_m2 * np.maximum(cos_zenith, 0.065))
    partly_cloudy = np.polyval((12.336, -16.638, 4.388, -0.1604, 0.9511), clearness)
    diffuse_share = np.select(
        [clearness <= 0.22, clearness <= 0.8], [1 - 0.09 * clearness, partly_cloudy], 0.165
    )
    return np.asarray((zenith_deg <= 87) * ghi_w_m2 * (1 - diffuse_share) / cos_zenith)


def equation_of_time_minutes(days_into_year: FloatArray) -> FloatArray:
    """Apparent less mean solar time to a minute, from the orbit's shape and the axis's tilt."""
    anomaly = 2 * np.pi * (days_into_year - 2.5) / 365.25  # from perihelion
    return -7.66 * np.sin(anomaly) + 9.86 * np.sin(2 * anomaly + 3.59)


def sun_offset_minutes(
    ghi_w_m2: FloatArray, longitude: float, utc_offset_h: float, sample_minute: float = 30.0
) -> float:
    """The centre of the year's irradiance less mean solar noon: near 0 if the clock is right.

    Every day weighs the same, so the equation of time averages out.
    """
    days = by_day(ghi_w_m2)
    totals = days.sum(axis=1)
    if np.count_nonzero(totals) < DAYS_PER_YEAR / 2:
        return 0.0
    profile = (days[totals > 0] / totals[totals > 0, None]).sum(axis=0)
    solar_time_h = np.arange(HOURS_PER_DAY) + sample_minute / 60 + longitude / 15 - utc_offset_h
    # A mean on the circle, because a wrong time zone can put noon at midnight.
    direction = profile @ np.exp(2j * np.pi * (solar_time_h - 12) / HOURS_PER_DAY)
    return float(np.angle(direction) / (2 * np.pi) * HOURS_PER_DAY * 60)
