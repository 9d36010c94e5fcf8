"""The hours and the output of the generators that no design of a box can avoid."""

from gridplanner.kernels.lanes import Lanes, load, spread, store
from gridplanner.kernels.marks import inlined
from gridplanner.simulation import step, totals
from gridplanner.simulation.dispatch import add, add_running_hour
from gridplanner.simulation.envelope_sides import (
    Box,
    Range,
    Side,
    highest_next_kwh,
    may_be_power_limited,
    next_kwh,
    side_shortfall_kw,
)
from gridplanner.simulation.step import MIN_LOAD, MOST_KWH, NOISE_KW
from gridplanner.simulation.system import (
    FEEDSTOCK,
)

# Either side of the dispatch's own threshold, so that rounding cannot turn a verdict.
_SURELY_KW, POSSIBLY_KW = 1.5 * NOISE_KW, 0.5 * NOISE_KW
_ROUNDING_H = 1e-5
# The rows of each engine's state. The first three last from hour to hour.
UNHELPED, _OWED, _MOST_USED, _MUST, _MAY, _LOW, _HIGH = range(7)
_EARLIER_LOW, _EARLIER_HIGH, _LEAST_FORCED, _MOST_FORCED, STATE_ROWS = range(7, 12)


@inlined
def wanted_of_generators_kw(box: Box, short: Range, low: Side, high: Side) -> Range:
    """Of the generators that run."""
    if box.tables.is_plain or not box.constants.generator_first:
        return short
    empty_kwh = spread(0.0)
    least_kw = side_shortfall_kw(empty_kwh, high, low, box.constants)
    return Range(least_kw, side_shortfall_kw(empty_kwh, low, high, box.constants))


@inlined
def start_generators(
    box: Box, first: int, hour: int, start: Range, wanted: Range
) -> tuple[Range, Lanes]:
    """Note which must run and which may.

    Returns what they force on the AC bus whatever the battery holds, and the most that can run.
    """
    tables, constants, lowest, highest, state, sums = box
    all_low_kw = all_high_kw = least_kw = most_kw = must_kw = may_kw = spread(0.0)
    for engine in range(first, len(tables.engines)):
        own, available = STATE_ROWS * engine, step.availability(tables, engine, hour)
        low_rated_kw = step.rated_kw(tables, lowest, engine)
        high_rated_kw = step.rated_kw(tables, highest, engine)
        stock_kwh, min_load = tables.engines[engine, MOST_KWH], tables.engines[engine, MIN_LOAD]
        low_stock_kwh = step.named(lowest, FEEDSTOCK) * stock_kwh - load(state, own + _MOST_USED)
        least_used_kwh = load(sums, step.first_sum(engine) + totals.OUTPUT)
        high_stock_kwh = step.named(highest, FEEDSTOCK) * stock_kwh - least_used_kwh
        low_kw = min(low_rated_kw, low_stock_kwh) * available
        low_kw = low_kw * (low_kw > _SURELY_KW)
        high_kw = min(high_rated_kw, high_stock_kwh) * available
        must, may = start.least - all_high_kw > _SURELY_KW, start.most - all_low_kw > POSSIBLY_KW
        least_forced_kw = must * min(low_rated_kw * min_load, low_kw)
        most_forced_kw = may * min(high_rated_kw * min_load, high_kw)
        store(state, own + _MUST, must)
        store(state, own + _MAY, may)
        store(state, own + _LOW, low_kw)
        store(state, own + _HIGH, high_kw)
        store(state, own + _EARLIER_LOW, all_low_kw)
        store(state, own + _EARLIER_HIGH, all_high_kw)
        store(state, own + _LEAST_FORCED, least_forced_kw)
        store(state, own + _MOST_FORCED, most_forced_kw)
        least_kw, most_kw = least_kw + least_forced_kw, most_kw + most_forced_kw
        must_kw, may_kw = must_kw + must * low_kw, may_kw + may * high_kw
        all_low_kw, all_high_kw = all_low_kw + low_kw, all_high_kw + high_kw
    if not tables.is_plain and constants.generator_first:
        least_kw = max(least_kw, min(wanted.least, must_kw))
        most_kw = max(most_kw, min(wanted.most, may_kw))
    return Range(least_kw, most_kw), all_high_kw


@inlined
def owe_hours(
    box: Box,
    first: int,
    low: Side,
    high: Side,
    high_kwh: Lanes,
    next_high_kwh: Lanes,
    forced_kw: Lanes,
    reserve_kw: Lanes,
) -> None:
    """A design holds more than the unhelped charge only by having run, and an hour of running earns
    a credit of no more than what it forces. So what that charge lacks is owed in hours."""
    tables, constants, _, highest, state, sums = box
    delivered_share = constants.converter_efficiency * constants.discharge_efficiency
    is_unlimited = 1.0 - may_be_power_limited(spread(0.0), low, high, constants)
    is_first = not tables.is_plain and constants.generator_first
    credit_per_hour_kwh = later_high_kw = spread(0.0)
    for engine in range(len(tables.engines) - 1, first - 1, -1):
        own, hours_run = STATE_ROWS * engine, load(sums, step.first_sum(engine) + totals.HOURS)
        forced_share = 1.0 if is_first else tables.engines[engine, MIN_LOAD]
        credit_per_hour_kwh += step.rated_kw(tables, highest, engine) * forced_share
        hours_per_kwh = 1.0 / max(credit_per_hour_kwh, NOISE_KW)
        unhelped_kwh = step.held_after_leak_kwh(load(state, own + UNHELPED), high.bank, constants)
        most_credit_h = max(high_kwh - unhelped_kwh, 0.0) * delivered_share * hours_per_kwh
        owed_h = max(load(state, own + _OWED), hours_run - most_credit_h)
        lacking_kw = side_shortfall_kw(unhelped_kwh, high, high, constants) - _SURELY_KW
        lacking_h = max(lacking_kw - load(state, own + _EARLIER_HIGH), 0.0) * hours_per_kwh
        is_available = load(state, own + _LOW) > 0.0
        store(state, own + _OWED, owed_h + is_available * is_unlimited * min(lacking_h, 1.0))

        if not is_first:
            forced_kw = max(forced_kw - load(state, own + _MOST_FORCED), 0.0)
        if engine > first:  # those that start before it do help
            unhelped_kwh = highest_next_kwh(
                unhelped_kwh, forced_kw, reserve_kw, low, high, constants
            )
        else:
            unhelped_kwh = next_kwh(unhelped_kwh, high, high.surplus_kw, spread(0.0), constants)
        # If it may be unable to start, a later one may earn the credit: forgive all of it.
        later_high_kw += load(state, own + _HIGH)
        is_forgiven = (1.0 - is_available) * (later_high_kw > 0.0)
        store(state, own + UNHELPED, unhelped_kwh + is_forgiven * (next_high_kwh - unhelped_kwh))


@inlined
def count_running(box: Box, first: int, wanted: Range) -> None:
    """Add the hours and the output that no design of the box can avoid."""
    tables, _, lowest, _, state, sums = box
    # The minimum loads of the generators that start after one take some of its share.
    later_least_kw = later_most_kw = spread(0.0)
    for engine in range(len(tables.engines) - 1, first - 1, -1):
        own, summed = STATE_ROWS * engine, step.first_sum(engine)
        rated_kw, low_kw = step.rated_kw(tables, lowest, engine), load(state, own + _LOW)
        least_kw, must = rated_kw * tables.engines[engine, MIN_LOAD], load(state, own + _MUST)
        share_kw = wanted.least - load(state, own + _EARLIER_HIGH) - later_most_kw
        asked_kw = must * max(min(share_kw, rated_kw), least_kw) * (load(state, own + _HIGH) > 0.0)
        is_owed = load(state, own + _OWED) - _ROUNDING_H > load(sums, summed + totals.HOURS)
        runs = max(must * (low_kw > 0.0), is_owed)  # hours come whole
        output_kw, used_kwh = (
            min(max(asked_kw, runs * least_kw), low_kw),
            load(sums, summed + totals.OUTPUT),
        )
        add_running_hour(sums, engine, runs, output_kw)
        # It gives what is asked unless its feedstock is gone, and then it has given all.
        stock_kwh = step.named(lowest, FEEDSTOCK) * tables.engines[engine, MOST_KWH]
        store(sums, summed + totals.OUTPUT, min(used_kwh + max(output_kw, asked_kw), stock_kwh))

        share_kw = wanted.most - load(state, own + _EARLIER_LOW) - later_least_kw
        most_kw = load(state, own + _MAY) * min(share_kw, load(state, own + _HIGH))
        add(state, own + _MOST_USED, max(most_kw, load(state, own + _MOST_FORCED)))
        later_least_kw += load(state, own + _LEAST_FORCED)
        later_most_kw += load(state, own + _MOST_FORCED)
