"""What each building draws: its own peak, its energy, and how peaks add up."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gridplanner.physics.demand import load_kw, site_load_kw
from gridplanner.physics.survey_year import group_kw
from gridplanner.project.demand.loads import DeferrableLoad, Load
from gridplanner.project.demand.survey import CustomerGroup, SurveyLoad, name_key
from gridplanner.project.model import Site
from gridplanner.project.numbers import brief, fixed, listed
from gridplanner.project.studies import NetworkStudy
from gridplanner.project.timetable import open_share
from gridplanner.project.words import tr
from gridplanner.project.year import DAYS_PER_YEAR, HOURS_PER_YEAR, FloatArray

# For a site that has no loads to say better. They are estimates by an AI model.
USUAL_PEAK_KW, USUAL_COINCIDENCE, USUAL_LOAD_FACTOR = 0.25, 0.4, 0.35
_STEPS_PER_DAY = 96


@dataclass(frozen=True)
class CustomerKind:
    """A group of a survey, or another load beside a survey, which is then one customer."""

    name: str
    load: Load
    place: int  # among the survey's groups
    group: CustomerGroup | None

    @property
    def count(self) -> int:
        return self.group.customers if self.group else 1

    @cached_property
    def peak_kw(self) -> float:
        """Of one customer: all the appliances whose windows are open at the same time."""
        if isinstance(self.load, DeferrableLoad):
            return self.load.pump_kw
        if self.group is None:
            return float(load_kw(self.load).max())
        used = [appliance for appliance in self.group.appliances if appliance.daily_kwh]
        day_kw = np.zeros(_STEPS_PER_DAY)
        for each in used:
            is_open = open_share(each.windows, _STEPS_PER_DAY) > 0
            day_kw += is_open * self.load.scale * each.number * each.power_w / 1000
        # A scale does not shrink a motor.
        return max([float(day_kw.max()), *(each.at_once_kw for each in used)])

    @cached_property
    def coincidence(self) -> float:
        """With this, all its customers together draw the group's hourly peak in the survey."""
        if self.group is None or self.count < 2 or not self.peak_kw:
            return 0.0
        assert isinstance(self.load, SurveyLoad)
        diversity = group_kw(self.load, self.group).max() / (self.count * self.peak_kw)
        return float(np.clip((diversity - self.count**-0.5) / (1 - self.count**-0.5), 0, 1))

    @cached_property
    def yearly_kwh(self) -> float:
        if self.group is None:
            return float(load_kw(self.load).sum())
        daily_kwh = sum(appliance.daily_kwh for appliance in self.group.appliances)
        return self.load.scale * daily_kwh * DAYS_PER_YEAR


class CustomerKinds:
    """Those of a site. It has none without a survey."""

    def __init__(self, site: Site) -> None:
        self.all = [
            CustomerKind(group.label, survey, place, group)
            for survey in site.active(SurveyLoad)
            for place, group in enumerate(survey.groups)
        ]
        self.usual = max(self.all, key=lambda kind: kind.count, default=None)
        others = (load for load in site.active(Load) if not isinstance(load, SurveyLoad))
        self.all += [CustomerKind(load.label, load, 0, None) for load in others if self.usual]

    def named(self, name: str) -> CustomerKind | None:
        """'Shop' names 'Shops', and 'household' names 'Households, tier 2' if only that fits."""
        words = _words(name)
        same = [kind for kind in self.all if name_key(kind.name) == name_key(name)]
        same = same or [kind for kind in self.all if _words(kind.name) == words]
        alike = [kind for kind in self.all if words and words <= _words(kind.name)]
        return same[0] if same else alike[0] if len(alike) == 1 else None


@dataclass(frozen=True)
class Customers:
    """Each array has an entry for each building."""

    groups: tuple[str, ...]
    peak_kw: FloatArray
    yearly_kwh: FloatArray
    is_three_phase: NDArray[np.bool_]
    steady_kw: FloatArray  # the part of its peak that it adds to the peak of very many
    peakiness: float  # the mean of the site's load squared, over its mean load squared
    site_kwh: float  # the demand of the site's loads, or 0
    notes: tuple[str, ...]


def at_once_kw(steady_kw: FloatArray, swing_kw2: FloatArray) -> FloatArray:
    """From the sums of their steady parts, and of the squares of the rest of their peaks.

    It is Rusck's rule, for unlike customers: n like ones draw c + (1 − c) / √n of their peaks.
    """
    swing_kw: FloatArray = np.sqrt(swing_kw2.clip(0))
    return steady_kw + swing_kw


def customers_of(site: Site, study: NetworkStudy) -> Customers:
    kinds, year_kw, count = CustomerKinds(site), site_load_kw(site), len(study.buildings)
    site_peak_kw, notes = float(year_kw.max()), []
    coincidence = USUAL_COINCIDENCE if study.coincidence is None else study.coincidence
    shares = np.full(count, coincidence)
    groups = [building.group for building in study.buildings]
    if kinds.usual and site_peak_kw:
        kind_of = {name: kinds.named(name) or kinds.usual for name in set(groups)}
        chosen = [kind_of[name] for name in groups]
        groups = [kind.name for kind in chosen]
        peak_kw = np.array([kind.peak_kw for kind in chosen])
        yearly_kwh = np.array([kind.yearly_kwh for kind in chosen])
        if study.coincidence is None:
            shares = np.array([kind.coincidence for kind in chosen])
        notes += _mismatches(kinds, set(groups), count)
    elif site_peak_kw:
        diversity = coincidence + (1 - coincidence) / max(count / study.phases, 1) ** 0.5
        peak_kw = np.full(count, site_peak_kw / count / diversity)
        yearly_kwh = np.full(count, year_kw.sum() / count)
        if study.customer_peak_kw is None:
            notes.append(
                tr(
                    "There is no survey, so every building has an equal share of the site's peak. "
                    "A mill or another large customer needs a thicker cable than this shows."
                )
            )
    else:
        peak_kw = np.full(count, study.customer_peak_kw or USUAL_PEAK_KW)
        yearly_kwh = peak_kw * coincidence * USUAL_LOAD_FACTOR * HOURS_PER_YEAR
        if study.customer_peak_kw is None:
            notes.append(
                tr(
                    "The site has no loads, so each building is taken to draw {peak} kW at most. "
                    "Add a survey before you choose cables.",
                    peak=brief(USUAL_PEAK_KW),
                )
            )
    if study.customer_peak_kw is not None:
        peak_kw = np.full(count, study.customer_peak_kw)
    return Customers(
        groups=tuple(groups),
        peak_kw=peak_kw,
        yearly_kwh=yearly_kwh,
        is_three_phase=(peak_kw > study.three_phase_above_kw) & (study.phases == 3),
        steady_kw=shares * peak_kw,
        # With no hours to go by, Buller and Woodrow's rule.
        peakiness=float(np.mean(year_kw**2) / year_kw.mean() ** 2)
        if site_peak_kw
        else 0.7 + 0.3 / USUAL_LOAD_FACTOR,
        site_kwh=float(year_kw.sum()),
        notes=tuple(notes),
    )


def _mismatches(kinds: CustomerKinds, placed: set[str], buildings: int) -> list[str]:
    assert kinds.usual is not None
    notes, surveyed = [], sum(kind.count for kind in kinds.all if kind.group)
    missing = [
        f"{kind.name} ({brief(kind.peak_kw, 2)} kW)"
        for kind in kinds.all
        if kind.count and kind.name not in placed and kind.peak_kw > kinds.usual.peak_kw
    ]
    if missing:
        notes.append(
            tr(
                "No building is marked as {groups}, so the cables are not sized for that. "
                "Right-click a building on the map to give it its group.",
                groups=listed(missing, "or"),
            )
        )
    if surveyed != buildings:
        notes.append(
            tr(
                "The map has {buildings} buildings, and the survey {surveyed} customers. The "
                "network is for the first, and the plant for the second.",
                buildings=fixed(buildings),
                surveyed=fixed(surveyed),
            )
        )
    return notes


def _words(name: str) -> set[str]:
    return {word.removesuffix("s") for word in re.findall(r"[^\W\d_]+|\d+", name.casefold())}
