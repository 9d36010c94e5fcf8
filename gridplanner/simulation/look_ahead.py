"""What the battery must keep for the hours ahead, so that the engines suffice in all of them.

Going back from the window's end, `keep = clip(keep + draw, 0, usable)`. Any run of such steps is
again one step `clip(x + shift, low, high)`. So the year is cut into blocks as long as the window,
and each window is the end of one block followed by the start of the next. The time that this takes
does not depend on the window's length.
"""

from gridplanner.kernels.lanes import Lanes, load, spread, store
from gridplanner.kernels.marks import inlined
from gridplanner.project.year import FloatArray
from gridplanner.simulation import step
from gridplanner.simulation.step import SCHEDULED, TRUSTED, Bank, Converters
from gridplanner.simulation.system import Constants, Tables

ROWS_PER_HOUR = 2  # of the table that `fill_in_keep` needs


@inlined
def fill_in_keep(
    tables: Tables,
    constants: Constants,
    designs: FloatArray,
    bank: Bank,
    converters: Converters,
    keep: FloatArray,
) -> None:
    """The table's first rows become what to have as each hour ends. The year repeats."""
    hours, window = len(tables.hours), constants.look_ahead_h
    full_kwh, none = bank.usable_kwh, spread(0.0)
    has_generator = spread(0.0)
    for engine in range(constants.grids, len(tables.engines)):
        has_generator = max(has_generator, step.rated_kw(tables, designs, engine) > 0.0)
    for hour in range(hours):
        store(keep, hours + hour, _draw_kwh(tables, constants, designs, bank, converters, hour))
    for first in range(0, hours, window):
        count, after = min(window, hours - first), first + window
        # What each window needs on entering the next block.
        shift, low, high = none, none, full_kwh
        for ahead in range(count):
            shift_more = load(keep, hours + (after + ahead) % hours)
            low, high = _clip(shift, low, high), _clip(full_kwh + shift, low, high)
            shift += shift_more
            store(keep, first + ahead, _clip(shift, low, high))
        shift, low, high = none, none, full_kwh
        for hour in range(after - 1, first - 1, -1):
            if hour < hours:
                store(keep, hour, has_generator * _clip(load(keep, hour) + shift, low, high))
            draw_kwh = load(keep, hours + hour % hours)
            shift += draw_kwh
            low, high = (
                _clip(low + draw_kwh, none, full_kwh),
                _clip(high + draw_kwh, none, full_kwh),
            )


@inlined
def _clip(value: Lanes, low: Lanes, high: Lanes) -> Lanes:
    return min(max(value, low), high)


@inlined
def _draw_kwh(
    tables: Tables,
    constants: Constants,
    designs: FloatArray,
    bank: Bank,
    converters: Converters,
    hour: int,
) -> Lanes:
    """What the battery would lose with the engines flat out, and only the trusted sun and wind."""
    load_kw, draw_kw = step.load_and_draw_kw(tables, hour)
    need_kw, dc_kw = converters.standby_kw + (load_kw + draw_kw), spread(0.0)
    for source in range(tables.sources):
        trusted_kw = (
            step.output_kw(tables, designs, source, hour) * tables.source_shares[source, TRUSTED]
        )
        if source < constants.dc_sources:
            dc_kw += trusted_kw
        else:
            need_kw -= trusted_kw
    if constants.grids:
        grid_kw = step.rated_kw(tables, designs, 0) * tables.engine_hours[hour, SCHEDULED]
        need_kw -= grid_kw if constants.recharging else min(grid_kw, max(need_kw, 0.0))
    for engine in range(constants.grids, len(tables.engines)):
        need_kw -= step.rated_kw(tables, designs, engine) * step.availability(tables, engine, hour)
    surplus_kw = step.dc_surplus_kw(need_kw, dc_kw, converters, constants)
    stored_kwh = min(max(surplus_kw, 0.0) * constants.storing_efficiency, bank.most_stored_kwh)
    drawn_kw = min(max(0.0 - surplus_kw, 0.0), bank.most_drawn_kw)
    return drawn_kw * (1.0 / constants.discharge_efficiency) - stored_kwh
