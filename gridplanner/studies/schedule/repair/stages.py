"""The stages of the repair, in their order."""

from typing import NamedTuple

import numpy as np

from gridplanner.kernels.arguments import (
    FloatRow,
    FloatTable,
    FloatTables,
)
from gridplanner.kernels.marks import kernel
from gridplanner.project.year import FloatArray
from gridplanner.studies.schedule.repair.arrays import BATTERY, LOW, MIN, RAMP, SHORT, Data, Flows
from gridplanner.studies.schedule.repair.balance import add_up
from gridplanner.studies.schedule.repair.commitment import commit
from gridplanner.studies.schedule.repair.dispatching import dispatch, steer_battery
from gridplanner.studies.schedule.repair.flexible_loads import (
    BORROWED,
    FORCED,
    SPARE,
    WISHED,
    sweep,
    wish,
)
from gridplanner.studies.schedule.repair.shedding import shed


class _Room(NamedTuple):
    """To work in, since a kernel cannot allocate."""

    most_kw: FloatTable
    floor_kw: FloatTable
    wished_kw: FloatTable
    work: FloatTable
    ac_kw: FloatRow
    load_kw: FloatRow
    needed_kwh: FloatRow


def make_schedules(data: Data, genes: FloatArray, flows: Flows, lacking_kwh: FloatArray) -> None:
    """`flows` must begin as zeros."""
    loads, count, steps = len(data.loads), len(data.engines), len(data.firm_kw)
    tables = (np.empty((rows, steps)) for rows in (count, count, loads, 3))
    rows = (np.empty(length) for length in (steps, steps, steps + 1))
    _make_schedules(data, genes, flows, lacking_kwh, _Room(*tables, *rows))


@kernel
def _make_schedules(
    data: Data, genes: FloatTables, flows: Flows, lacking_kwh: FloatRow, room: _Room
) -> None:
    loads, count, steps = len(data.loads), len(data.engines), len(data.firm_kw)
    most_kw, floor_kw, wished_kw, work, ac_kw, load_kw, needed_kwh = room
    for each in range(len(genes)):
        own, on, others_kw = genes[each], flows.is_on[each], flows.others_kw[each]
        flexible_kw = flows.flexible_kw[each]
        wish(data, own[1 : 1 + loads], wished_kw)
        add_up(data.firm_kw, wished_kw, load_kw)
        commit(data, own[1 + loads : 1 + loads + count], load_kw, on, most_kw, ac_kw)

        for load in range(loads):
            for step in range(steps):
                flexible_kw[load, step] = data.loads[load, LOW, step]
        add_up(data.firm_kw, flexible_kw, load_kw)
        for way in (WISHED, SPARE, BORROWED, FORCED):
            for load in range(loads):
                sweep(
                    data,
                    way,
                    load,
                    wished_kw[load],
                    ac_kw,
                    load_kw,
                    flexible_kw[load],
                    needed_kwh,
                    work,
                )
        lacking_kwh[each] = shed(
            data, ac_kw, load_kw, flexible_kw, flows.shed_kw[each], others_kw[SHORT]
        )
        steer_battery(data, own[0], on, ac_kw, load_kw, needed_kwh, others_kw[BATTERY])

        # Once without the ramps, to see how early each engine must begin to climb; then with.
        power_kw, source_kw = flows.engine_kw[each], flows.source_kw[each]
        for keeps_ramps in (False, True):
            for engine in range(count):
                limits, climb_kw = data.engines[engine], 0.0
                for step in range(steps - 1, -1, -1):
                    floor_kw[engine, step] = on[engine, step] * max(limits[MIN], climb_kw)
                    if keeps_ramps:
                        climb_kw = max(climb_kw, power_kw[engine, step]) - limits[RAMP]
            for step in range(steps):
                dispatch(
                    data,
                    step,
                    keeps_ramps,
                    load_kw[step],
                    own[1 + loads + count :],
                    on,
                    floor_kw,
                    most_kw,
                    power_kw,
                    source_kw,
                    others_kw,
                )
