"""The simulated year: 365 days of local standard time from 00:00 on 1 January."""

import re
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from gridplanner.project.errors import InputError
from gridplanner.project.words import tr

FloatArray = NDArray[np.float64]

HOURS_PER_DAY = 24
DAYS_PER_YEAR = 365
HOURS_PER_YEAR = DAYS_PER_YEAR * HOURS_PER_DAY
DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MONTH_NAMES = (
    tr("January"),
    tr("February"),
    tr("March"),
    tr("April"),
    tr("May"),
    tr("June"),
    tr("July"),
    tr("August"),
    tr("September"),
    tr("October"),
    tr("November"),
    tr("December"),
)
MONTH_LABELS = [
    tr("Jan"),
    tr("Feb"),
    tr("Mar"),
    tr("Apr"),
    tr("May"),
    tr("Jun"),
    tr("Jul"),
    tr("Aug"),
    tr("Sep"),
    tr("Oct"),
    tr("Nov"),
    tr("Dec"),
]
# For files and typing, which are understood in English whatever the window's language.
ENGLISH_MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
MONTH_START_HOUR = tuple(HOURS_PER_DAY * sum(DAYS_IN_MONTH[:month]) for month in range(13))
MONTH_OF_HOUR = np.repeat(np.arange(1, 13), np.diff(MONTH_START_HOUR))
# Any year without a 29 February serves; this one lies midway between leap years.
FIRST_MOMENT = datetime(2022, 1, 1)


def moment_of(hour: int) -> datetime:
    return FIRST_MOMENT + timedelta(hours=int(hour))


def day_label(hour: int) -> str:
    moment = moment_of(hour)
    return tr("{day} {month}", day=moment.day, month=MONTH_NAMES[moment.month - 1])


def hour_label(hour: int) -> str:
    return moment_label(int(hour))


def moment_label(hour: float) -> str:
    time = f"{int(hour) % HOURS_PER_DAY:02d}:{round(60 * (hour % 1)):02d}"
    return tr("{day} at {time}", day=day_label(int(hour)), time=time)


def monthly_totals(hourly: FloatArray) -> FloatArray:
    return np.add.reduceat(hourly, MONTH_START_HOUR[:-1])


def monthly_means(hourly: FloatArray) -> FloatArray:
    return monthly_totals(hourly) / np.diff(MONTH_START_HOUR)


def by_day(hourly: FloatArray) -> FloatArray:
    """The same values as 365 rows of 24 hours."""
    return hourly.reshape(DAYS_PER_YEAR, HOURS_PER_DAY)


def read_day(text: str) -> int:
    """The day of the year, from 1, that '2 July', 'Jul 2' or '183' means."""
    for day in range(DAYS_PER_YEAR):
        if text.strip().lower() == day_label(HOURS_PER_DAY * day).lower():
            return day + 1
    words = re.findall(r"[0-9]{1,4}|[^\W\d_]{3,}", text.lower())
    numbers = [int(word) for word in words if word.isdecimal()]
    months = [
        at
        for at, names in enumerate(zip(MONTH_NAMES, ENGLISH_MONTH_NAMES, strict=True))
        if any(name.lower().startswith(word) for name in names for word in words)
    ]
    if len(numbers) == len(words) == 1 and 1 <= numbers[0] <= DAYS_PER_YEAR:
        return numbers[0]
    if len(numbers) == len(months) == 1 and 1 <= numbers[0] <= DAYS_IN_MONTH[months[0]]:
        return sum(DAYS_IN_MONTH[: months[0]]) + numbers[0]
    raise InputError(tr("Write a day such as 2 July. The simulated year has no 29 February."))
