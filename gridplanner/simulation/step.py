"""The parts of an hour's dispatch that the simulation and the bounds share.

The battery's state is its charge above the floor. Self-discharge acts on all it holds, so the
energy under the floor leaks too, and the state can sink a little below zero.
"""

from typing import NamedTuple

import numpy as np

from gridplanner.kernels.lanes import Lanes, load, spread
from gridplanner.kernels.marks import inlined
from gridplanner.plant.roles import UNLIMITED
from gridplanner.project.year import FloatArray
from gridplanner.simulation import totals
from gridplanner.simulation.system import Constants, Tables

NOISE_KW = 1e-8  # a shortfall of rounding size starts no engine
UNIT_KW, MIN_LOAD, MOST_KWH = range(3)  # the columns of `Tables.engines`
_LOAD, _DRAW, _FIRST_SOURCE = range(3)  # of `Tables.hours`
RESERVED, TRUSTED = range(2)  # of `Tables.source_shares`
PRICE, SCHEDULED, _FIRST_ENGINE = range(3)  # and of `Tables.engine_hours`


class Bank(NamedTuple):
    usable_kwh: Lanes
    leak_kwh: Lanes
    most_stored_kwh: Lanes
    most_drawn_kw: Lanes


class Converters(NamedTuple):
    """In one design the two ratings are equal. A bound takes each from its own end of a box."""

    inverter_kw: Lanes
    rectifier_kw: Lanes
    standby_kw: Lanes


class Balance(NamedTuple):
    """What the sources and the loads leave on each bus, before anything crosses the converter."""

    need_kw: Lanes  # on the AC bus; negative where its sources have some to spare
    dc_kw: Lanes
    demand_kw: Lanes  # the load and the pump
    pump_kw: Lanes
    optional_kw: Lanes  # of the pump: what only uses up a surplus
    tank_kwh: Lanes  # as the hour ends


@inlined
def as_compiled(tables: Tables, is_plain: bool) -> Tables:
    """With a constant for `is_plain`, the compiler drops the code that this kernel cannot reach."""
    return Tables(
        tables.hours,
        tables.sources,
        tables.engines,
        tables.source_shares,
        tables.engine_hours,
        is_plain,
    )


@inlined
def first_sum(engine: int) -> int:
    """The first of its rows among the totals."""
    return totals.FIRST_ENGINE + totals.ROWS_PER_ENGINE * engine


@inlined
def named(designs: FloatArray, column: int) -> Lanes:
    """One of the columns that `system.py` names."""
    return load(designs, len(designs) + column)


@inlined
def converters_of(units: Lanes, other_units: Lanes, constants: Constants) -> Converters:
    """The inverter and standby power of `units`, with the rectifier of `other_units`."""
    return Converters(
        units * constants.converter_kw,
        other_units * constants.converter_kw,
        units * constants.standby_kw,
    )


@inlined
def bank_of(units: Lanes, other_units: Lanes, constants: Constants) -> Bank:
    """The room and charging limit of `units`, with the leak and drawing limit of `other_units`."""
    return Bank(
        units * constants.usable_kwh,
        other_units * constants.leak_kwh,
        _limit(units, constants.most_stored_kwh),
        _limit(other_units, constants.most_drawn_kw),
    )


@inlined
def _limit(units: Lanes, per_unit: float) -> Lanes:
    return spread(UNLIMITED) if per_unit == UNLIMITED else units * per_unit


@inlined
def rated_kw(tables: Tables, designs: FloatArray, engine: int) -> Lanes:
    unit_kw: float = tables.engines[engine, UNIT_KW]
    return load(designs, tables.sources + engine) * unit_kw


@inlined
def availability(tables: Tables, engine: int, hour: int) -> float:
    if tables.is_plain or not len(tables.engine_hours):
        return 1.0
    share: float = tables.engine_hours[hour, _FIRST_ENGINE + engine]
    return share


@inlined
def output_kw(tables: Tables, designs: FloatArray, source: int, hour: int) -> Lanes:
    # Unsigned, to spare the test for a negative index.
    unit_kw: float = tables.hours[np.uint64(hour), np.uint64(_FIRST_SOURCE + source)]
    return load(designs, source) * unit_kw


@inlined
def load_and_draw_kw(tables: Tables, hour: int) -> tuple[float, float]:
    return tables.hours[np.uint64(hour), _LOAD], tables.hours[np.uint64(hour), _DRAW]


@inlined
def reserve_kw(tables: Tables, constants: Constants, designs: FloatArray, hour: int) -> Lanes:
    total_kw = spread(constants.reserve_load * load_and_draw_kw(tables, hour)[0])
    for source in range(tables.sources):
        total_kw += (
            output_kw(tables, designs, source, hour) * tables.source_shares[source, RESERVED]
        )
    return total_kw


@inlined
def balance(
    tables: Tables,
    constants: Constants,
    designs: FloatArray,
    converters: Converters,
    hour: int,
    tank_kwh: Lanes,
) -> Balance:
    """Serve the load from the AC sources, and fill the tank from what all sources have to spare."""
    load_kw, draw_kw = load_and_draw_kw(tables, hour)
    dc_kw, need_kw, none = spread(0.0), converters.standby_kw + load_kw, spread(0.0)
    for source in range(constants.dc_sources):
        dc_kw += output_kw(tables, designs, source, hour)
    if not tables.is_plain:
        for source in range(constants.dc_sources, tables.sources):
            need_kw -= output_kw(tables, designs, source, hour)
    if tables.is_plain or constants.pump_kw == 0.0:
        return Balance(need_kw, dc_kw, spread(load_kw), none, none, tank_kwh)
    tank_kwh -= draw_kw
    passed_kw = dc_kw * constants.converter_efficiency
    pump_kw = _pump_kw(min(passed_kw, converters.inverter_kw) - need_kw, tank_kwh, constants)
    optional_kw = pump_kw - max(0.0 - tank_kwh, 0.0)
    # In a bound, the rating that is the best for the tank is the worst for the battery.
    tank_kwh += _pump_kw(min(passed_kw, converters.rectifier_kw) - need_kw, tank_kwh, constants)
    return Balance(need_kw + pump_kw, dc_kw, pump_kw + load_kw, pump_kw, optional_kw, tank_kwh)


@inlined
def _pump_kw(spare_kw: Lanes, tank_kwh: Lanes, constants: Constants) -> Lanes:
    wanted_kw = min(min(spare_kw, constants.pump_kw), constants.tank_kwh - tank_kwh)
    return max(wanted_kw, max(0.0 - tank_kwh, 0.0))  # an empty tank cannot wait


@inlined
def dc_surplus_kw(
    need_kw: Lanes, dc_kw: Lanes, converters: Converters, constants: Constants
) -> Lanes:
    """What the battery is offered; negative if it is asked. Only the net flow crosses."""
    efficiency, wanted_kw = constants.converter_efficiency, max(need_kw, 0.0)
    rectified_kw = min((wanted_kw - need_kw) * efficiency, converters.rectifier_kw)
    return dc_kw + rectified_kw - min(wanted_kw, converters.inverter_kw) * (1.0 / efficiency)


@inlined
def unhelped_surplus_kw(
    tables: Tables, left: Balance, converters: Converters, constants: Constants
) -> Lanes:
    """`dc_surplus_kw` with nothing from the engines. A plain system then rectifies nothing."""
    if tables.is_plain:
        inverted_kw = min(left.need_kw, converters.inverter_kw)
        return left.dc_kw - inverted_kw * (1.0 / constants.converter_efficiency)
    return dc_surplus_kw(left.need_kw, left.dc_kw, converters, constants)


@inlined
def help_for_kw(
    surplus_kw: Lanes, left: Balance, converters: Converters, constants: Constants
) -> Lanes:
    """What the engines must give to offer the battery that surplus, or as near as can be."""
    efficiency, lacking_kw = constants.converter_efficiency, surplus_kw - left.dc_kw
    rectified_kw = min(max(lacking_kw, 0.0), converters.rectifier_kw)
    inverted_kw = min(max(0.0 - lacking_kw, 0.0) * efficiency, converters.inverter_kw)
    return left.need_kw + rectified_kw * (1.0 / efficiency) - inverted_kw


@inlined
def surplus_to_reach_kw(
    level_kwh: Lanes, held_kwh: Lanes, bank: Bank, charging: float, constants: Constants
) -> Lanes:
    """It leaves the battery as near that level as it can get; below it, only if `charging` is 1."""
    gain_kwh = level_kwh - max(held_kwh, 0.0)
    stored_kwh = min(max(gain_kwh, 0.0), bank.most_stored_kwh) * charging
    drawn_kw = drawable_kw(0.0 - gain_kwh, bank, constants)
    return stored_kwh * (1.0 / constants.storing_efficiency) - drawn_kw


@inlined
def spare_kw(left: Balance, taken_kw: Lanes, converters: Converters, constants: Constants) -> Lanes:
    """What the sources have left on the AC bus once the battery has taken `taken_kw`."""
    return 0.0 - help_for_kw(taken_kw, left, converters, constants)


@inlined
def held_after_leak_kwh(charge_kwh: Lanes, bank: Bank, constants: Constants) -> Lanes:
    return charge_kwh * constants.kept_per_hour - bank.leak_kwh


@inlined
def room_kwh(held_kwh: Lanes, bank: Bank) -> Lanes:
    return min(bank.usable_kwh - held_kwh, bank.most_stored_kwh)


@inlined
def drawable_kw(held_kwh: Lanes, bank: Bank, constants: Constants) -> Lanes:
    return min(max(held_kwh, 0.0) * constants.discharge_efficiency, bank.most_drawn_kw)


@inlined
def exchange(
    held_kwh: Lanes, surplus_kw: Lanes, bank: Bank, constants: Constants
) -> tuple[Lanes, Lanes]:
    """What the battery stores, and what it gives at its terminals."""
    offered_kw = max(surplus_kw, 0.0)
    stored_kwh = min(offered_kw * constants.storing_efficiency, room_kwh(held_kwh, bank))
    return stored_kwh, min(offered_kw - surplus_kw, drawable_kw(held_kwh, bank, constants))


@inlined
def shortfall_kw(
    held_kwh: Lanes, left: Balance, bank: Bank, inverter_kw: Lanes, constants: Constants
) -> Lanes:
    """What the AC bus lacks once the DC bus has given all that it can; negative if it has spare."""
    dc_kw = left.dc_kw + drawable_kw(held_kwh, bank, constants)
    return left.need_kw - min(dc_kw * constants.converter_efficiency, inverter_kw)


@inlined
def charge_after_kwh(
    held_kwh: Lanes, stored_kwh: Lanes, drawn_kw: Lanes, constants: Constants
) -> Lanes:
    return held_kwh + stored_kwh - drawn_kw * (1.0 / constants.discharge_efficiency)
