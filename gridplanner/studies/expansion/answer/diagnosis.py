"""When there is no plan: the first year that fails, by how much, and what would fix it."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gridplanner.project.fields import MAX_UNITS
from gridplanner.project.numbers import brief, counted, fixed, listed, percent
from gridplanner.project.words import tr
from gridplanner.solvers.milp import INFINITY, Watcher
from gridplanner.studies.expansion.checking.checker import Checker
from gridplanner.studies.expansion.exact import solve_exactly
from gridplanner.studies.expansion.hourly.relaxation import HourlyRelaxation
from gridplanner.studies.expansion.problem.horizon import NO_LIMIT, Horizon, Plan
from gridplanner.studies.expansion.solving.annual import add_balance
from gridplanner.studies.expansion.solving.incumbent import Incumbent
from gridplanner.studies.expansion.solving.model import PlanModel
from gridplanner.studies.progress import ShouldStop
from gridplanner.studies.solving import Account, Found

_MORE_UNITS = 10  # times the limit on units in service, to try whether that is what fails


class _Easing(NamedTuple):
    words: str
    of_horizon: dict[str, Any]
    by_asset: dict[int, dict[str, Any]]
    lifted_limits: tuple[str, ...] = ()


def diagnose(horizon: Horizon, is_infeasible: bool, should_stop: ShouldStop) -> Account:
    """For a horizon in which no plan was found. It `is_infeasible` if there is proof of none."""
    horizon = _without_returns(horizon)
    year = 1 + bisect_left(
        range(1, horizon.years),
        True,
        key=lambda n: _attempt(horizon.first(n), should_stop).plan is None,
    )
    failing = horizon.first(year)
    is_proven = _attempt(failing, should_stop).status == "infeasible"
    if should_stop():
        return Account(tr("No plan was found. It was stopped before it could tell why."))
    short_kwh = _least_shortfall_kwh(failing, should_stop)
    metrics: dict[str, float | None] = {
        "first_failing_year": year,
        "shortfall_kwh": short_kwh or None,
    }
    if is_proven:
        words = " ".join(
            (tr("No plan gets through year {year}.", year=year), _shortfall(failing, short_kwh))
        )
    elif is_infeasible:
        words = tr(
            "No plan lasts all {years}, and none was found for year {year}.",
            years=counted(horizon.years, tr("year"), tr("years")),
            year=year,
        )
    else:
        words = tr(
            "No plan was found that gets through year {year}, nor proof that there is none.",
            year=year,
        )
    if advice := _advice(failing, should_stop):
        words += "\n" + advice
    return Account(words, metrics=metrics)


def _without_returns(horizon: Horizon) -> Horizon:
    """They make no plan possible, and could make a shorter or an eased problem unbounded."""
    assets = (replace(asset, salvage_price=0 * asset.salvage_price) for asset in horizon.assets)
    economics = horizon.economics.model_copy(update={"salvage": False})
    return replace(horizon, assets=tuple(assets), economics=economics)


def _attempt(horizon: Horizon, should_stop: ShouldStop) -> Found[Plan]:
    """With no limit on the gap, the first verified plan ends the solve."""
    return solve_exactly(Incumbent(Checker(horizon), math.inf, should_stop))


def _shortfall(failing: Horizon, short_kwh: float | None) -> str:
    demand = fixed(failing.demand_kwh[-1])
    if short_kwh is None:
        return tr("The limits do not allow even the equipment that must be in service then.")
    if not short_kwh:
        return tr("Too much of its demand of {demand} kWh goes unserved.", demand=demand)
    if failing.simulator is None:
        return tr(
            "Its demand of {demand} kWh is short by at least {shortfall} kWh.",
            demand=demand,
            shortfall=brief(short_kwh),
        )
    return tr(
        "Of its demand of {demand} kWh, at least {shortfall} kWh more goes unserved than the limit "
        "of {max_lpsp} allows.",
        demand=demand,
        shortfall=brief(short_kwh),
        max_lpsp=percent(failing.simulator.max_lpsp),
    )


def _advice(failing: Horizon, should_stop: ShouldStop) -> str:
    def is_enough(easings: list[_Easing]) -> bool:
        return _attempt(_eased(failing, easings), should_stop).plan is not None

    easings = list(_easings(failing))
    if alone := [easing.words for easing in easings if is_enough([easing])]:
        return tr("To get through that year, {changes}.", changes=listed(alone, "or"))
    all_eased = _attempt(_eased(failing, easings), should_stop)
    if all_eased.plan is not None and easings:
        for easing in list(easings):  # keep only those that are needed
            rest = [other for other in easings if other is not easing]
            easings = rest if is_enough(rest) else easings
        changes = listed([easing.words for easing in easings])
        return tr("To get through that year, {changes}.", changes=changes)
    if should_stop():
        return ""
    if all_eased.status == "infeasible":
        verdict = tr("Easing the plan's limits is not enough.")
    else:
        verdict = tr("No plan was found with its limits eased either.")
    if failing.simulator is None:
        fix = tr("Add another plant, or lower the demand.")
    else:
        fix = tr("Add batteries, a generator or another source, or lower the demand.")
    return f"{verdict} {fix}"


def _least_shortfall_kwh(horizon: Horizon, should_stop: ShouldStop) -> float | None:
    """A lower bound for the last year, if the others are met. None if no shortfall would help."""
    model, watcher = PlanModel(horizon), Watcher(should_stop)
    programme, relaxation = model.programme, None
    if horizon.simulator is None:
        relief = add_balance(model)[-1:]
    else:
        relaxation = HourlyRelaxation(model, may_fall_short=True)
        relief = relaxation.relief[-1:]
    programme.clear_costs()
    programme.set_costs(relief, 1.0)
    programme.set_bounds(relief, 0, INFINITY)
    if relaxation is not None and relaxation.cut_loosely(watcher).status == "stopped":
        return 0.0
    solution = programme.solve(watcher, 1e-3, options={"mip_max_nodes": 30})
    if solution.status == "infeasible":
        return None
    return max(solution.lower_bound or 0.0, 0.0) * model.kwh


def _easings(horizon: Horizon) -> Iterator[_Easing]:
    if math.isfinite(horizon.max_capital):
        yield _Easing(tr("raise the most capital"), {"max_capital": math.inf}, {})
    if np.isfinite(horizon.all_budgets).any():
        yield _Easing(tr("raise the budget"), {"all_budgets": horizon.all_budgets + math.inf}, {})
    if not horizon.is_open.all():
        yield _Easing(tr("allow building in more years"), {"all_open": horizon.all_open | True}, {})
    for at, asset in enumerate(horizon.assets):
        if asset.most_built < asset.most:
            words = tr("allow more of {name} to be built in a year", name=asset.name)
            yield _Easing(words, {}, {at: {"most_built": NO_LIMIT}})
        if asset.most < MAX_UNITS and asset.can_grow:
            words = (
                tr("raise the most steps of {name}", name=asset.name)
                if asset.is_in_steps and asset.running
                else tr("raise the most units of {name}", name=asset.name)
            )
            most = MAX_UNITS if horizon.simulator is None else _MORE_UNITS * max(asset.most, 100)
            yield _Easing(words, {}, {at: {"most": most}})
        if asset.fewest.any() and asset.can_grow:
            yield _Easing(
                tr("lower the fewest of {name}", name=asset.name),
                {},
                {at: {"fewest": 0 * asset.fewest}},
            )
    if (simulator := horizon.simulator) is None:
        return
    if simulator.limits.max_fuel_l is not None:
        yield _Easing(tr("allow more fuel"), {}, {}, ("max_fuel_l",))
    if simulator.limits.min_renewable_share is not None:
        yield _Easing(tr("lower the least renewable share"), {}, {}, ("min_renewable_share",))
    if simulator.limits.max_capacity_shortage is not None:
        yield _Easing(tr("allow more capacity shortage"), {}, {}, ("max_capacity_shortage",))
    if simulator.fixed_converter_kw is not None and not simulator.first.converter.follows_peak:
        ample = replace(simulator, fixed_converter_kw=simulator.fixed_converter_kw + 1e6)
        words = tr("raise the rated power of {name}", name=horizon.assets[-1].name)
        yield _Easing(words, {"simulator": ample}, {})


def _eased(horizon: Horizon, easings: list[_Easing]) -> Horizon:
    for easing in easings:
        by_asset = easing.by_asset
        assets = (replace(a, **by_asset.get(at, {})) for at, a in enumerate(horizon.assets))
        horizon = replace(horizon, assets=tuple(assets), **easing.of_horizon)
    if simulator := horizon.simulator:
        lifted = {name: None for easing in easings for name in easing.lifted_limits}
        limits = replace(simulator.limits, **lifted)  # type: ignore[arg-type]
        horizon = replace(horizon, simulator=replace(simulator, limits=limits))
    return horizon
