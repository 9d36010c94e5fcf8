"""The few large figures that lead a result."""

from gridplanner.project.numbers import brief, counted, fixed, percent, percent_at_most
from gridplanner.project.words import tr
from gridplanner.reports.views.analyses.figures import ANALYSIS_FIGURES, Metrics
from gridplanner.reports.views.controller import with_strategy
from gridplanner.reports.views.expansion import expansion_figures
from gridplanner.reports.views.network import network_figures
from gridplanner.reports.views.panels import NOTHING, Figure
from gridplanner.reports.views.years import has_worse_year, worst_lpsp
from gridplanner.solvers.metaheuristics.registry import METAHEURISTICS
from gridplanner.studies.result import Result

GAP_CAPTION = tr("Gap to the best possible")


def figures_of(result: Result) -> list[Figure]:
    return four_figures(result.kind, result.cost, result.metrics, result.currency, _gap(result))


def four_figures(
    kind: str, cost: float | None, metrics: Metrics, currency: str, gap: Figure
) -> list[Figure]:
    """They show a dash for what is not known yet."""
    if kind in ANALYSIS_FIGURES:
        return ANALYSIS_FIGURES[kind](cost, metrics, currency)
    if kind == "network":
        return network_figures(metrics, currency)
    makers = {
        "allocation": _of_allocation,
        "sizing": _of_sizing,
        "what-if": _of_sizing,
        "expansion": expansion_figures,
        "schedule": _of_schedule,
    }
    return [*makers[kind](cost, metrics, currency), gap]


def _gap(result: Result) -> Figure:
    if result.gap is not None and result.solver == "simulation":
        return Figure(GAP_CAPTION, percent_at_most(result.gap), tr("Within this architecture"))
    if result.gap is not None:
        gap, seconds = percent_at_most(result.gap), brief(result.seconds, 2)
        if result.status == "stopped":
            return Figure(GAP_CAPTION, gap, tr("Stopped after {seconds} s", seconds=seconds))
        if result.status != "optimal":
            return Figure(GAP_CAPTION, gap, tr("At most; not proven optimal"))
        if result.sizing.strategy:
            return Figure(GAP_CAPTION, gap, with_strategy(tr("Optimal"), result))
        return Figure(GAP_CAPTION, gap, tr("Proven after {seconds} s", seconds=seconds))
    if result.solver == "simulation":
        return Figure(GAP_CAPTION, NOTHING, tr("Simulated, not searched"))
    if result.has_answer:
        return Figure(GAP_CAPTION, tr("Unknown"), tr("No bound was proven"))
    if result.status == "stopped" or result.solver in METAHEURISTICS:
        return Figure(GAP_CAPTION, NOTHING, tr("No answer was found"))
    return Figure(GAP_CAPTION, NOTHING, tr("Nothing meets the limits"))


def _brief(value: float | None, unit: str = "", digits: int = 3) -> str:
    return NOTHING if value is None else f"{brief(value, digits)} {unit}".strip()


def _of_sizing(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    lcoe = Figure(
        tr("Cost of energy (LCOE)"),
        _brief(metrics.get("lcoe")),
        tr("{currency} per kWh served", currency=currency),
    )
    captions = tr("Life-cycle cost, {currency}", currency=currency), tr("Unserved demand (LPSP)")
    lpsp = metrics.get("lpsp")
    if cost is None or lpsp is None:
        return [Figure(captions[0]), lcoe, Figure(captions[1])]
    hours, longest_h = metrics.get("outage_hours") or 0, metrics.get("longest_outage_h") or 0
    outages = (
        tr("{hours} h out, longest {longest} h", hours=fixed(hours), longest=fixed(longest_h))
        if hours
        else tr("No outage")
    )
    capital = tr("{capital} of it to build", capital=fixed(metrics.get("capital") or 0))
    unserved = Figure(captions[1], percent(lpsp), outages)
    if has_worse_year(metrics):
        first = tr("{share} in the first year", share=percent(lpsp))
        unserved = Figure(tr("Unserved, worst year"), percent(worst_lpsp(metrics) or 0.0), first)
    return [Figure(captions[0], fixed(cost), capital), lcoe, unserved]


def _of_allocation(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    return [
        Figure(tr("Cost in a year, {currency}", currency=currency), _brief(cost, digits=4)),
        Figure(
            tr("Cost of energy"),
            _brief(metrics.get("cost_per_kwh")),
            tr("{currency} per kWh served", currency=currency),
        ),
        Figure(tr("Shortfall"), _brief(metrics.get("shortfall_kwh"), "kWh"), _of_demand(metrics)),
    ]


def _of_schedule(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    per_kwh, starts = metrics.get("cost_per_kwh"), metrics.get("starts")
    unserved = Figure(tr("Load shed"), _brief(metrics.get("shed_kwh"), "kWh"), _of_demand(metrics))
    if metrics.get("shortfall_kwh"):
        unserved = Figure(
            tr("Shortfall"), _brief(metrics["shortfall_kwh"], "kWh"), _of_demand(metrics)
        )
    bought = Figure(
        tr("Fuel"),
        _brief(metrics.get("fuel_l"), "L"),
        " " if starts is None else counted(starts, tr("start"), tr("starts")),
    )
    if "grid_import_kwh" in metrics and not metrics.get("fuel_l"):
        exported = tr("{energy} exported", energy=_brief(metrics.get("grid_export_kwh"), "kWh"))
        bought = Figure(tr("Imported"), _brief(metrics["grid_import_kwh"], "kWh"), exported)
    return [
        Figure(
            tr("Cost, {currency}", currency=currency),
            _brief(cost, digits=5),
            " " if None in (cost, per_kwh) else tr("{price} per kWh served", price=_brief(per_kwh)),
        ),
        bought,
        unserved,
    ]


def _of_demand(metrics: Metrics) -> str:
    demand_kwh = metrics.get("demand_kwh")
    return " " if demand_kwh is None else tr("of {demand} kWh", demand=brief(demand_kwh))
