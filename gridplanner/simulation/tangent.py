"""A plane that lies under what every design lacks, and touches that near a given design.

Each hour's energy gets a worth on the AC bus, on the DC bus and in the battery: how much shortfall
one more kWh there would save. Weighting the hourly balances with these worths and adding them up
gives a bound that is linear in the unit counts. docs/internals/proof.md has the argument.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gridplanner.kernels.arguments import (
    FloatRow,
    FloatTable,
    IntRow,
)
from gridplanner.kernels.marks import kernel
from gridplanner.plant.roles import UNLIMITED
from gridplanner.project.year import FloatArray
from gridplanner.simulation.system import BATTERIES, CONVERTERS, Constants, System

_CHARGING, _DRAWING = 0, 3
_BY_ENERGY, _BY_POWER = 1, 2


@dataclass(frozen=True)
class Plane:
    """In every design, whatever its dispatch, the energy that is unserved or comes from engines is
    at least `intercept_kwh - saving_kwh @ design`.

    An engine saves nothing in that sum. Running flat out, each kW of one could take at most
    `worth_h` kWh off the plane.
    """

    intercept_kwh: float
    saving_kwh: FloatArray
    ac_worth: FloatArray  # of a kWh on the AC bus, in each hour

    @property
    def worth_h(self) -> float:
        return float(self.ac_worth.sum())


def tangent_plane(
    system: System,
    design: FloatArray,
    engines_flat_out: bool | NDArray[np.bool_] = False,
    most_dark_h: float = math.inf,
) -> Plane:
    """The plane at `design`, whose counts may be fractional.

    It holds for designs that serve nothing at all in at most `most_dark_h` hours. Only in such an
    hour can the converter go without its standby power.
    """
    terms = _Terms(system, design, engines_flat_out)
    saving_kwh = terms.saving_kwh.sum(axis=1)
    if not terms.is_cyclic:
        constants = system.constants
        start_kwh = constants.usable_kwh if system.warm_up_hours else constants.start_kwh
        saving_kwh[BATTERIES] += start_kwh * terms.kept[0]
    standby_h = max(terms.ac.sum() - most_dark_h, 0.0)
    saving_kwh[CONVERTERS] -= system.constants.standby_kw * standby_h
    return Plane(float((terms.ac * system.load_kw).sum()), saving_kwh, terms.ac)


def planes_to_the_end(system: System, design: FloatArray, every_h: int) -> FloatArray:
    """For the rest of the year from every so many hours: a row of the intercept and the savings.

    The system has engines. The battery is taken to be full at each of those hours.
    """
    terms, firsts = _Terms(system, design, False), np.arange(0, len(system.load_kw), every_h)
    pieces = np.add.reduceat(
        np.vstack([terms.ac * system.load_kw, terms.saving_kwh]), firsts, axis=1
    )
    planes = pieces[:, ::-1].cumsum(axis=1)[:, ::-1].T
    planes[:, BATTERIES] += system.constants.usable_kwh * terms.kept[firsts]
    return np.asarray(planes)


class _Terms:
    """The worths at a design, and what a unit of each column saves in each hour by them."""

    def __init__(
        self, system: System, design: FloatArray, engines_flat_out: bool | NDArray[np.bool_]
    ) -> None:
        constants, units = system.constants, design[system.source_columns]
        ratings_kw = design[system.engine_columns] * system.tables.engines[:, 0] * engines_flat_out
        need_kw = system.load_kw + design[CONVERTERS] * constants.standby_kw
        need_kw -= np.einsum("s,sh->h", units * system.on_ac_bus, system.unit_output_kw)
        need_kw -= np.einsum("e,eh->h", ratings_kw, system.available)
        dc_kw = np.einsum("s,sh->h", units * ~system.on_ac_bus, system.unit_output_kw)

        # Engines can leave more charge at the year's start than at its end; nothing else can.
        self.is_cyclic = system.warm_up_hours > 0 and not system.engines
        limited_by, worth = np.empty(len(need_kw), np.int64), np.empty((3, len(need_kw)))
        batteries, rated_kw = design[BATTERIES], design[CONVERTERS] * constants.converter_kw
        fill_in_worths(
            need_kw, dc_kw, constants, batteries, rated_kw, self.is_cyclic, limited_by, worth
        )
        self.ac, dc, battery = worth
        self.kept = battery * constants.kept_per_hour

        self.saving_kwh = saving_kwh = np.zeros((len(design), len(need_kw)))
        for at, is_on_ac_bus in enumerate(system.on_ac_bus):
            saving_kwh[at] = system.unit_output_kw[at] * (self.ac if is_on_ac_bus else dc)
        next_hour = np.append(self.kept[1:], self.kept[0] * self.is_cyclic)
        saving_kwh[BATTERIES] = constants.usable_kwh * np.maximum(next_hour - battery, 0)
        if constants.most_stored_kwh < UNLIMITED:
            gain = np.maximum(battery - dc / constants.storing_efficiency, 0)
            saving_kwh[BATTERIES] += constants.most_stored_kwh * gain
        if constants.most_drawn_kw < UNLIMITED:
            gain = np.maximum(dc - battery / constants.discharge_efficiency, 0)
            saving_kwh[BATTERIES] += constants.most_drawn_kw * gain
        lost = 1 / constants.converter_efficiency
        gain = np.maximum(np.maximum(self.ac - dc * lost, dc - self.ac * lost), 0)
        saving_kwh[CONVERTERS] = constants.converter_kw * gain


@kernel
def fill_in_worths(
    need_kw: FloatRow,
    dc_kw: FloatRow,
    constants: Constants,
    battery_units: float,
    converter_kw: float,
    is_cyclic: bool,
    limited_by: IntRow,
    worth: FloatTable,
) -> None:
    """Fill in the rows AC, DC and battery.

    A plain dispatch notes what limits the battery in each hour, and the worths follow from the last
    hour back to the first. How well it is done sets only how tight the plane is, not its truth.
    """
    hours, efficiency = len(need_kw), constants.converter_efficiency
    usable_kwh = battery_units * constants.usable_kwh
    charge_kwh = battery_units * constants.start_kwh
    if constants.warm_up_hours and not is_cyclic:
        charge_kwh = usable_kwh
    for step in range(-constants.warm_up_hours * is_cyclic, hours):
        need = need_kw[step]
        rectifier_kw = min(max(-need, 0.0) * efficiency, converter_kw)
        inverter_kw = min(max(need, 0.0), converter_kw)
        net_kw = dc_kw[step] + rectifier_kw - inverter_kw / efficiency
        charge_kwh *= constants.kept_per_hour
        if net_kw >= 0:
            wanted_kwh, most_kwh = net_kw * constants.storing_efficiency, constants.most_stored_kwh
            limit, left_kwh = _CHARGING, usable_kwh - charge_kwh
        else:
            wanted_kwh = -net_kw / constants.discharge_efficiency
            most_kwh = constants.most_drawn_kw / constants.discharge_efficiency
            limit, left_kwh = _DRAWING, charge_kwh
        most_kwh *= battery_units
        moved_kwh = min(wanted_kwh, left_kwh, most_kwh)
        charge_kwh += moved_kwh if net_kw >= 0 else -moved_kwh
        if moved_kwh < wanted_kwh:
            limit += _BY_POWER if most_kwh < left_kwh else _BY_ENERGY
        limited_by[step] = limit

    battery = 0.0
    for _ in range(2 if is_cyclic else 1):  # the second pass carries January's worth into December
        for hour in range(hours - 1, -1, -1):
            battery *= constants.kept_per_hour
            limit = limited_by[hour]
            if limit == _CHARGING + _BY_ENERGY:
                battery = 0.0
            elif limit == _DRAWING + _BY_ENERGY:
                battery = efficiency * constants.discharge_efficiency
            if limit == _CHARGING + _BY_POWER:
                dc = 0.0
            elif limit == _DRAWING + _BY_POWER:
                dc = efficiency
            elif limit < _DRAWING:
                dc = battery * constants.storing_efficiency
            else:
                dc = battery / constants.discharge_efficiency
            if need_kw[hour] > converter_kw:
                ac = 1.0
            elif need_kw[hour] > 0:
                ac = min(dc / efficiency, 1.0)
            elif -need_kw[hour] * efficiency < converter_kw:
                ac = dc * efficiency
            else:
                ac = 0.0
            worth[0, hour], worth[1, hour], worth[2, hour] = ac, dc, battery
