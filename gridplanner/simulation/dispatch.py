"""The hourly loop: the rules of dispatch, run for 16 designs at a time."""

from typing import NamedTuple

import numpy as np

from gridplanner.kernels.arguments import (
    FloatTable,
    FloatTables,
)
from gridplanner.kernels.lanes import Lanes, any_above, empty_lanes, first_lane, load, spread, store
from gridplanner.kernels.marks import inlined, kernel
from gridplanner.plant.roles import UNLIMITED
from gridplanner.project.year import FloatArray
from gridplanner.simulation import look_ahead, step, totals
from gridplanner.simulation.step import MIN_LOAD, MOST_KWH, NOISE_KW, PRICE
from gridplanner.simulation.system import (
    BATTERIES,
    CONVERTERS,
    CYCLING,
    FEEDSTOCK,
    Constants,
    System,
    Tables,
)

# The columns of a recorded hour, and then those of each engine.
NEED, PUMP, TANK, STORED, DRAWN, LACKING, CHARGE, HELD, EXPORT = range(9)
SHORT, SHORT_OF_RESERVE, SHORT_AHEAD, FIRST_ENGINE = range(9, 13)  # before any generator runs
MOST, OUTPUT, COLUMNS_PER_ENGINE = range(3)

CHECK_EVERY_H = 256
# The rows of each engine's state.
_ON, _LEAST, _MOST, _STATE_ROWS = range(4)


class Work(NamedTuple):
    """Blocks of designs and what is asked of them. Arrays are indexed by block, row and lane."""

    designs: FloatTables
    sums: FloatTables  # filled in
    # A block is given up once each of its designs has left more than this unserved, or has had
    # more from the engines than its row for that check allows. All its demand is then unserved.
    give_up_kwh: float
    allowed_kwh: FloatTables  # it may have no rows
    record: FloatTable  # if it has rows, they get the first design's hours, and must begin as 0


def dispatch_years(system: System, work: Work) -> None:
    tables, constants = system.tables, system.constants
    state = empty_lanes(_STATE_ROWS * len(tables.engines))
    if system.is_plain:
        plain_kernel(tables, constants, work, state)
    else:
        hours_ahead = len(tables.hours) * (constants.look_ahead_h > 0)
        keep = empty_lanes(look_ahead.ROWS_PER_HOUR * hours_ahead)
        general_kernel(tables, constants, work, state, keep)


@kernel
def plain_kernel(tables: Tables, constants: Constants, work: Work, state: FloatTable) -> None:
    for block in range(len(work.designs)):
        _year(tables, True, constants, work, block, state, state)


@kernel
def general_kernel(
    tables: Tables, constants: Constants, work: Work, state: FloatTable, keep: FloatTable
) -> None:
    for block in range(len(work.designs)):
        _year(tables, False, constants, work, block, state, keep)


@inlined
def _year(
    tables: Tables,
    is_plain: bool,
    constants: Constants,
    work: Work,
    block: int,
    state: FloatArray,
    keep: FloatArray,
) -> None:
    tables = step.as_compiled(tables, is_plain)
    designs, sums, record = work.designs[block], work.sums[block], work.record
    hours, engines, is_general = len(tables.hours), len(tables.engines), not tables.is_plain
    has_grid, looks_ahead = is_general and constants.grids > 0, is_general and len(keep) > 0
    first_generator = int(has_grid)
    battery_units, converter_units = step.named(designs, BATTERIES), step.named(designs, CONVERTERS)
    bank = step.bank_of(battery_units, battery_units, constants)
    converters = step.converters_of(converter_units, converter_units, constants)
    charge_kwh = battery_units * constants.start_kwh
    tank_kwh = unserved_kwh = discharge_kwh = latched = none = spread(0.0)
    is_latched, is_cycling = False, any_above(step.named(designs, CYCLING), 0.0)
    for row in range(len(state)):
        store(state, row, 0.0)
    if looks_ahead:
        look_ahead.fill_in_keep(tables, constants, designs, bank, converters, keep)

    for is_counted in (False, True):
        unserved_kwh = discharge_kwh = none
        for row in range(len(sums)):
            store(sums, row, 0.0)
        if not constants.warm_up_hours:
            charge_kwh, latched = battery_units * constants.start_kwh, none
        is_recorded = is_counted and len(record) > 0
        for hour in range(0 if is_counted else hours - constants.lead_in_hours, hours):
            left = step.balance(tables, constants, designs, converters, hour, tank_kwh)
            tank_kwh = left.tank_kwh
            held_kwh = step.held_after_leak_kwh(charge_kwh, bank, constants)
            short_kw = step.shortfall_kw(held_kwh, left, bank, converters.inverter_kw, constants)
            keep_kwh = load(keep, hour) if looks_ahead else none
            grid_kw = import_kw = output_kw = running_kw = none
            if has_grid:
                grid_kw = step.rated_kw(tables, designs, 0) * step.availability(tables, 0, hour)
                level_kwh = max(battery_units * constants.kept_kwh, keep_kwh)
                aim_kw = step.surplus_to_reach_kw(
                    level_kwh, held_kwh, bank, constants.recharging, constants
                )
                import_kw = max(step.help_for_kw(aim_kw, left, converters, constants), 0.0)
                short_kw, latched = short_kw - grid_kw, latched * (1.0 - (grid_kw > 0.0))
            reserve_short_kw = wanted_kw = short_kw
            if constants.has_reserve:
                reserve_short_kw += (
                    step.reserve_kw(tables, constants, designs, hour) - left.optional_kw
                )
            start_kw = reserve_short_kw
            if looks_ahead:
                aim_kw = step.surplus_to_reach_kw(keep_kwh, held_kwh, bank, 1.0, constants)
                ahead_kw = step.help_for_kw(aim_kw, left, converters, constants)
                wanted_kw = max(short_kw, ahead_kw - min(import_kw, grid_kw))
                start_kw = max(start_kw, wanted_kw)

            may_run = engines > first_generator and (is_latched or any_above(start_kw, NOISE_KW))
            if may_run:
                if is_cycling:
                    room_kw = step.room_kwh(held_kwh, bank) * (1.0 / constants.storing_efficiency)
                    useful_kw = step.help_for_kw(room_kw, left, converters, constants) - min(
                        import_kw, grid_kw
                    )
                    wanted_kw = max(wanted_kw, step.named(designs, CYCLING) * useful_kw)
                if is_general and constants.generator_first:
                    resting_kw = step.help_for_kw(none, left, converters, constants)
                    wanted_kw = max(wanted_kw, resting_kw - grid_kw)
                running_kw, output_kw = _run_generators(
                    tables,
                    designs,
                    state,
                    sums,
                    first_generator,
                    hour,
                    start_kw,
                    wanted_kw,
                    latched,
                )
            if has_grid:
                import_kw = min(max(import_kw - output_kw, 0.0), grid_kw)
            if may_run or has_grid:
                need_kw = left.need_kw - output_kw - import_kw
                surplus_kw = step.dc_surplus_kw(need_kw, left.dc_kw, converters, constants)
            else:
                surplus_kw = step.unhelped_surplus_kw(tables, left, converters, constants)
            stored_kwh, drawn_kw = step.exchange(held_kwh, surplus_kw, bank, constants)
            charge_kwh = step.charge_after_kwh(held_kwh, stored_kwh, drawn_kw, constants)
            if may_run and is_cycling:
                set_point_kwh = battery_units * constants.set_point_kwh - NOISE_KW
                latched = (
                    (running_kw > 0.0) * step.named(designs, CYCLING) * (set_point_kwh > charge_kwh)
                )
                is_latched = any_above(latched, 0.0)

            lacking_kw, export_kw = max(short_kw - output_kw, 0.0), none
            unserved_kwh += min(lacking_kw, left.demand_kw)  # standby power is no demand
            discharge_kwh += drawn_kw
            if constants.has_reserve:
                add(sums, totals.SHORTAGE, max(reserve_short_kw - running_kw, 0.0))
            if has_grid:
                taken_kw = stored_kwh * (1.0 / constants.storing_efficiency)
                export_kw = max(step.spare_kw(left, taken_kw, converters, constants), 0.0)
                export_kw = min(export_kw, grid_kw * constants.export_share)
                add_grid_hour(tables, constants, sums, hour, import_kw, export_kw)

            if is_recorded:
                figures = (left.need_kw, left.pump_kw, tank_kwh, stored_kwh, drawn_kw, lacking_kw)
                reasons = (short_kw, reserve_short_kw, start_kw)
                for column, figure in enumerate(
                    (*figures, charge_kwh, held_kwh, export_kw, *reasons)
                ):
                    record[hour, column] = first_lane(figure)
                for engine in range(engines if may_run else first_generator):
                    column, own = FIRST_ENGINE + COLUMNS_PER_ENGINE * engine, _STATE_ROWS * engine
                    is_grid = engine < first_generator
                    record[hour, column + MOST] = first_lane(
                        grid_kw if is_grid else load(state, own + _MOST)
                    )
                    record[hour, column + OUTPUT] = first_lane(
                        import_kw if is_grid else load(state, own + _LEAST)
                    )
            elif is_counted and np.uint64(hour) % CHECK_EVERY_H == 0:  # noqa: SIM102
                if _is_hopeless(work, block, hour, engines, unserved_kwh):
                    unserved_kwh = spread(UNLIMITED)
                    break
    store(sums, totals.UNSERVED, unserved_kwh)
    store(sums, totals.DRAWN, discharge_kwh)
    if not constants.has_reserve:
        store(sums, totals.SHORTAGE, unserved_kwh)


@inlined
def _is_hopeless(work: Work, block: int, hour: int, engines: int, unserved_kwh: Lanes) -> bool:
    has_hope = 1.0 - (unserved_kwh > work.give_up_kwh)
    if work.allowed_kwh.shape[1]:
        output_kwh = spread(0.0)
        for engine in range(engines):
            output_kwh += load(work.sums[block], step.first_sum(engine) + totals.OUTPUT)
        has_hope *= 1.0 - (output_kwh > load(work.allowed_kwh[block], hour // CHECK_EVERY_H))
    return not any_above(has_hope, 0.0)


@inlined
def _run_generators(
    tables: Tables,
    designs: FloatArray,
    state: FloatArray,
    sums: FloatArray,
    first: int,
    hour: int,
    start_kw: Lanes,
    wanted_kw: Lanes,
    latched: Lanes,
) -> tuple[Lanes, Lanes]:
    """Start enough of them for `start_kw`, and give as near `wanted_kw` as they can.

    Returns the most that they could give, and what they do. Each one's output is left as its least.
    """
    engines, feedstock = tables.engines, step.named(designs, FEEDSTOCK)
    all_least_kw = all_most_kw = spread(0.0)
    for engine in range(first, len(engines)):
        own, rated_kw = _STATE_ROWS * engine, step.rated_kw(tables, designs, engine)
        used_kwh = load(sums, step.first_sum(engine) + totals.OUTPUT)
        most_kw = min(rated_kw, feedstock * engines[engine, MOST_KWH] - used_kwh)
        most_kw = most_kw * step.availability(tables, engine, hour)
        is_needed = start_kw - all_most_kw > NOISE_KW
        is_on = max(is_needed, latched * load(state, own + _ON)) * (most_kw > NOISE_KW)
        most_kw = is_on * most_kw
        least_kw = min(rated_kw * engines[engine, MIN_LOAD], most_kw)
        store(state, own + _ON, is_on)
        store(state, own + _LEAST, least_kw)
        store(state, own + _MOST, most_kw)
        all_least_kw += least_kw
        all_most_kw += most_kw

    output_kw = min(max(wanted_kw, all_least_kw), all_most_kw)
    to_share_kw = output_kw - all_least_kw
    for engine in range(first, len(engines)):
        own = _STATE_ROWS * engine
        least_kw = load(state, own + _LEAST)
        share_kw = min(to_share_kw, load(state, own + _MOST) - least_kw)
        to_share_kw -= share_kw
        store(state, own + _LEAST, least_kw + share_kw)
        add_running_hour(sums, engine, load(state, own + _ON), least_kw + share_kw)
    return all_most_kw, output_kw


@inlined
def add(sums: FloatArray, row: int, more: Lanes) -> None:
    store(sums, row, load(sums, row) + more)


@inlined
def add_running_hour(sums: FloatArray, engine: int, is_on: Lanes, output_kw: Lanes) -> None:
    first_row = step.first_sum(engine)
    add(sums, first_row + totals.HOURS, is_on)
    add(sums, first_row + totals.OUTPUT, output_kw)
    add(sums, first_row + totals.OUTPUT_SQUARED, output_kw * output_kw)


@inlined
def add_grid_hour(
    tables: Tables,
    constants: Constants,
    sums: FloatArray,
    hour: int,
    import_kw: Lanes,
    export_kw: Lanes,
) -> None:
    add(sums, totals.FIRST_ENGINE + totals.OUTPUT, import_kw)
    add(sums, totals.MINUS_EXPORT, 0.0 - export_kw)
    price: float = tables.engine_hours[hour, PRICE]
    add(sums, totals.BILL, import_kw * price - export_kw * constants.export_price)
