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
from gridplanner.simulation.dispatch import add, add_grid_hour
from gridplanner.simulation.envelope_generators import (
    POSSIBLY_KW,
    STATE_ROWS,
    UNHELPED,
    count_running,
    owe_hours,
    start_generators,
    wanted_of_generators_kw,
)
from gridplanner.simulation.envelope_sides import (
    Box,
    Range,
    Side,
    helped_kw,
    highest_next_kwh,
    next_kwh,
    side_of,
    side_shortfall_kw,
)
from gridplanner.simulation.step import Bank
from gridplanner.simulation.system import (
    BATTERIES,
    CONVERTERS,
    Constants,
    System,
    Tables,
)


class _Boxes(NamedTuple):
    tables: Tables
    constants: Constants
    lowest: FloatTables
    highest: FloatTables
    state: FloatTable
    sums: FloatTables


def bound_years(system: System, lowest: FloatArray, highest: FloatArray, sums: FloatArray) -> None:
    """Fill in `sums` for each block of boxes. All three are indexed by block, row and lane."""
    state = empty_lanes(STATE_ROWS * len(system.engines))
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
    box = Box(tables, constants, lowest, highest, state, sums)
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
            store(state, row, high_kwh if row % STATE_ROWS == UNHELPED else none)
        for hour in range(0 if is_counted else hours - constants.lead_in_hours, hours):
            low = side_of(box, lowest, low_bank, low_converters, hour, low_tank_kwh)
            high = side_of(box, highest, high_bank, high_converters, hour, high_tank_kwh)
            low_tank_kwh, high_tank_kwh = low.left.tank_kwh, high.left.tank_kwh
            low_kwh = step.held_after_leak_kwh(low_kwh, low_bank, constants)
            high_kwh = step.held_after_leak_kwh(high_kwh, high_bank, constants)
            short = start = Range(
                side_shortfall_kw(high_kwh, high, low, constants),
                side_shortfall_kw(low_kwh, low, high, constants),
            )
            most_reserve_kw = most_running_kw = none
            if constants.has_reserve:
                least_reserve_kw = step.reserve_kw(tables, constants, lowest, hour)
                most_reserve_kw = step.reserve_kw(tables, constants, highest, hour)
                start = Range(
                    short.least + least_reserve_kw - high.left.optional_kw,
                    short.most + most_reserve_kw - low.left.optional_kw,
                )

            held = Range(low_kwh, high_kwh)
            if engines > first and any_above(start.most, POSSIBLY_KW):
                wanted = wanted_of_generators_kw(box, short, low, high)
                forced, most_running_kw = start_generators(box, first, hour, start, wanted)
                high_kwh = highest_next_kwh(
                    held.most, forced.most, most_reserve_kw, low, high, constants
                )
                owe_hours(box, first, low, high, held.most, high_kwh, forced.most, most_reserve_kw)
                count_running(box, first, wanted)
                low_kwh = next_kwh(
                    held.least,
                    low,
                    helped_kw(low, forced.least, constants),
                    forced.least,
                    constants,
                )
                most_surplus_kw = helped_kw(high, forced.most, constants)
            else:
                forced, most_surplus_kw = Range(none, none), high.surplus_kw
                low_kwh = next_kwh(held.least, low, low.surplus_kw, none, constants)
                high_kwh = next_kwh(held.most, high, high.surplus_kw, none, constants)
                for row in range(STATE_ROWS * first + UNHELPED, len(state), STATE_ROWS):
                    own_kwh = step.held_after_leak_kwh(load(state, row), high_bank, constants)
                    store(state, row, next_kwh(own_kwh, high, high.surplus_kw, none, constants))
            if has_grid:
                free_kwh = min(_meter(box, hour, free_kwh, held, forced, low, high), high_kwh)
                most_surplus_kw = helped_kw(high, forced.most + high.grid_kw, constants)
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
def _meter(
    box: Box, hour: int, free_kwh: Lanes, held: Range, forced: Range, low: Side, high: Side
) -> Lanes:
    """Add the least that is imported and the most that is exported. Returns the next `free_kwh`.

    What counts for the import is the charge beyond a design's own kept level. `free_kwh` is the
    most of that, plus the lowest kept level.
    """
    constants, bank = box.constants, high.bank
    usable_kwh = bank.usable_kwh - (high.kept_kwh - low.kept_kwh)
    free_bank = Bank(usable_kwh, bank.leak_kwh, bank.most_stored_kwh, bank.most_drawn_kw)
    free = Side(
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
    return next_kwh(free_kwh, free, helped_kw(high, forced.most, constants), forced.most, constants)
