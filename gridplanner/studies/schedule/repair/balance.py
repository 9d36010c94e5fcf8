"""The balance of the two buses and the battery, which every stage of the repair consults."""

import numpy as np

from gridplanner.kernels.marks import helper
from gridplanner.project.year import FloatArray
from gridplanner.studies.schedule.repair.arrays import DC, NOISE, Data


@helper
def add_up(base_kw: FloatArray, rows_kw: FloatArray, total_kw: FloatArray) -> None:
    for step in range(len(base_kw)):
        total_kw[step] = base_kw[step]
        for row in range(len(rows_kw)):
            total_kw[step] += rows_kw[row, step]


@helper
def dc_surplus_kw(data: Data, ac_surplus_kw: float, dc_kw: float) -> float:
    if ac_surplus_kw >= 0:
        return dc_kw + min(ac_surplus_kw * data.converter_efficiency, data.converter_kw)
    return dc_kw - min(-ac_surplus_kw, data.converter_kw) / data.converter_efficiency


@helper
def most_load_kw(data: Data, ac_kw: float, dc_kw: float) -> float:
    """With `dc_kw` to spare on the DC bus, or to be made up there if it is negative."""
    if dc_kw >= 0:
        return ac_kw + min(dc_kw * data.converter_efficiency, data.converter_kw)
    return (
        ac_kw + dc_kw / data.converter_efficiency
        if -dc_kw <= data.converter_kw + NOISE
        else -np.inf
    )


@helper
def battery_gain_kwh(data: Data, power_kw: float) -> float:
    battery = data.battery
    efficiency = battery.storing_efficiency if power_kw > 0 else 1 / battery.discharge_efficiency
    return power_kw * efficiency * data.step_h


@helper
def battery_power_kw(data: Data, gain_kwh: float) -> float:
    battery = data.battery
    efficiency = 1 / battery.storing_efficiency if gain_kwh > 0 else battery.discharge_efficiency
    return gain_kwh * efficiency / data.step_h


@helper
def flat_out(
    data: Data, step: int, held_kwh: float, ac_kw: float, load_kw: float
) -> tuple[float, float]:
    """Returns the battery's power, and what the load lacks. `held_kwh` is after self-discharge."""
    battery, dc_kw = data.battery, data.sources_kw[DC, step]
    least_kw = max(-battery.max_discharge_kw, battery_power_kw(data, -held_kwh))
    most_kw = min(battery.max_charge_kw, battery_power_kw(data, battery.usable_kwh - held_kwh))
    power_kw = max(min(dc_surplus_kw(data, ac_kw - load_kw, dc_kw), most_kw), least_kw)
    return power_kw, max(load_kw - most_load_kw(data, ac_kw, dc_kw - least_kw), 0.0)


@helper
def find_needs(data: Data, ac_kw: FloatArray, load_kw: FloatArray, needed_kwh: FloatArray) -> None:
    """The least charge before each step from which, flat out, the rest can be served."""
    battery = data.battery
    needed_kwh[-1] = battery.end_kwh
    for step in range(len(load_kw) - 1, -1, -1):
        needed_kwh[step + 1] = max(needed_kwh[step + 1], data.kept_kwh[step])
        surplus_kw = dc_surplus_kw(data, ac_kw[step] - load_kw[step], data.sources_kw[DC, step])
        power_kw = max(min(surplus_kw, battery.max_charge_kw), -battery.max_discharge_kw)
        before_kwh = (
            needed_kwh[step + 1] - battery_gain_kwh(data, power_kw)
        ) / battery.kept_per_step
        needed_kwh[step] = min(max(before_kwh, 0.0), battery.usable_kwh)
