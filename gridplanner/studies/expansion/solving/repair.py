"""Cuts proposed builds down to the limits, and adds what each year still lacks."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gridplanner.kernels.arguments import (
    FloatRow,
    FloatTable,
    FloatTables,
    IntRow,
    IntTable,
    IntTables,
)
from gridplanner.kernels.marks import helper, kernel
from gridplanner.project.year import FloatArray
from gridplanner.studies.expansion.checking.checker import Checker
from gridplanner.studies.expansion.checking.merit_order import savable_kwh
from gridplanner.studies.expansion.problem.horizon import AGELESS, Counts


class Rules(NamedTuple):
    """Arrays have a row for each asset or programme, and a column for each year."""

    lives: IntRow
    per_string: IntRow
    odd_units: IntTable
    gives: FloatTable  # by age
    old_in_service: FloatTable
    old_effective: FloatTable
    old_retired: FloatTable
    fewest: FloatTable
    most: FloatTable
    most_built: FloatTable
    is_open: FloatRow
    replaces: bool
    price: FloatTable
    renewal_price: FloatTable
    budget: FloatRow
    unit_kwh: FloatTable
    cheapest_first: IntTable  # the assets, by the whole cost of a kWh
    demand_kwh: FloatRow  # 0 by the hour, where only a simulation can tell what is lacking
    programme_lives: IntRow
    start_price: FloatTable
    savable_kwh: FloatTable


class _Drafts(NamedTuple):
    built: IntTables
    in_service: FloatTables
    effective: FloatTables
    left: FloatTable


class _Draft(NamedTuple):
    """One plan of those."""

    built: Counts
    in_service: FloatArray
    effective: FloatArray
    left: FloatArray  # of each year's budget


def rules_of(checker: Checker) -> Rules:
    horizon = checker.horizon
    of_assets, year = horizon.of_assets, np.arange(horizon.years)
    lives = np.array([asset.life_years for asset in horizon.assets], np.int64)
    interest = max(horizon.economics.discount_rate, 0) / 2
    yearly_share = np.where(lives == AGELESS, 0, 1 / lives) + interest
    owning = horizon.build_price * yearly_share[:, None] + of_assets(lambda a: a.om_price)
    usable_kwh = np.clip(horizon.unit_kwh, 1e-9, horizon.demand_kwh)
    savable = np.zeros(horizon.start_price.shape)
    np.add.at(savable, horizon.programme_of, savable_kwh(horizon))
    return Rules(
        lives=lives,
        per_string=horizon.per_string,
        odd_units=horizon.odd_units,
        gives=(1 - of_assets(lambda a: a.degradation)) ** year,
        old_in_service=checker.old_in_service,
        old_effective=checker.old_effective,
        old_retired=checker.old_retired,
        fewest=of_assets(lambda a: a.fewest),
        most=horizon.most_in_service,
        most_built=of_assets(lambda a: a.most_built),
        is_open=horizon.is_open.astype(float),
        replaces=horizon.replaces_in_any_year,
        price=horizon.build_price * (1 + horizon.site_costs.once_share),
        renewal_price=horizon.renewal_price,
        budget=horizon.budget - checker.capital(np.zeros(horizon.build_price.shape))[1],
        unit_kwh=horizon.unit_kwh,
        cheapest_first=(owning / usable_kwh + horizon.price_per_kwh).argsort(axis=0),
        demand_kwh=horizon.demand_kwh * (horizon.simulator is None),
        programme_lives=np.array([each.life_years for each in horizon.programmes], np.int64),
        start_price=horizon.start_price,
        savable_kwh=savable,
    )


def repaired(
    rules: Rules, proposed: ArrayLike, starts: ArrayLike, targets: ArrayLike
) -> tuple[Counts, Counts]:
    """What each plan builds, and the programmes that it starts. `targets` are effective units."""
    wished, started = np.array(proposed, np.int64), np.array(starts, np.int64)
    before = (rules.old_in_service, rules.old_effective, rules.budget)
    each_before = (np.repeat(each[None], len(wished), axis=0) for each in before)
    drafts = _Drafts(np.zeros(wished.shape, np.int64), *each_before)
    _repair(rules, wished, np.asarray(targets), started, drafts)
    return drafts.built, started


@kernel
def _repair(
    rules: Rules, proposed: IntTables, targets: FloatTables, starts: IntTables, drafts: _Drafts
) -> None:
    assets, years = rules.price.shape
    for plan in range(len(proposed)):
        draft = _Draft(
            drafts.built[plan], drafts.in_service[plan], drafts.effective[plan], drafts.left[plan]
        )
        for at in range(assets):
            for year in range(years):
                _build(rules, draft, at, year, rules.odd_units[at, year], 1)
        free_from, running = 0, 0
        for year in range(years):
            for at in range(assets):
                _reach(rules, draft, at, year, rules.fewest[at, year], False)
            for at in range(len(rules.programme_lives)):
                price = rules.start_price[at, year]
                if starts[plan, at, year] > 0 and year >= free_from and price <= draft.left[year]:
                    free_from, running = year + rules.programme_lives[at], at
                    draft.left[year] -= price
                    starts[plan, at, year] = 1
                else:
                    starts[plan, at, year] = 0
            lacking_kwh = rules.demand_kwh[year] * (1 - 1e-12)
            if year < free_from:
                lacking_kwh -= rules.savable_kwh[running, year]
            for at in range(assets):
                more = proposed[plan, at, year] - draft.built[at, year]
                _build(rules, draft, at, year, more, rules.per_string[at])
                _reach(rules, draft, at, year, targets[plan, at, year], True)
                lacking_kwh -= draft.effective[at, year] * rules.unit_kwh[at, year]
            for at in rules.cheapest_first[:, year]:
                unit_kwh, before = rules.unit_kwh[at, year], draft.effective[at, year]
                if lacking_kwh > 0 and unit_kwh > 0:
                    _reach(rules, draft, at, year, before + lacking_kwh / unit_kwh, True)
                    lacking_kwh -= (draft.effective[at, year] - before) * unit_kwh


@helper
def _reach(
    rules: Rules, draft: _Draft, at: int, year: int, target: float, is_effective: bool
) -> None:
    """Build as late as the limits allow, until the year has this many."""
    has = draft.effective if is_effective else draft.in_service
    for age in range(min(rules.lives[at], year + 1)):
        if has[at, year] >= target:
            return
        gives = rules.gives[at, age] if is_effective else 1.0
        units = math.ceil(min((target - has[at, year]) / gives, 1e9))
        _build(rules, draft, at, year - age, units, rules.per_string[at])


@helper
def _build(rules: Rules, draft: _Draft, at: int, year: int, wanted: int, step: int) -> None:
    """As many of these units as the limits allow, in whole steps."""
    if wanted <= 0:
        return
    life, had = rules.lives[at], draft.built[at, year]
    last = min(year + life, draft.built.shape[1])
    retired = rules.old_retired[at, year]
    if year >= life:
        retired += draft.built[at, year - life]
    renewable = max(retired - had, 0.0)
    room = min(float(step * math.ceil(wanted / step)), rules.most_built[at, year] - had)
    for later in range(year, last):
        room = min(room, rules.most[at, later] - draft.in_service[at, later])
    if not rules.is_open[year]:
        room = min(room, renewable * rules.replaces)
    price, renewal_price = rules.price[at, year], rules.renewal_price[at, year]
    left = draft.left[year]
    if left < renewable * renewal_price:
        room = min(room, max(left, 0.0) / max(renewal_price, 1e-300))
    elif price > 0:
        room = min(room, renewable + (left - renewable * renewal_price) / price)
    units = step * int(room / step + 1e-11)
    if units > 0:
        draft.built[at, year] += units
        draft.left[year] -= units * price - min(units, renewable) * (price - renewal_price)
        for later in range(year, last):
            draft.in_service[at, later] += units
            draft.effective[at, later] += units * rules.gives[at, later - year]
