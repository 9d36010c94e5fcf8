"""Schedules from a metaheuristic's genes, each from 0 to 1.

Every hour has a gene for the battery, one for each flexible load, and two for each engine:
whether it runs, and how much it gives before others are called on. `repair` makes a feasible
schedule of them where it can.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gridplanner.project.year import FloatArray
from gridplanner.studies.schedule.deliveries import split_deliveries
from gridplanner.studies.schedule.horizon import Schedule, ScheduledSource, ScheduleHorizon
from gridplanner.studies.schedule.repair import arrays
from gridplanner.studies.schedule.repair.stages import make_schedules

_PIECES = 16  # of each curve, in the merit order
_ROUNDING = 1e-7


class ScheduleDecoder:
    def __init__(self, horizon: ScheduleHorizon) -> None:
        self._horizon, self.evaluations = horizon, 0
        self._data = _as_arrays(horizon)
        self._hours = round(horizon.steps * horizon.step_h)
        # Which rows of the kernel's table of genes are searched: battery, loads, engines.
        self._rows = np.flatnonzero(
            [horizon.battery.usable_kwh > 0]
            + [True] * len(horizon.flexible_loads)
            + [not engine.must_run for engine in horizon.engines]
            + [True] * len(horizon.engines)
        )
        self.lower: FloatArray = np.zeros(max(len(self._rows) * self._hours, 1))
        self.upper: FloatArray = np.ones_like(self.lower)
        self.is_whole: NDArray[np.bool_] = np.zeros(len(self.lower), np.bool_)
        self._decode(self.lower[None, :])  # compiles, before any clock runs

    def evaluate(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        self.evaluations += len(points)
        horizon, (flows, _, export_kw, violation) = self._horizon, self._decode(points)
        on, power = flows.is_on, flows.engine_kw
        curves = np.array([engine.cost for engine in horizon.engines]).reshape(-1, 3)
        idle, slope, bend = curves.T[:, :, None]
        hourly = (idle * on + (slope + bend * power) * power).sum(axis=1)
        by_source_kw = flows.source_kw.swapaxes(0, 1)
        for source, power_kw in zip(horizon.sources, by_source_kw, strict=True):
            width_kw = np.maximum(source.high_kw - source.low_kw, 1e-100)
            lacking_kw = (power_kw - source.low_kw).clip(0, width_kw) ** 2 / (2 * width_kw)
            unused_kw = (source.low_kw + source.high_kw) / 2 - power_kw + lacking_kw
            hourly += source.direct_price * power_kw + source.over_price * lacking_kw
            hourly += source.under_price * unused_kw
        hourly += np.nan_to_num(horizon.shed_prices, posinf=0.0) @ flows.shed_kw
        hourly += horizon.battery.wear_price * np.maximum(-flows.others_kw[:, arrays.BATTERY], 0)
        dumped_kw = flows.others_kw[:, [arrays.AC_DUMP, arrays.DC_DUMP]].sum(axis=1)
        hourly += horizon.dump_price * dumped_kw - horizon.export_price * export_kw
        before = np.array([engine.is_running for engine in horizon.engines], float)[:, None]
        starts = (np.diff(on, prepend=np.broadcast_to(before, (*on.shape[:2], 1))) > 0).sum(axis=2)
        start_prices = np.array([engine.start_price for engine in horizon.engines])
        return horizon.step_h * hourly.sum(axis=1) + starts @ start_prices, violation

    def plan_of(self, point: FloatArray) -> Schedule:
        flows, delivered_l, export_kw, _ = self._decode(point[None, :])
        others = flows.others_kw[0]
        return Schedule(
            is_on=flows.is_on[0] > 0,
            engine_kw=flows.engine_kw[0],
            delivered_l=delivered_l[0],
            source_kw=flows.source_kw[0],
            flexible_kw=flows.flexible_kw[0],
            shed_kw=flows.shed_kw[0],
            charge_kw=np.maximum(others[arrays.BATTERY], 0),
            discharge_kw=np.maximum(-others[arrays.BATTERY], 0),
            inverter_kw=others[arrays.INVERTER],
            rectifier_kw=others[arrays.RECTIFIER],
            dumped_kw=others[[arrays.AC_DUMP, arrays.DC_DUMP]],
            short_kw=others[arrays.SHORT],
            export_kw=export_kw[0],
        )

    def _decode(
        self, points: FloatArray
    ) -> tuple[arrays.Flows, FloatArray, FloatArray, FloatArray]:
        """The flows, the deliveries, the export, and by how much each schedule breaks a rule."""
        horizon, count = self._horizon, len(points)
        engines, loads = len(horizon.engines), len(horizon.flexible_loads)
        hourly = len(self._rows) * self._hours
        genes = np.ones((count, 1 + loads + 2 * engines, self._hours))
        genes[:, self._rows] = points[:, :hourly].reshape(count, -1, self._hours)
        sources, priorities = len(horizon.sources), len(horizon.shed_prices)
        rows = (engines, engines, sources, loads, priorities, arrays.OTHERS)
        flows = arrays.Flows(*(np.zeros((count, each, horizon.steps)) for each in rows))
        lacking_kwh = np.zeros(count)
        genes = np.repeat(genes, horizon.steps // self._hours, axis=2)
        make_schedules(self._data, genes, flows, lacking_kwh)
        delivered_l, excess_l = split_deliveries(horizon, flows.is_on, flows.engine_kw)
        most_kwh = np.array([engine.most_kwh for engine in horizon.engines])
        given_kwh = horizon.step_h * flows.engine_kw.sum(axis=2)
        excess_kwh = np.maximum(given_kwh - most_kwh, 0).sum(axis=1)
        violation = lacking_kwh + excess_l + excess_kwh + self._against_rules(flows)
        export_kw = _export_surplus(horizon, flows)
        return flows, delivered_l, export_kw, np.where(violation > _ROUNDING, violation, 0.0)

    def _against_rules(self, flows: arrays.Flows) -> FloatArray:
        """Those that the repair does not always keep: steps out of turn, and kW for charging."""
        horizon, amount = self._horizon, np.zeros(len(flows.is_on))
        for at, engine in enumerate(horizon.engines):
            if engine.is_quiet is not None:
                over = flows.is_on[:, at] - ~engine.is_quiet
                amount += (abs(over) if engine.must_run else over.clip(0)).sum(axis=1)
        if horizon.grid and not horizon.grid.recharges:
            taken_kw = horizon.firm_kw + flows.flexible_kw.sum(axis=1)
            amount += (flows.source_kw[:, -1] - taken_kw).clip(0).sum(axis=1)
        return amount


def _free_kw(source: ScheduledSource) -> FloatArray:
    """What it gives at no cost."""
    sure_kw = source.low_kw if source.over_price else source.high_kw
    return np.asarray(sure_kw * (source.direct_price <= source.under_price))


def _export_surplus(horizon: ScheduleHorizon, flows: arrays.Flows) -> FloatArray:
    """Turn up the sources in `flows` by what the grid takes. Returns that power."""
    inverter_kw, export_kw = flows.others_kw[:, arrays.INVERTER], np.zeros_like(flows.shed_kw[:, 0])
    if not horizon.most_export_kw.any():
        return export_kw
    is_open = flows.source_kw[:, -1] == 0
    for at, source in enumerate(horizon.sources[:-1]):
        efficiency = horizon.converter_efficiency if source.on_dc_bus else 1.0
        more_kw = (_free_kw(source) - flows.source_kw[:, at]) * efficiency
        more_kw = np.minimum(more_kw, horizon.most_export_kw - export_kw).clip(0) * is_open
        if source.on_dc_bus:
            more_kw = np.minimum(more_kw, horizon.converter_kw - inverter_kw).clip(0)
            more_kw *= flows.others_kw[:, arrays.RECTIFIER] == 0
            inverter_kw += more_kw
        flows.source_kw[:, at] += more_kw / efficiency
        export_kw += more_kw
    return export_kw


def _as_arrays(horizon: ScheduleHorizon) -> arrays.Data:
    battery, sources, loads = horizon.battery, horizon.sources, horizon.flexible_loads
    engines = [
        (m.min_kw, m.max_kw, m.ramp_kw, m.start_kw, m.is_running, m.up_steps, m.down_steps)
        for m in horizon.engines
    ]
    on_dc = np.array([source.on_dc_bus for source in sources], np.bool_)
    high_kw = horizon.stacked([source.high_kw for source in sources])
    free_kw = horizon.stacked([_free_kw(source) for source in sources])
    steps = np.arange(horizon.steps)
    quiet_steps = np.where(horizon.may_run > 0, np.inf, steps)
    next_quiet = np.minimum.accumulate(quiet_steps[:, ::-1], axis=1)[:, ::-1]
    limits = np.array([[f.low_kw, f.high_kw, f.least_kwh, f.most_kwh] for f in loads])
    by_price = np.argsort(horizon.shed_prices, kind="stable")
    owners, tops_kw = _merit_order(horizon)
    return arrays.Data(
        step_h=float(horizon.step_h),
        converter_kw=float(horizon.converter_kw),
        converter_efficiency=float(horizon.converter_efficiency),
        battery=arrays.BatteryLimits(
            *(float(getattr(battery, name)) for name in arrays.BatteryLimits._fields)
        ),
        kept_kwh=np.array(horizon.kept_kwh, np.float64),
        firm_kw=np.array(horizon.firm_kw, np.float64),
        sources_kw=np.array(
            [each[bus].sum(axis=0) for each in (high_kw, free_kw) for bus in (~on_dc, on_dc)]
        ),
        on_dc=on_dc,
        engines=np.array(engines, np.float64).reshape(-1, 7),
        open_steps=next_quiet - steps,
        loads=limits.reshape(-1, 4, horizon.steps),
        is_shift=horizon.is_shift,
        shed_order=by_price[np.isfinite(horizon.shed_prices[by_price])].astype(np.int64),
        shed_shares=horizon.priority_shares,
        merit_owners=owners,
        merit_tops_kw=tops_kw,
    )


def _merit_order(horizon: ScheduleHorizon) -> tuple[NDArray[np.int64], FloatArray]:
    """By step, pieces of the curves from the cheapest up: whose each is, and where it ends."""
    owners, tops_kw, prices, level = [], [], [], np.ones(horizon.steps)
    shares = np.linspace(0, 1, _PIECES + 1)
    for at, engine in enumerate(horizon.engines):
        edges_kw = engine.min_kw + shares * (engine.max_kw - engine.min_kw)
        for low_kw, high_kw in pairwise(edges_kw):
            owners.append(at)
            tops_kw.append(high_kw * level)
            prices.append((engine.cost[1] + engine.cost[2] * (low_kw + high_kw)) * level)
    for at, source in enumerate(horizon.sources, len(horizon.engines)):
        for low, high in pairwise([0.0, *shares]):
            price = source.direct_price - source.under_price
            price = price + (source.over_price + source.under_price) * (low + high) / 2
            owners.append(at)
            tops_kw.append(source.low_kw + high * (source.high_kw - source.low_kw))
            prices.append(price * level / (horizon.converter_efficiency if source.on_dc_bus else 1))
    order = np.argsort(np.array(prices).T, axis=1, kind="stable")
    tops = np.take_along_axis(np.array(tops_kw).T, order, axis=1)
    return np.array(owners, np.int64)[order], tops
