"""The usual slips in a list of GPS points: swapped axes, stray points and repeats."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gridplanner.files.reading import Reading, some_of
from gridplanner.physics.geodesy import centred_on, distances_m
from gridplanner.project.errors import InputError
from gridplanner.project.model import has_place
from gridplanner.project.numbers import brief, fixed
from gridplanner.project.studies.network_parts import MAX_REACH_M
from gridplanner.project.words import tr
from gridplanner.project.year import FloatArray

AS_GIVEN, SWAPPED = "as-given", "swapped"
_SAME_DISTRICT_M = 200_000
_LONELY_M = 1000  # beyond the edge of the village


def turned_right(degrees: FloatArray, reading: Reading) -> FloatArray:
    """Swapped if the latitudes cannot be latitudes, or if that brings them to the site."""
    middle, site = np.median(degrees, axis=0), reading.site
    is_swapped, away_m = abs(middle[0]) > 90, None
    if site is not None and has_place(site):
        away_m = distances_m(np.array([middle, middle[::-1]]), site.latitude, site.longitude)
        is_swapped |= away_m[1] < _SAME_DISTRICT_M < away_m[0]
    axes = reading.pick("axes", [AS_GIVEN, SWAPPED], SWAPPED if is_swapped else AS_GIVEN)
    if is_swapped and not reading.is_chosen("axes"):
        reading.warn(tr("Its latitudes and longitudes were swapped, and were put right."), "axes")
    if away_m is not None and (km := away_m[int(axes == SWAPPED)] / 1000) > _SAME_DISTRICT_M / 1000:
        reading.warn(tr("The buildings are {km} km from the site. Check both.", km=fixed(km)))
    return degrees[:, ::-1].copy() if axes == SWAPPED else degrees


def in_the_village(
    degrees: FloatArray, names: Sequence[str], reading: Reading
) -> NDArray[np.bool_]:
    """Which points to keep. A single point with swapped axes is put right in `degrees`."""

    def named(chosen: NDArray[np.bool_]) -> str:
        return some_of([names[at] for at in np.flatnonzero(chosen).tolist()], "and")

    def away_m(points: FloatArray) -> FloatArray:
        is_on_earth = (np.abs(points) <= (90, 180)).all(axis=1)
        return np.where(is_on_earth, distances_m(points, middle.latitude, middle.longitude), np.inf)

    is_fixed = degrees.any(axis=1)  # a GPS with no fix writes 0, 0
    middle = centred_on(degrees[is_fixed] if is_fixed.any() else degrees)
    swapped = (away_m(degrees) > MAX_REACH_M) & (away_m(degrees[:, ::-1]) <= MAX_REACH_M / 2)
    if swapped.any():
        degrees[swapped] = degrees[swapped, ::-1]
        reading.warn(
            tr("Latitude and longitude were swapped, and put right, in {at}.", at=named(swapped))
        )
    from_middle_m = away_m(degrees)
    kept = (from_middle_m <= 0.9 * MAX_REACH_M) & is_fixed
    if kept.sum() <= 0.6 * is_fixed.sum():
        raise InputError(
            tr(
                "its points are not those of one village: {at} lie far from the rest, or are no "
                "place on Earth. Keep one village in a file",
                at=named(~kept),
            )
        )
    if not kept.all():
        reading.warn(tr("Left out as far from the rest: {at}.", at=named(~kept)))
    edge_m = np.quantile(from_middle_m[kept], 0.9, method="lower")
    if (lonely := kept & (from_middle_m > max(2 * edge_m, edge_m + _LONELY_M))).any():
        reading.warn(
            tr(
                "Far from the rest, up to {km} km from the middle: {at}. Check each, or a long "
                "line will be built to it.",
                km=brief(from_middle_m[lonely].max() / 1000, 2),
                at=named(lonely),
            )
        )
    return kept


def note_repeats(degrees: FloatArray, names: Sequence[str], reading: Reading) -> int:
    """They are kept, because one building can hold several customers."""
    sharing: dict[tuple[float, ...], list[str]] = defaultdict(list)
    for position, name in zip(degrees.round(7).tolist(), names, strict=True):
        sharing[tuple(position)].append(name)
    repeats = [f"{name} = {first}" for first, *others in sharing.values() for name in others]
    if repeats:
        reading.warn(
            tr(
                "Duplicate positions, each kept as a customer of its own: {at}.",
                at=some_of(repeats, "and"),
            )
        )
    return len(repeats)
