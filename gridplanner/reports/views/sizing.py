"""A sizing as plots and tables, for the window, the reports and the terminal."""

from collections.abc import Iterator

import numpy as np

from gridplanner.project.words import tr
from gridplanner.project.year import (
    DAYS_PER_YEAR,
    HOURS_PER_DAY,
    MONTH_LABELS,
    by_day,
    monthly_totals,
)
from gridplanner.reports.views.bill import EQUIPMENT, bill_sheets
from gridplanner.reports.views.controller import controller_views
from gridplanner.reports.views.panels import Clock, Panel, Plot, Sheet, Trace, View
from gridplanner.reports.views.rankings import architecture_table, architecture_title
from gridplanner.reports.views.tables import (
    cash_flow_table,
    cost_names,
    cost_table,
    monthly_table,
    running_table,
)
from gridplanner.reports.views.years import year_views
from gridplanner.studies.details.sizing import Dispatch
from gridplanner.studies.result import Result

ARCHITECTURES, HARDEST_WEEK = tr("Architectures"), tr("Hardest week")
_WEEK_DAYS = 7


def sizing_views(result: Result) -> Iterator[View]:
    detail = result.sizing
    if any(part.units for part in detail.parts):
        yield View(EQUIPMENT, bill_sheets(result))
        yield View(tr("Costs"), _costs(result))
        yield View(tr("Cash flow"), _cash_flow(result))
    if detail.dispatch is not None:
        yield View(tr("Energy"), list(_energy(result, detail.dispatch)))
        yield View(
            HARDEST_WEEK, list(_hardest_week(result, detail.worst_dispatch or detail.dispatch))
        )
    yield from controller_views(result)
    yield from year_views(detail)
    if len(detail.architectures) > 1:
        title = architecture_title(result)
        sheet = Sheet(title, architecture_table(result), is_key=True, opens=tr("its design"))
        yield View(ARCHITECTURES, [sheet])


def hardest_day(year: Dispatch) -> tuple[int, str]:
    """The day of the year, from 0, and what makes it the hardest."""
    if (unserved_kwh := by_day(year.unserved_kw.values).sum(axis=1)).any():
        return int(unserved_kwh.argmax()), tr("the most unserved energy")
    if year.capacity_kwh:
        return int(by_day(year.stored_kwh.values).min(axis=1).argmin()), tr("the lowest charge")
    return int(by_day(year.load_kw.values).max(axis=1).argmax()), tr("the peak load")


def hardest_week_start_h(year: Dispatch) -> int:
    first_day = hardest_day(year)[0] - _WEEK_DAYS // 2
    return HOURS_PER_DAY * min(max(first_day, 0), DAYS_PER_YEAR - _WEEK_DAYS)


def _year_shown(result: Result) -> str:
    has_record = bool(result.sizing.weather_years)
    return tr("the first year, in typical weather") if has_record else tr("the first year")


def _costs(result: Result) -> list[Panel]:
    table, money = cost_table(result), result.currency
    kinds = [part.kind for part in result.sizing.parts if part.units]
    kinds += [""] * len(result.sizing.other_costs)
    traces = [
        Trace(str(name), np.array(amounts, dtype=float), kind)
        for kind, (name, *amounts) in zip(kinds, table.rows, strict=False)
    ]
    labels = [*cost_names(result), tr("Total")]
    return [
        Plot(tr("Life-cycle cost by item and kind, discounted"), money, labels, traces),
        Sheet(tr("Life-cycle cost, discounted, in {currency}", currency=money), table, is_key=True),
    ]


def _cash_flow(result: Result) -> list[Panel]:
    table = cash_flow_table(result)
    payments = np.array([cells[1:] for cells in table.rows], dtype=float).T
    traces = [
        Trace(name, amounts)
        for name, amounts in zip(cost_names(result), payments, strict=False)
        if amounts.any()
    ]
    traces.append(Trace(tr("Cumulative, discounted"), payments[-1], "demand", is_line=True))
    years = [str(cells[0]) for cells in table.rows]
    totals = table.totalled(*range(1, len(table.titles) - 1))
    return [
        Plot(tr("Payments in each year"), result.currency, years, traces, tr("Year")),
        Sheet(tr("Payments in today's money, in {currency}", currency=result.currency), totals),
    ]


def _energy(result: Result, year: Dispatch) -> Iterator[Panel]:
    traces = [
        Trace(part.name, monthly_totals(year.produced_kw[part.id].values), part.kind)
        for part in result.sizing.parts
        if part.units and part.id in year.produced_kw
    ]
    if year.exported_kw and year.exported_kw.values.any():
        traces.append(Trace(tr("Exported"), -monthly_totals(year.exported_kw.values)))
    traces.append(Trace(tr("Demand"), monthly_totals(year.load_kw.values), "demand", is_line=True))
    when = _year_shown(result)
    yield Plot(tr("Energy produced and demanded in {when}", when=when), "kWh", MONTH_LABELS, traces)
    months = monthly_table(result.sizing.parts, year)
    yield Sheet(tr("Energy in each month of {when}", when=when), months)
    if any(part.units and part.running for part in result.sizing.parts):
        title = tr("How the generators run in {when}", when=when)
        yield Sheet(title, running_table(result), is_key=True)


def _hardest_week(result: Result, year: Dispatch) -> Iterator[Plot]:
    title = tr(
        "What serves the load around the day of {hardship}, in {when}",
        hardship=hardest_day(year)[1],
        when=tr("the worst year") if result.sizing.worst_dispatch else _year_shown(result),
    )
    first_hour = hardest_week_start_h(year)
    week, clock = slice(first_hour, first_hour + _WEEK_DAYS * HOURS_PER_DAY), Clock(first_hour, 1)
    traces = [
        Trace(part.name, year.to_load_kw[part.id].values[week], part.kind)
        for part in result.sizing.parts
        if part.units and part.id in year.to_load_kw
    ]
    if year.unserved_kw.values.any():
        traces.append(Trace(tr("Unserved"), year.unserved_kw.values[week], "unserved"))
    traces.append(Trace(tr("Demand"), year.load_kw.values[week], "demand", is_line=True))
    yield Plot(title, "kW", clock, traces)
    if year.capacity_kwh:
        charge = 100 * year.stored_kwh.values[week] / year.capacity_kwh
        yield Plot(tr("State of charge"), "%", clock, [Trace(tr("Charge"), charge, "battery")])
