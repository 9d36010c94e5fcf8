"""What is taken off a load that cannot be served."""

from gridplanner.kernels.marks import helper
from gridplanner.project.year import FloatArray
from gridplanner.studies.schedule.repair.arrays import NOISE, Data
from gridplanner.studies.schedule.repair.balance import battery_gain_kwh, flat_out


@helper
def shed(
    data: Data,
    ac_kw: FloatArray,
    load_kw: FloatArray,
    flexible_kw: FloatArray,
    shed_kw: FloatArray,
    short_kw: FloatArray,
) -> float:
    """Take off the load what cannot be served flat out. Returns the energy that may not be shed."""
    battery, steps, lacking_kwh, owed_kw = data.battery, len(load_kw), 0.0, 0.0
    for attempt in range(12):
        held_kwh = battery.start_kwh
        for step in range(steps):
            held_kwh *= battery.kept_per_step
            power_kw, lacking_kw = flat_out(data, step, held_kwh, ac_kw[step], load_kw[step])
            held_kwh += battery_gain_kwh(data, power_kw)
            short_kw[step] += _shed_step(data, step, lacking_kw, load_kw, flexible_kw, shed_kw)
        lacking_kwh = max(battery.end_kwh - held_kwh, 0.0)
        if (
            attempt == 11
            or not len(data.shed_order)
            or (lacking_kwh <= NOISE and not short_kw.any())
        ):
            break
        # Shed earlier too, and ever more of it, so that the battery holds enough later on.
        owed_kw = 0.0
        for step in range(steps - 1, -1, -1):
            missed_kw = short_kw[step] + (step == steps - 1) * lacking_kwh / data.step_h
            owed_kw += missed_kw * 1.3 * 2**attempt
            short_kw[step] = 0.0
            owed_kw = _shed_step(data, step, owed_kw, load_kw, flexible_kw, shed_kw)
    for step in range(steps):
        load_kw[step] -= short_kw[step]
        lacking_kwh += short_kw[step] * data.step_h
    return lacking_kwh


@helper
def _shed_step(
    data: Data,
    step: int,
    lacking_kw: float,
    load_kw: FloatArray,
    flexible_kw: FloatArray,
    shed_kw: FloatArray,
) -> float:
    """The cheapest priority first. Returns what is still lacking."""
    firm_kw = data.firm_kw[step]
    for load in range(len(flexible_kw)):
        firm_kw += data.is_shift[load] * flexible_kw[load, step]
    for priority in data.shed_order:
        more_kw = max(
            min(lacking_kw, data.shed_shares[priority, step] * firm_kw - shed_kw[priority, step]),
            0.0,
        )
        shed_kw[priority, step] += more_kw
        load_kw[step] -= more_kw
        lacking_kw -= more_kw
    return lacking_kw if lacking_kw > NOISE else 0.0
