"""When each engine runs."""

from gridplanner.kernels.marks import helper
from gridplanner.project.year import FloatArray
from gridplanner.studies.schedule.repair.arrays import (
    AC,
    DOWN,
    IS_RUNNING,
    MAX,
    NOISE,
    RAMP,
    START,
    UP,
    Data,
)
from gridplanner.studies.schedule.repair.balance import add_up, battery_gain_kwh, flat_out

_ON_ABOVE = 0.8  # most genes leave an engine off, because the repair can only switch on


@helper
def commit(
    data: Data,
    genes: FloatArray,
    load_kw: FloatArray,
    on: FloatArray,
    most_kw: FloatArray,
    ac_kw: FloatArray,
) -> None:
    """Which engines run: those that the genes ask for, and more until the load can be met."""
    engines, steps, battery = data.engines, len(load_kw), data.battery
    for engine in range(len(engines)):
        for step in range(steps):
            on[engine, step] = genes[engine, step] > _ON_ABOVE and _may_run(data, on, engine, step)
    is_changed = True
    while is_changed:
        for engine in range(len(engines)):
            _keep_least_times(engines[engine], on[engine], most_kw[engine])
        add_up(data.sources_kw[AC], most_kw, ac_kw)
        is_changed, held_kwh = False, battery.start_kwh
        for step in range(steps):
            held_kwh *= battery.kept_per_step
            power_kw, lacking_kw = flat_out(data, step, held_kwh, ac_kw[step], load_kw[step])
            held_kwh += battery_gain_kwh(data, power_kw)
            if step == steps - 1:
                lacking_kw += max(battery.end_kwh - held_kwh, 0.0) / data.step_h
            # Switch on the most eager engine, now or else as late before now as there is one.
            earlier = step
            while lacking_kw > NOISE and earlier >= 0:
                eager = -1
                for engine in range(len(engines)):
                    if on[engine, earlier] or not _may_run(data, on, engine, earlier):
                        continue
                    if eager < 0 or genes[engine, earlier] > genes[eager, earlier]:
                        eager = engine
                if eager < 0:
                    earlier -= 1
                else:
                    on[eager, earlier], is_changed = 1.0, True
                    lacking_kw -= engines[eager, MAX]
            if lacking_kw < 0:
                spare_kw = min(-lacking_kw * data.converter_efficiency, battery.max_charge_kw)
                held_kwh = min(held_kwh + battery_gain_kwh(data, spare_kw), battery.usable_kwh)


@helper
def _may_run(data: Data, on: FloatArray, engine: int, step: int) -> bool:
    """It starts only if it can run for its least time before its quiet hours."""
    was_on = on[engine, step - 1] if step else data.engines[engine, IS_RUNNING]
    return bool(data.open_steps[engine, step] >= (1.0 if was_on else data.engines[engine, UP]))


@helper
def _keep_least_times(engine: FloatArray, on: FloatArray, most_kw: FloatArray) -> None:
    """Lengthen short runs and fill short rests, and work out the most that it can give."""
    steps, was_on = len(on), engine[IS_RUNNING] > 0
    started, stopped = -(10**6), -(10**6)
    for step in range(steps):
        if was_on and not on[step] and step - started < engine[UP]:
            on[step] = 1.0
        if on[step] and not was_on:
            if step - stopped < engine[DOWN]:
                for rest in range(stopped, step):
                    on[rest] = 1.0
            else:
                started = step
        elif was_on and not on[step]:
            stopped = step
        was_on = on[step] > 0
    for step in range(steps):
        most_kw[step] = on[step] * engine[MAX]
        if step and on[step]:
            reach_kw = most_kw[step - 1] + engine[RAMP] if on[step - 1] else engine[START]
            most_kw[step] = min(most_kw[step], reach_kw)
    for step in range(steps - 2, -1, -1):
        reach_kw = most_kw[step + 1] + engine[RAMP] if on[step + 1] else engine[START]
        most_kw[step] = min(most_kw[step], reach_kw)
