"""An hour of the lowest and of the highest charge that a box of designs can have."""

from typing import NamedTuple

from gridplanner.kernels.lanes import Lanes, spread
from gridplanner.kernels.marks import inlined
from gridplanner.project.year import FloatArray
from gridplanner.simulation import step
from gridplanner.simulation.step import Balance, Bank, Converters
from gridplanner.simulation.system import (
    BATTERIES,
    Constants,
    Tables,
)


class Side(NamedTuple):
    """The figures that make the charge the lowest, or the highest, in one hour."""

    left: Balance
    bank: Bank
    converters: Converters
    surplus_kw: Lanes  # with nothing from the engines
    has_grid: bool
    grid_kw: Lanes
    kept_kwh: Lanes


class Range(NamedTuple):
    least: Lanes
    most: Lanes


class Box(NamedTuple):
    """One block of boxes of designs."""

    tables: Tables
    constants: Constants
    lowest: FloatArray
    highest: FloatArray
    state: FloatArray
    sums: FloatArray


@inlined
def side_of(
    box: Box, corner: FloatArray, bank: Bank, converters: Converters, hour: int, tank_kwh: Lanes
) -> Side:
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
    return Side(left, bank, converters, surplus_kw, has_grid, grid_kw, kept_kwh)


@inlined
def side_shortfall_kw(held_kwh: Lanes, side: Side, limits: Side, constants: Constants) -> Lanes:
    """With the drawing limit and the inverter of `limits`."""
    inverter_kw = limits.converters.inverter_kw
    short_kw = step.shortfall_kw(held_kwh, side.left, limits.bank, inverter_kw, constants)
    return short_kw - side.grid_kw if side.has_grid else short_kw


@inlined
def helped_kw(side: Side, help_kw: Lanes, constants: Constants) -> Lanes:
    """The surplus once the engines give that much. They are one more source on the AC bus."""
    return step.dc_surplus_kw(
        side.left.need_kw - help_kw, side.left.dc_kw, side.converters, constants
    )


@inlined
def next_kwh(
    held_kwh: Lanes, side: Side, surplus_kw: Lanes, forced_kw: Lanes, constants: Constants
) -> Lanes:
    """`surplus_kw` is that with `forced_kw` from the generators."""
    if side.has_grid:  # it holds the charge at the kept level, as far as its limit allows
        aim_kw = step.surplus_to_reach_kw(
            side.kept_kwh, held_kwh, side.bank, constants.recharging, constants
        )
        surplus_kw = max(
            surplus_kw, min(aim_kw, helped_kw(side, forced_kw + side.grid_kw, constants))
        )
    stored_kwh, drawn_kw = step.exchange(held_kwh, surplus_kw, side.bank, constants)
    return step.charge_after_kwh(held_kwh, stored_kwh, drawn_kw, constants)


@inlined
def highest_next_kwh(
    held_kwh: Lanes,
    forced_kw: Lanes,
    reserve_kw: Lanes,
    low: Side,
    high: Side,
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
    is_unknown = may_be_power_limited(reserve_kw, low, high, constants)
    if high.has_grid:
        is_unknown = max(is_unknown, high.grid_kw > 0.0)
    helped_kwh = next_kwh(
        held_kwh, high, helped_kw(high, forced_kw, constants), forced_kw, constants
    )
    helped_kwh = min(helped_kwh, most_kwh + is_unknown * high.bank.usable_kwh)
    return max(next_kwh(held_kwh, high, high.surplus_kw, spread(0.0), constants), helped_kwh)


@inlined
def may_be_power_limited(reserve_kw: Lanes, low: Side, high: Side, constants: Constants) -> Lanes:
    dc_kw = low.left.dc_kw + high.bank.most_drawn_kw
    most_kw = min(dc_kw * constants.converter_efficiency, high.converters.inverter_kw)
    return low.left.need_kw + reserve_kw > most_kw
