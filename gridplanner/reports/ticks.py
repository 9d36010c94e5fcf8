"""Where an axis has its marks, and what they say."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gridplanner.project.numbers import fixed
from gridplanner.project.year import (
    HOURS_PER_DAY,
    MONTH_LABELS,
    MONTH_START_HOUR,
    FloatArray,
    moment_of,
)

_MONTH_H = 730


def round_values(low: float, high: float, most: float) -> tuple[float, list[float]]:
    """A step of 1, 2 or 5 times a power of ten, and its multiples in the range."""
    wanted = (high - low) / max(most, 2)
    magnitude = 10.0 ** math.floor(math.log10(wanted))
    step = next(m * magnitude for m in (1, 2, 5, 10) if m * magnitude >= wanted * 0.999)
    return step, _multiples(step, low, high)


def number_labels(values: Sequence[float], step: float) -> list[str]:
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    return [fixed(value, decimals) for value in values]


def round_hours(low: float, high: float, most: float) -> tuple[float, list[float]]:
    """For hours of the simulated year: months, days or hours, as the range allows."""
    for step_h in (1, 2, 3, 6, 12, 24, 48, 72, 168, 336):
        if step_h >= (high - low) / max(most, 1):
            return step_h, _multiples(step_h, low, high)
    return _MONTH_H, [hour for hour in MONTH_START_HOUR[:-1] if low <= hour <= high]


def hour_labels(hours: Sequence[float], step_h: float) -> list[str]:
    labels = []
    for hour in map(round, hours):
        moment = moment_of(hour)
        month = MONTH_LABELS[moment.month - 1]
        if hour % HOURS_PER_DAY:
            labels.append(f"{moment.hour:02d}:00")
        else:
            labels.append(month if step_h == _MONTH_H else f"{moment.day} {month}")
    return labels


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if title and unit else title or unit


def lone_points(values: FloatArray) -> NDArray[np.bool_]:
    """Known values between unknown ones, which a line alone would not show."""
    known = np.pad(np.isfinite(values), 1)
    lone: NDArray[np.bool_] = known[1:-1] & ~known[:-2] & ~known[2:]
    return lone


def _multiples(step: float, low: float, high: float) -> list[float]:
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [index * step for index in range(first, last + 1)]
