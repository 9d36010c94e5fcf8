"""From a file's own coordinates to latitudes and longitudes."""

import math
import re

import numpy as np

from gridplanner.files.reading import Reading
from gridplanner.physics.geodesy import TransverseMercator, utm, web_mercator_degrees
from gridplanner.project.errors import InputError
from gridplanner.project.model import has_place
from gridplanner.project.words import tr
from gridplanner.project.year import FloatArray

_ZONE = re.compile(r"(?i)(?:utm)?[ _]*(?:zone)?[ _]*(\d\d?)[ _]*(north|south|[c-hj-np-x])?")
_LIKE_WGS_84 = re.compile(r"(?i)wgs[ _]?(?:19)?84|grs[ _]?(?:19)?80")
_LARGEST_M = 2.1e7


def in_degrees(east_north: FloatArray, system: str, reading: Reading) -> FloatArray:
    """`system` is what the file says of its coordinates: a .prj's text, an EPSG code or a zone."""
    if "SPHEROID" in system.upper() and not _LIKE_WGS_84.search(system):
        reading.warn(
            tr(
                "Its datum is not WGS 84. Lengths are right, but a GPS may find every point some "
                "hundred metres away. Export it as WGS 84 before staking out."
            )
        )
    if np.median(np.abs(east_north).max(axis=1)) <= 360:
        return east_north[:, ::-1].copy()
    east_north = east_north.clip(-_LARGEST_M, _LARGEST_M)
    if re.search(r"(?i)pseudo.mercator|auxiliary_sphere|web_mercator|epsg:+3857$", system):
        return web_mercator_degrees(east_north)
    if not reading.is_chosen("utm_zone") and re.search("(?i)transverse.mercator", system):
        return _from_prj(system).to_degrees(east_north)
    if code := re.search(r"(?i)epsg:+32([67])(\d\d)$", system):
        system = code[2] + ("N" if code[1] == "6" else "S")
    east_m, north_m = np.median(east_north, axis=0)
    is_known = not system or _ZONE.fullmatch(system) or reading.is_chosen("utm_zone")
    if not (is_known and 1e5 <= east_m <= 9e5 and 0 <= north_m <= 1e7):
        raise InputError(
            tr(
                "its positions, such as {east} east and {north} north, are neither degrees nor "
                "UTM. Export them as WGS 84",
                east=f"{east_m:.10g}",
                north=f"{north_m:.10g}",
            )
        )
    return _zone(system, float(north_m), reading).to_degrees(east_north)


def _from_prj(text: str) -> TransverseMercator:
    def parameter(name: str, default: float = 0.0) -> float:
        found = re.search(rf'(?i)"{name}"\s*,\s*(-?\d+(?:\.\d*)?)', text)
        return float(found[1]) if found else default

    units = re.findall(r'(?i)UNIT\["([^"]*)"', text)
    scale = parameter("scale_factor", 1.0)
    if not (units and units[-1].lower().startswith("met") and 0.99 < scale < 1.01):
        raise InputError(tr("its projection is not in metres. Export it as WGS 84"))
    return TransverseMercator(
        longitude=parameter("central_meridian"),
        latitude=parameter("latitude_of_origin"),
        scale=scale,
        false_east_m=parameter("false_easting"),
        false_north_m=parameter("false_northing"),
    )


def _zone(stated: str, north_m: float, reading: Reading) -> TransverseMercator:
    site, given = reading.site, _ZONE.fullmatch(stated)
    if not (given and given[2]) and not reading.is_chosen("utm_zone"):
        if site is None or not has_place(site):
            raise reading.question(
                "utm_zone", tr("Its positions are in UTM. Which zone is it, such as 36N or 35S?")
            )
        # Of the two hemispheres, the one that puts the village nearer to the site.
        north_deg = north_m / 110_600
        is_south = abs(north_deg - 90.4 - site.latitude) < abs(north_deg - site.latitude)
        number = given[1] if given else math.floor((site.longitude + 180) / 6) % 60 + 1
        stated = f"{number}{'S' if is_south else 'N'}"
        text = tr("Its positions were taken to be in the site's UTM zone, {zone}.", zone=stated)
        reading.warn(text, "utm_zone")
    chosen = reading.pick("utm_zone", [], stated)
    zone = _ZONE.fullmatch(chosen)
    if not (zone and zone[2] and 1 <= int(zone[1]) <= 60):
        raise InputError(
            tr(
                "'{zone}' is not a UTM zone. Give one such as 36N or 35S with {choice}",
                zone=chosen[:40],
                choice=reading.spell("utm_zone"),
            )
        )
    # A GPS shows a band's letter, from C to M in the south. S is read as south, not as its band.
    side = zone[2].upper()
    return utm(int(zone[1]), side in ("S", "SOUTH") or side < "N")
