"""Choosing each span's conductor and each customer's phase, for a given tree.

A dynamic programme finds the cheapest conductors under a linear estimate of the voltage. The
checker then gives the true one, and the programme runs again with what the estimate missed.
"""

import math

import numpy as np

from gridplanner.kernels.arguments import (
    BoolRow,
    FloatRow,
    FloatTable,
    FloatTables,
    IntRow,
    IntTable,
)
from gridplanner.kernels.marks import inlined, kernel
from gridplanner.project.year import FloatArray
from gridplanner.studies.network.checker import LayoutVerdict, check
from gridplanner.studies.network.customers import at_once_kw
from gridplanner.studies.network.model import (
    ALL_PHASES,
    Indices,
    Mask,
    NetworkLayout,
    NetworkModel,
    PoleTree,
)

_LEVELS = 600  # of voltage drop
_MOST_CELLS = 16_000_000  # poles times conductors times levels, which bounds the memory
_MOST_TRIES = 7
_MOST_ON_ONE_PHASE = 0.25  # of the village's load, in one single-phase branch


def with_conductors(
    model: NetworkModel, tree: PoleTree, is_thorough: bool = False
) -> LayoutVerdict:
    """If none can hold the limits, the failing branches get the best that there are."""
    limit = model.study.max_voltage_drop
    is_three = np.array([each.phases == 3 for each in model.conductors])
    rating_a, price_per_m = np.array([(c.rating_a, c.price_per_m) for c in model.conductors]).T
    amps, drops, is_unfit = _estimates(model, tree, is_three)
    follows = _may_follow(model, is_three)
    prices = np.outer(tree.spans_m, price_per_m)
    dear = 10 * float(prices.max(axis=1).sum()) + 1
    # Phases must be right, and a rating comes before the voltage and the balance.
    prices += dear * np.array([0, 1, 1e6])[is_unfit]
    missed, heavier = np.zeros(len(prices)), np.ones(len(prices))
    poles, tried, failures = np.arange(len(prices)), dict[bytes, LayoutVerdict](), 0
    for attempt in range(_MOST_TRIES * (1 + is_thorough)):
        loading = amps * heavier[:, None] / rating_a
        costs = prices + 100 * dear * np.where(loading > 1, loading, 0)
        allowed = None if limit is None else limit - missed
        chosen = _cheapest(tree, costs, drops, is_three, follows, allowed)
        if (key := chosen.tobytes()) not in tried:
            tried[key] = check(model, _with_phases(model, tree, chosen, is_three))
        flow = tried[key].flow
        worst = np.full(len(prices), -1.0)
        np.maximum.at(worst, tree.drops[tree.connected], flow.building_drop[tree.connected])
        is_low, is_over = worst > (limit or math.inf), flow.span_a > rating_a[chosen]
        error = worst - tree.along(drops[poles, chosen])
        if is_low.any() or is_over.any():
            margin = is_low * (limit or 0) * 0.003 * 2.5**failures
            missed, failures = (
                (np.maximum(missed, error) if attempt else error) + margin,
                failures + 1,
            )
            heavier[is_over] = 1.01 * (flow.span_a / amps[poles, chosen].clip(1e-9))[is_over]
        elif limit is None or (attempt and not is_thorough):
            break
        else:  # there is room, so try for less
            missed, failures = np.minimum(missed, error) if attempt else error, 0
    return min(tried.values(), key=lambda verdict: rank(model, verdict))


def rank(model: NetworkModel, verdict: LayoutVerdict) -> tuple[float, float]:
    """The lower the better: first how far it is outside the limits, and then its cost."""
    over = verdict.flow.building_drop - (model.study.max_voltage_drop or math.inf)
    return round(verdict.breach_count + 100 * float(over.clip(0).sum()), 3), verdict.cost


def _may_follow(model: NetworkModel, is_three: Mask) -> Indices:
    """By conductor before and after: a line never gains phases, nor gets thicker with the same."""
    ohm_per_km = np.array([each.ohm_per_km for each in model.conductors])
    before, after = is_three[:, None], is_three[None, :]
    is_no_thicker = ohm_per_km[None, :] >= ohm_per_km[:, None]
    return np.asarray(np.where(before == after, is_no_thicker, before), np.int64)


def _estimates(
    model: NetworkModel, tree: PoleTree, is_three: Mask
) -> tuple[FloatArray, FloatArray, Indices]:
    """By span and conductor: the current, the drop, and 1 if it is unwise or 2 if it cannot be."""
    study, peak_kw, is_balanced = model.study, model.customers.peak_kw, model.is_three_phase

    def beyond(by_building: FloatArray) -> FloatArray:
        return tree.beyond(tree.at_poles(by_building))

    steady_kw, swing_kw2 = model.customers.steady_kw, (peak_kw - model.customers.steady_kw) ** 2
    parts = np.column_stack((peak_kw, peak_kw**2, steady_kw, swing_kw2))
    sum_kw, squares, *single = beyond(parts * ~is_balanced[:, None]).T
    balanced, count = beyond(parts * is_balanced[:, None]).T[2:], beyond(np.ones_like(peak_kw))
    on_one_kw = at_once_kw(*single)
    # The unevenness of the phases is 1 for one customer, and falls with their number.
    uneven = squares / (sum_kw**2).clip(1e-12)
    share = (1 + 2 * uneven) / 3
    on_three_kw = at_once_kw(
        share * single[0] + balanced[0] / 3, share * single[1] + balanced[1] / 9
    )
    phase_kw = np.where(is_three, on_three_kw[:, None], on_one_kw[:, None])
    neutral_kw = np.where(is_three, (uneven * on_one_kw)[:, None], on_one_kw[:, None])
    amps_per_kw = 1000 / study.voltage_v / study.power_factor
    sine = math.sin(math.acos(study.power_factor))
    ohm_per_km = [
        each.ohm_per_km * study.power_factor + each.reactance_ohm_per_km * sine
        for each in model.conductors
    ]
    ohms = np.outer(tree.spans_m / 1000, ohm_per_km)
    drops = ohms * (phase_kw + neutral_kw) * amps_per_kw / study.voltage_v
    is_lopsided = (sum_kw > _MOST_ON_ONE_PHASE * sum_kw[0]) & (count > 3.5) & is_three.any()
    needs_three = beyond(is_balanced.astype(float)) > 0.5
    is_unfit = np.outer(np.maximum(is_lopsided, 2 * needs_three), ~is_three)
    return phase_kw * amps_per_kw, drops, is_unfit


def _cheapest(
    tree: PoleTree,
    costs: FloatArray,
    drops: FloatArray,
    is_three: Mask,
    follows: Indices,
    allowed: FloatArray | None,
) -> Indices:
    count = len(costs)
    levels = min(_LEVELS, _MOST_CELLS // costs.size)
    steps, most = np.zeros(drops.shape, np.int64), np.zeros(count, np.int64)
    if allowed is not None:
        # Where the limit cannot be held, the least drop there is takes its place.
        strong = is_three if is_three.any() else ~is_three
        least, greatest = tree.along(drops[:, strong].min(axis=1)), tree.along(drops.max(axis=1))
        has_drops = tree.at_poles(np.ones(len(tree.drops))) > 0
        top = max(min(allowed[has_drops].max(initial=0), greatest.max()), least.max(), 1e-9)
        steps = np.rint(drops * levels / top).clip(0, 10 * levels).astype(np.int64)
        reached = np.rint(tree.along(steps[:, strong].min(axis=1).astype(float)))
        wanted = np.where(has_drops, allowed * levels / top, np.inf).clip(0, 1.05 * levels)
        most = np.maximum(wanted, reached).astype(np.int64)
    chosen = np.zeros(count, np.int64)
    table = np.zeros((count, len(follows), most.max() + 1))
    _programme(tree.parents, costs, steps, follows, most, table, chosen)
    return chosen


@kernel
def _programme(
    parents: IntRow,
    costs: FloatTable,
    steps: IntTable,
    follows: IntTable,
    most: IntRow,
    table: FloatTables,
    chosen: IntRow,
) -> None:
    """`table[pole, its conductor, drop so far]` becomes the least cost of all beyond it."""
    for pole in range(len(parents) - 1, 0, -1):
        for before in range(len(follows)):
            for level in range(most[parents[pole]] + 1):
                least = math.inf
                for option in range(len(follows)):
                    after = level + steps[pole, option]
                    if follows[before, option] and after <= most[pole]:
                        least = min(least, costs[pole, option] + table[pole, option, after])
                table[parents[pole], before, level] += least
    most[0] = 0  # from here on it holds the drop at each pole that is done
    for pole in range(1, len(parents)):
        parent, least = parents[pole], math.inf
        for option in range(len(follows)):
            after = most[parent] + steps[pole, option]
            if after <= most[pole] and (not parent or follows[chosen[parent], option]):
                cost = costs[pole, option] + table[pole, option, after]
                if cost < least:
                    chosen[pole], least = option, cost
        most[pole] = most[parent] + steps[pole, chosen[pole]]


def _with_phases(
    model: NetworkModel, tree: PoleTree, chosen: Indices, is_three: Mask
) -> NetworkLayout:
    has_three = is_three[chosen]
    has_three[0] = model.study.phases == 3
    single_kw = (model.customers.peak_kw + 1e-9) * ~model.is_three_phase
    served = tree.connected
    last_pole_first = served[np.lexsort((-single_kw[served], -tree.drops[served]))]
    turns, own = np.zeros((len(chosen), 3), np.int64), np.zeros(len(single_kw), np.int64)
    loads_kw = np.zeros((len(chosen), 3))
    _balance(tree.parents, has_three, tree.drops, last_pole_first, single_kw, loads_kw, turns, own)
    return NetworkLayout(
        tree=tree,
        conductors=chosen,
        span_phases=np.where(has_three, ALL_PHASES, turns[:, 0]),
        building_phases=np.where(model.is_three_phase, ALL_PHASES, turns[tree.drops, own]),
    )


@kernel
def _balance(
    parents: IntRow,
    has_three: BoolRow,
    drops: IntRow,
    buildings: IntRow,
    single_kw: FloatRow,
    loads_kw: FloatTable,
    turns: IntTable,
    own: IntRow,
) -> None:
    """From the ends inward, each branch's heaviest phase is laid on its parent's lightest.

    Each pole first numbers its phases in its own way, and `turns` maps those to the true ones.
    """
    done = 0
    for pole in range(len(parents) - 1, -1, -1):
        while done < len(buildings) and drops[buildings[done]] == pole:
            building, done = buildings[done], done + 1
            own[building] = _ranked(loads_kw, pole, 0) if has_three[pole] else 0
            loads_kw[pole, own[building]] += single_kw[building]
        parent = parents[pole]
        for place in range(3):
            if pole and has_three[parent]:
                turns[pole, _ranked(loads_kw, pole, 2 - place)] = _ranked(loads_kw, parent, place)
            else:
                turns[pole, place] = place
        for phase in range(3 if pole else 0):
            loads_kw[parent, turns[pole, phase]] += loads_kw[pole, phase]
    for pole in range(1, len(parents)):
        for phase in range(3):
            turns[pole, phase] = turns[parents[pole], turns[pole, phase]]


@inlined
def _ranked(loads_kw: FloatArray, pole: int, place: int) -> int:
    """The phase that is in this place, from the lightest."""
    for phase in range(2):
        lighter = 0
        for other in range(3):
            difference = loads_kw[pole, other] - loads_kw[pole, phase]
            lighter += difference < 0 or (difference == 0 and other < phase)
        if lighter == place:
            return phase
    return 2
