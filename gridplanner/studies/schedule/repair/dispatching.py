"""The power of the battery, the engines and the sources, once the load is settled."""

from gridplanner.kernels.marks import helper
from gridplanner.project.year import FloatArray
from gridplanner.studies.schedule.repair.arrays import (
    AC_DUMP,
    BATTERY,
    DC_DUMP,
    FREE_AC,
    FREE_DC,
    INVERTER,
    MAX,
    MIN,
    RAMP,
    RECTIFIER,
    Data,
)
from gridplanner.studies.schedule.repair.balance import (
    battery_gain_kwh,
    battery_power_kw,
    dc_surplus_kw,
    find_needs,
    flat_out,
)


@helper
def steer_battery(
    data: Data,
    genes: FloatArray,
    on: FloatArray,
    ac_kw: FloatArray,
    load_kw: FloatArray,
    needed_kwh: FloatArray,
    battery_kw: FloatArray,
) -> None:
    """As its genes have it, but it takes what would be wasted, and keeps what will be needed."""
    battery, sources_kw, held_kwh = data.battery, data.sources_kw, data.battery.start_kwh
    find_needs(data, ac_kw, load_kw, needed_kwh)
    peak_kw = load_kw[0]
    for step in range(1, len(load_kw)):
        peak_kw = max(peak_kw, load_kw[step])
    scale_kw = min(max(battery.max_charge_kw, battery.max_discharge_kw), peak_kw)
    for step in range(len(load_kw)):
        held_kwh *= battery.kept_per_step
        free_kw = sources_kw[FREE_AC, step]
        for engine in range(len(data.engines)):
            free_kw += on[engine, step] * data.engines[engine, MIN]
        lean = 2 * genes[step] - 1
        power_kw = max(
            max(scale_kw * lean * lean * lean, -battery.max_discharge_kw),
            max(
                dc_surplus_kw(data, free_kw - load_kw[step], sources_kw[FREE_DC, step]),
                battery_power_kw(data, needed_kwh[step + 1] - held_kwh),
            ),
        )
        battery_kw[step] = min(
            power_kw, flat_out(data, step, held_kwh, ac_kw[step], load_kw[step])[0]
        )
        held_kwh += battery_gain_kwh(data, battery_kw[step])


@helper
def dispatch(
    data: Data,
    step: int,
    keeps_ramps: bool,
    load_kw: float,
    ceilings: FloatArray,
    on: FloatArray,
    floor_kw: FloatArray,
    most_kw: FloatArray,
    power_kw: FloatArray,
    source_kw: FloatArray,
    others_kw: FloatArray,
) -> None:
    """Meet the load and the battery's power in merit order."""
    engines, owners, tops_kw = data.engines, data.merit_owners[step], data.merit_tops_kw[step]
    count, need_kw, dc_need_kw = len(engines), load_kw, others_kw[BATTERY, step]
    for engine in range(count):
        power_kw[engine, step] = floor_kw[engine, step]
        if keeps_ramps and step and on[engine, step] and on[engine, step - 1]:
            before_kw, ramp_kw = power_kw[engine, step - 1], engines[engine, RAMP]
            power_kw[engine, step] = max(floor_kw[engine, step], before_kw - ramp_kw)
            most_kw[engine, step] = min(most_kw[engine, step], before_kw + ramp_kw)
        need_kw -= power_kw[engine, step]
    for source in range(len(data.on_dc)):
        source_kw[source, step] = 0.0
    for piece in range(len(owners)):
        source = owners[piece] - count
        if source >= 0 and data.on_dc[source]:
            more_kw = max(min(tops_kw[piece] - source_kw[source, step], dc_need_kw), 0.0)
            source_kw[source, step] += more_kw
            dc_need_kw -= more_kw
    rectifier_kw = max(dc_need_kw, 0.0)
    inverter_kw = min(max(-dc_need_kw, 0.0) * data.converter_efficiency, data.converter_kw)
    others_kw[DC_DUMP, step] = max(-dc_need_kw - inverter_kw / data.converter_efficiency, 0.0)
    need_kw += rectifier_kw / data.converter_efficiency - inverter_kw

    for keeps_ceilings in (True, False):
        for piece in range(len(owners)):
            if need_kw <= 0:
                break
            owner, source = owners[piece], owners[piece] - count
            if source < 0:
                top_kw = min(tops_kw[piece], most_kw[owner, step])
                if keeps_ceilings:
                    top_kw = min(top_kw, ceilings[owner, step] * engines[owner, MAX])
                more_kw = max(min(top_kw - power_kw[owner, step], need_kw), 0.0)
                power_kw[owner, step] += more_kw
            elif data.on_dc[source]:
                more_kw = (tops_kw[piece] - source_kw[source, step]) * data.converter_efficiency
                more_kw = max(min(min(more_kw, need_kw), data.converter_kw - inverter_kw), 0.0)
                source_kw[source, step] += more_kw / data.converter_efficiency
                inverter_kw += more_kw
            else:
                more_kw = max(min(tops_kw[piece] - source_kw[source, step], need_kw), 0.0)
                source_kw[source, step] += more_kw
            need_kw -= more_kw
    others_kw[INVERTER, step], others_kw[RECTIFIER, step] = inverter_kw, rectifier_kw
    others_kw[AC_DUMP, step] = max(-need_kw, 0.0)
