"""When the flexible loads take their energy."""

from gridplanner.kernels.marks import helper
from gridplanner.project.year import FloatArray
from gridplanner.studies.schedule.repair.arrays import DC, HIGH, LEAST, LOW, MOST, NOISE, Data
from gridplanner.studies.schedule.repair.balance import (
    battery_gain_kwh,
    battery_power_kw,
    find_needs,
    flat_out,
    most_load_kw,
)

WISHED, SPARE, BORROWED, FORCED = range(4)  # how a sweep may add to a flexible load


@helper
def wish(data: Data, genes: FloatArray, wished_kw: FloatArray) -> None:
    """Each flexible load as its genes have it, scaled to each stretch's energy."""
    for load in range(len(data.loads)):
        limits, first, so_far_kwh = data.loads[load], 0, 0.0
        for last in range(len(data.firm_kw)):
            if limits[MOST, last] - limits[LEAST, last] > NOISE and last < len(data.firm_kw) - 1:
                continue
            wanted_kw = (limits[LEAST, last] - so_far_kwh) / data.step_h
            span_kw = drawn_kw = 0.0
            for step in range(first, last + 1):
                wanted_kw -= limits[LOW, step]
                span_kw += limits[HIGH, step] - limits[LOW, step]
                drawn_kw += genes[load, step] * (limits[HIGH, step] - limits[LOW, step])
            for step in range(first, last + 1):
                if drawn_kw >= wanted_kw:
                    share = genes[load, step] * wanted_kw / max(drawn_kw, NOISE)
                else:
                    unwanted_kw = (1 - genes[load, step]) * (span_kw - wanted_kw)
                    share = 1 - unwanted_kw / max(span_kw - drawn_kw, NOISE)
                range_kw = limits[HIGH, step] - limits[LOW, step]
                wished_kw[load, step] = limits[LOW, step] + share * range_kw
            first, so_far_kwh = last + 1, limits[LEAST, last]


@helper
def sweep(
    data: Data,
    way: int,
    load: int,
    wished_kw: FloatArray,
    ac_kw: FloatArray,
    load_kw: FloatArray,
    power_kw: FloatArray,
    needed_kwh: FloatArray,
    work: FloatArray,
) -> None:
    """Raise one flexible load: to its wish; or toward its energy, on spare power, on the battery
    too, or at last whether it can be served or not."""
    limits, steps, battery = data.loads[load], len(load_kw), data.battery
    due_kwh, owed_kwh, allowed_kwh, so_far_kwh = work[0], work[1], work[2], 0.0
    for step in range(steps):
        so_far_kwh += power_kw[step] * data.step_h
        due_kwh[step] = owed_kwh[step] = limits[LEAST, step] - so_far_kwh
        allowed_kwh[step] = limits[MOST, step] - so_far_kwh
    for step in range(steps - 2, -1, -1):
        owed_kwh[step] = max(owed_kwh[step], owed_kwh[step + 1])
        allowed_kwh[step] = min(allowed_kwh[step], allowed_kwh[step + 1])
    if way != WISHED and owed_kwh[0] <= NOISE:
        return
    find_needs(data, ac_kw, load_kw, needed_kwh)
    added_kwh, held_kwh = 0.0, battery.start_kwh
    for step in range(steps):
        held_kwh *= battery.kept_per_step
        more_kw = min(
            limits[HIGH, step] - power_kw[step], (allowed_kwh[step] - added_kwh) / data.step_h
        )
        more_kw = min(
            more_kw,
            wished_kw[step] - power_kw[step]
            if way == WISHED
            else (owed_kwh[step] - added_kwh) / data.step_h,
        )
        if way != FORCED:
            least_kw = max(
                battery_power_kw(data, needed_kwh[step + 1] - held_kwh), -battery.max_discharge_kw
            )
            least_kw = min(max(least_kw, 0.0) if way == SPARE else least_kw, battery.max_charge_kw)
            ceiling_kw = most_load_kw(data, ac_kw[step], data.sources_kw[DC, step] - least_kw)
            more_kw = min(more_kw, ceiling_kw - load_kw[step])
        more_kw = max(more_kw, 0.0)
        power_kw[step] += more_kw
        load_kw[step] += more_kw
        # What is overdue cannot be made up later on: leave its room to a further sweep.
        added_kwh = max(added_kwh + more_kw * data.step_h, due_kwh[step])
        held_kwh += battery_gain_kwh(
            data, flat_out(data, step, held_kwh, ac_kw[step], load_kw[step])[0]
        )
