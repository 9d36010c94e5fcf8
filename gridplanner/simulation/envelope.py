"""Lower bounds on a year's totals over a whole box of load-following designs.

Two charges are carried through the year: a low one that no design of the box falls under, and a
high one that none exceeds. A generator *must* run when even the high one is not enough. Between the
two it may or may not, so a third charge, which the generator never helps, tallies how many hours it
*owes* all the same. docs/internals/proof.md has the argument.
"""

from typing import NamedTuple

from gridplanner.kernels.arguments import (
    FloatTable,
    FloatTables,
)
from gridplanner.kernels.lanes import Lanes, any_above, empty_lanes, load, spread, store
from gridplanner.kernels.marks import inlined, kernel
from gridplanner.project.year import FloatArray
from gridplanner.simulation import step, totals
from gridplanner.simulation.dispatch import add, add_grid_hour, add_running_hour
from gridplanner.simulation.step import MIN_LOAD, MOST_KWH, NOISE_KW, Balance, Bank, Converters
from gridplanner.simulation.system import (
    BATTERIES,
    CONVERTERS,
    FEEDSTOCK,
    Constants,
    System,
    Tables,
)

# Either side of the dispatch's own threshold, so that rounding cannot turn a verdict.
_SURELY_KW, _POSSIBLY_KW = 1.5 * NOISE_KW, 0.5 * NOISE_KW
_ROUNDING_H = 1e-5
# The rows of each engine's state. The first three last from hour to hour.
_UNHELPED, _OWED, _MOST_USED, _MUST, _MAY, _LOW, _HIGH = range(7)
_EARLIER_LOW, _EARLIER_HIGH, _LEAST_FORCED, _MOST_FORCED, _STATE_ROWS = range(7, 12)


class _Side(NamedTuple):
    """The figures that make the charge the lowest, or the highest, in one hour."""

    left: Balance
    bank: Bank
    converters: Converters
    surplus_kw: Lanes  # with nothing from the engines
    has_grid: bool
    grid_kw: Lanes
    kept_kwh: Lanes


class _Range(NamedTuple):
    least: Lanes
    most: Lanes


class _Boxes(NamedTuple):
    tables: Tables
    constants: Constants
    lowest: FloatTables
    highest: FloatTables
    state: FloatTable
    sums: FloatTables


class _Box(NamedTuple):
    """One block of them."""

    tables: Tables
    constants: Constants
    lowest: FloatArray
    highest: FloatArray
    state: FloatArray
    sums: FloatArray


def bound_years(system: System, lowest: FloatArray, highest: FloatArray, sums: FloatArray) -> None:
    """Fill in `sums` for each block of boxes. All three are indexed by block, row and lane."""
    state = empty_lanes(_STATE_ROWS * len(system.engines))
    bound = plain_kernel if system.is_plain else general_kernel
    bound(_Boxes(system.tables, system.constants, lowest, highest, state, sums))


@kernel
def plain_kernel(boxes: _Boxes) -> None:
    for block in range(len(boxes.lowest)):
        _year(boxes, block, True)


@kernel
def general_kernel(boxes: _Boxes) -> None:
    for block in range(len(boxes.lowest)):
        _year(boxes, block, False)


@inlined
def _year(boxes: _Boxes, block: int, is_plain: bool) -> None:
    tables, constants = step.as_compiled(boxes.tables, is_plain), boxes.constants
    lowest, highest = boxes.lowest[block], boxes.highest[block]
    state, sums = boxes.state, boxes.sums[block]
    box = _Box(tables, constants, lowest, highest, state, sums)
    hours, has_grid = len(tables.hours), not tables.is_plain and constants.grids > 0
    first, engines = int(has_grid), len(tables.engines)
    fewest, most = step.named(lowest, BATTERIES), step.named(highest, BATTERIES)
    # The high side has the weakest drawing limit and the smallest inverter: those store more.
    low_bank = step.bank_of(fewest, most, constants)
    high_bank = step.bank_of(most, fewest, constants)
    smallest, largest = step.named(lowest, CONVERTERS), step.named(highest, CONVERTERS)
    low_converters = step.converters_of(largest, smallest, constants)
    high_converters = step.converters_of(smallest, largest, constants)
    low_kwh = high_kwh = free_kwh = low_tank_kwh = high_tank_kwh = none = spread(0.0)
    unserved_kwh = discharge_kwh = none

    for is_counted in (False, True):
        unserved_kwh = discharge_kwh = none
        for row in range(len(sums)):
            store(sums, row, 0.0)
        if not (is_counted and constants.warm_up_hours):
            low_kwh, high_kwh = fewest * constants.start_kwh, most * constants.start_kwh
            free_kwh = max(low_kwh, high_kwh - (most - fewest) * constants.kept_kwh)
        for row in range(len(state)):
            store(state, row, high_kwh if row % _STATE_ROWS == _UNHELPED else none)
        for hour in range(0 if is_counted else hours - constants.lead_in_hours, hours):
            low = _side(box, lowest, low_bank, low_converters, hour, low_tank_kwh)
            high = _side(box, highest, high_bank, high_converters, hour, high_tank_kwh)
            low_tank_kwh, high_tank_kwh = low.left.tank_kwh, high.left.tank_kwh
            low_kwh = step.held_after_leak_kwh(low_kwh, low_bank, constants)
            high_kwh = step.held_after_leak_kwh(high_kwh, high_bank, constants)
            short = start = _Range(
                _shortfall_kw(high_kwh, high, low, constants),
                _shortfall_kw(low_kwh, low, high, constants),
            )
            most_reserve_kw = most_running_kw = none
            if constants.has_reserve:
                least_reserve_kw = step.reserve_kw(tables, constants, lowest, hour)
                most_reserve_kw = step.reserve_kw(tables, constants, highest, hour)
                start = _Range(
                    short.least + least_reserve_kw - high.left.optional_kw,
                    short.most + most_reserve_kw - low.left.optional_kw,
                )

            held = _Range(low_kwh, high_kwh)
            if engines > first and any_above(start.most, _POSSIBLY_KW):
                wanted = _wanted_kw(box, short, low, high)
                forced, most_running_kw = _start_generators(box, first, hour, start, wanted)
                high_kwh = _highest_next_kwh(
                    held.most, forced.most, most_reserve_kw, low, high, constants
                )
                _owe_hours(box, first, low, high, held.most, high_kwh, forced.most, most_reserve_kw)
                _count_running(box, first, wanted)
                low_kwh = _next_kwh(
                    held.least,
                    low,
                    _helped_kw(low, forced.least, constants),
                    forced.least,
                    constants,
                )
                most_surplus_kw = _helped_kw(high, forced.most, constants)
            else:
                forced, most_surplus_kw = _Range(none, none), high.surplus_kw
                low_kwh = _next_kwh(held.least, low, low.surplus_kw, none, constants)
                high_kwh = _next_kwh(held.most, high, high.surplus_kw, none, constants)
                for row in range(_STATE_ROWS * first + _UNHELPED, len(state), _STATE_ROWS):
                    own_kwh = step.held_after_leak_kwh(load(state, row), high_bank, constants)
                    store(state, row, _next_kwh(own_kwh, high, high.surplus_kw, none, constants))
            if has_grid:
                free_kwh = min(_meter(box, hour, free_kwh, held, forced, low, high), high_kwh)
                most_surplus_kw = _helped_kw(high, forced.most + high.grid_kw, constants)
            asked_kw = max(0.0 - most_surplus_kw, 0.0)
            discharge_kwh += min(asked_kw, step.drawable_kw(held.least, high_bank, constants))
            unserved_kwh += min(max(short.least - most_running_kw, 0.0), high.left.demand_kw)
            if constants.has_reserve:
                add(sums, totals.SHORTAGE, max(start.least - most_running_kw, 0.0))
    store(sums, totals.UNSERVED, unserved_kwh)
    store(sums, totals.DRAWN, discharge_kwh)
    if not constants.has_reserve:
        store(sums, totals.SHORTAGE, unserved_kwh)


@inlined
def _side(
    box: _Box, corner: FloatArray, bank: Bank, converters: Converters, hour: int, tank_kwh: Lanes
) -> _Side:
    tables, constants = box.tables, box.constants
    left = step.balance(tables, constants, corner, converters, hour, tank_kwh)
    surplus_kw = step.unhelped_surplus_kw(tables, left, converters, constants)
    has_grid, grid_kw, kept_kwh = (
        not tables.is_plain and constants.grids > 0,
        spread(0.0),
        spread(0.0),
    )
    if has_grid:
        grid_kw = step.rated_kw(tables, corner, 0) * step.availability(tables, 0, hour)
        kept_kwh = step.named(corner, BATTERIES) * constants.kept_kwh
    return _Side(left, bank, converters, surplus_kw, has_grid, grid_kw, kept_kwh)


@inlined
def _shortfall_kw(held_kwh: Lanes, side: _Side, limits: _Side, constants: Constants) -> Lanes:
    """With the drawing limit and the inverter of `limits`."""
    inverter_kw = limits.converters.inverter_kw
    short_kw = step.shortfall_kw(held_kwh, side.left, limits.bank, inverter_kw, constants)
    return short_kw - side.grid_kw if side.has_grid else short_kw


@inlined
def _wanted_kw(box: _Box, short: _Range, low: _Side, high: _Side) -> _Range:
    """Of the generators that run."""
    if box.tables.is_plain or not box.constants.generator_first:
        return short
    empty_kwh = spread(0.0)
    least_kw = _shortfall_kw(empty_kwh, high, low, box.constants)
    return _Range(least_kw, _shortfall_kw(empty_kwh, low, high, box.constants))


@inlined
def _start_generators(
    box: _Box, first: int, hour: int, start: _Range, wanted: _Range
) -> tuple[_Range, Lanes]:
    """Note which must run and which may.

    Returns what they force on the AC bus whatever the battery holds, and the most that can run.
    """
    tables, constants, lowest, highest, state, sums = box
    all_low_kw = all_high_kw = least_kw = most_kw = must_kw = may_kw = spread(0.0)
    for engine in range(first, len(tables.engines)):
        own, available = _STATE_ROWS * engine, step.availability(tables, engine, hour)
        low_rated_kw = step.rated_kw(tables, lowest, engine)
        high_rated_kw = step.rated_kw(tables, highest, engine)
        stock_kwh, min_load = tables.engines[engine, MOST_KWH], tables.engines[engine, MIN_LOAD]
        low_stock_kwh = step.named(lowest, FEEDSTOCK) * stock_kwh - load(state, own + _MOST_USED)
        least_used_kwh = load(sums, step.first_sum(engine) + totals.OUTPUT)
        high_stock_kwh = step.named(highest, FEEDSTOCK) * stock_kwh - least_used_kwh
        low_kw = min(low_rated_kw, low_stock_kwh) * available
        low_kw = low_kw * (low_kw > _SURELY_KW)
        high_kw = min(high_rated_kw, high_stock_kwh) * available
        must, may = start.least - all_high_kw > _SURELY_KW, start.most - all_low_kw > _POSSIBLY_KW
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
    return _Range(least_kw, most_kw), all_high_kw


@inlined
def _owe_hours(
    box: _Box,
    first: int,
    low: _Side,
    high: _Side,
    high_kwh: Lanes,
    next_high_kwh: Lanes,
    forced_kw: Lanes,
    reserve_kw: Lanes,
) -> None:
    """A design holds more than the unhelped charge only by having run, and an hour of running earns
    a credit of no more than what it forces. So what that charge lacks is owed in hours."""
    tables, constants, _, highest, state, sums = box
    delivered_share = constants.converter_efficiency * constants.discharge_efficiency
    is_unlimited = 1.0 - _may_be_power_limited(spread(0.0), low, high, constants)
    is_first = not tables.is_plain and constants.generator_first
    credit_per_hour_kwh = later_high_kw = spread(0.0)
    for engine in range(len(tables.engines) - 1, first - 1, -1):
        own, hours_run = _STATE_ROWS * engine, load(sums, step.first_sum(engine) + totals.HOURS)
        forced_share = 1.0 if is_first else tables.engines[engine, MIN_LOAD]
        credit_per_hour_kwh += step.rated_kw(tables, highest, engine) * forced_share
        hours_per_kwh = 1.0 / max(credit_per_hour_kwh, NOISE_KW)
        unhelped_kwh = step.held_after_leak_kwh(load(state, own + _UNHELPED), high.bank, constants)
        most_credit_h = max(high_kwh - unhelped_kwh, 0.0) * delivered_share * hours_per_kwh
        owed_h = max(load(state, own + _OWED), hours_run - most_credit_h)
        lacking_kw = _shortfall_kw(unhelped_kwh, high, high, constants) - _SURELY_KW
        lacking_h = max(lacking_kw - load(state, own + _EARLIER_HIGH), 0.0) * hours_per_kwh
        is_available = load(state, own + _LOW) > 0.0
        store(state, own + _OWED, owed_h + is_available * is_unlimited * min(lacking_h, 1.0))

        if not is_first:
            forced_kw = max(forced_kw - load(state, own + _MOST_FORCED), 0.0)
        if engine > first:  # those that start before it do help
            unhelped_kwh = _highest_next_kwh(
                unhelped_kwh, forced_kw, reserve_kw, low, high, constants
            )
        else:
            unhelped_kwh = _next_kwh(unhelped_kwh, high, high.surplus_kw, spread(0.0), constants)
        # If it may be unable to start, a later one may earn the credit: forgive all of it.
        later_high_kw += load(state, own + _HIGH)
        is_forgiven = (1.0 - is_available) * (later_high_kw > 0.0)
        store(state, own + _UNHELPED, unhelped_kwh + is_forgiven * (next_high_kwh - unhelped_kwh))


@inlined
def _count_running(box: _Box, first: int, wanted: _Range) -> None:
    """Add the hours and the output that no design of the box can avoid."""
    tables, _, lowest, _, state, sums = box
    # The minimum loads of the generators that start after one take some of its share.
    later_least_kw = later_most_kw = spread(0.0)
    for engine in range(len(tables.engines) - 1, first - 1, -1):
        own, summed = _STATE_ROWS * engine, step.first_sum(engine)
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


@inlined
def _meter(
    box: _Box, hour: int, free_kwh: Lanes, held: _Range, forced: _Range, low: _Side, high: _Side
) -> Lanes:
    """Add the least that is imported and the most that is exported. Returns the next `free_kwh`.

    What counts for the import is the charge beyond a design's own kept level. `free_kwh` is the
    most of that, plus the lowest kept level.
    """
    constants, bank = box.constants, high.bank
    usable_kwh = bank.usable_kwh - (high.kept_kwh - low.kept_kwh)
    free_bank = Bank(usable_kwh, bank.leak_kwh, bank.most_stored_kwh, bank.most_drawn_kw)
    free = _Side(
        high.left, free_bank, high.converters, high.surplus_kw, True, high.grid_kw, low.kept_kwh
    )
    free_kwh = step.held_after_leak_kwh(free_kwh, bank, constants)
    # The low side's limits charge the least and draw the most.
    aim_kw = step.surplus_to_reach_kw(
        low.kept_kwh, free_kwh, low.bank, constants.recharging, constants
    )
    wanted_kw = (
        step.help_for_kw(aim_kw, high.left, low.converters, constants) - high.left.optional_kw
    )
    import_kw = min(max(wanted_kw - forced.most, 0.0), low.grid_kw)

    room_kwh = max(min(low.bank.usable_kwh - held.most, low.bank.most_stored_kwh), 0.0)
    taken_kw = room_kwh * (1.0 / constants.storing_efficiency)
    spare_kw = step.spare_kw(high.left, taken_kw, low.converters, constants) + high.left.optional_kw
    export_kw = min(max(spare_kw, 0.0), high.grid_kw * constants.export_share)
    add_grid_hour(box.tables, constants, box.sums, hour, import_kw, export_kw)
    return _next_kwh(
        free_kwh, free, _helped_kw(high, forced.most, constants), forced.most, constants
    )


@inlined
def _helped_kw(side: _Side, help_kw: Lanes, constants: Constants) -> Lanes:
    """The surplus once the engines give that much. They are one more source on the AC bus."""
    return step.dc_surplus_kw(
        side.left.need_kw - help_kw, side.left.dc_kw, side.converters, constants
    )


@inlined
def _next_kwh(
    held_kwh: Lanes, side: _Side, surplus_kw: Lanes, forced_kw: Lanes, constants: Constants
) -> Lanes:
    """`surplus_kw` is that with `forced_kw` from the generators."""
    if side.has_grid:  # it holds the charge at the kept level, as far as its limit allows
        aim_kw = step.surplus_to_reach_kw(
            side.kept_kwh, held_kwh, side.bank, constants.recharging, constants
        )
        surplus_kw = max(
            surplus_kw, min(aim_kw, _helped_kw(side, forced_kw + side.grid_kw, constants))
        )
    stored_kwh, drawn_kw = step.exchange(held_kwh, surplus_kw, side.bank, constants)
    return step.charge_after_kwh(held_kwh, stored_kwh, drawn_kw, constants)


@inlined
def _highest_next_kwh(
    held_kwh: Lanes,
    forced_kw: Lanes,
    reserve_kw: Lanes,
    low: _Side,
    high: _Side,
    constants: Constants,
) -> Lanes:
    """The most that a design can end the hour with, if the generators may force `forced_kw`."""
    efficiency = constants.converter_efficiency
    # Unless a power limit is what fails, a generator starts only on a battery that would end with
    # no more than the reserve. What it forces first spares the discharge, then frees the DC
    # sources' output, and last is rectified.
    relief_kw = min(max(0.0 - low.surplus_kw, 0.0) * efficiency, forced_kw)
    freed_kw = min(high.left.dc_kw * efficiency, forced_kw - relief_kw)
    offered_kw = freed_kw * (1.0 / efficiency) + (forced_kw - relief_kw - freed_kw) * efficiency
    most_kwh = (relief_kw + reserve_kw) * (1.0 / (efficiency * constants.discharge_efficiency))
    most_kwh += offered_kw * constants.storing_efficiency
    is_unknown = _may_be_power_limited(reserve_kw, low, high, constants)
    if high.has_grid:
        is_unknown = max(is_unknown, high.grid_kw > 0.0)
    helped_kwh = _next_kwh(
        held_kwh, high, _helped_kw(high, forced_kw, constants), forced_kw, constants
    )
    helped_kwh = min(helped_kwh, most_kwh + is_unknown * high.bank.usable_kwh)
    return max(_next_kwh(held_kwh, high, high.surplus_kw, spread(0.0), constants), helped_kwh)


@inlined
def _may_be_power_limited(
    reserve_kw: Lanes, low: _Side, high: _Side, constants: Constants
) -> Lanes:
    dc_kw = low.left.dc_kw + high.bank.most_drawn_kw
    most_kw = min(dc_kw * constants.converter_efficiency, high.converters.inverter_kw)
    return low.left.need_kw + reserve_kw > most_kw
