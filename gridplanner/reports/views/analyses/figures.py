"""The four figures that lead each analysis."""

from collections.abc import Callable, Mapping

from gridplanner.project.numbers import brief, counted, fixed, percent, percent_at_most
from gridplanner.project.words import tr
from gridplanner.reports.views.panels import NOTHING, Figure

Metrics = Mapping[str, float | None]


def _money(amount: float) -> str:
    return brief(amount, 4)


def _text(value: float | None, write: Callable[[float], str] = _money) -> str:
    return NOTHING if value is None else write(value)


def _figure(
    caption: str, value: float | None, write: Callable[[float], str] = _money, below: str = " "
) -> Figure:
    return Figure(caption) if value is None else Figure(caption, write(value), below)


def _of_reliability(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    tight, loose = (
        tr("{share} unserved", share=_text(metrics.get(name), percent))
        for name in ("tightest_lpsp", "loosest_lpsp")
    )
    return [
        _figure(tr("Tightest, {currency}", currency=currency), cost, below=tight),
        _figure(
            tr("Loosest, {currency}", currency=currency), metrics.get("loosest_cost"), below=loose
        ),
        _figure(tr("Saving between them"), metrics.get("saving_share"), percent),
        _figure(tr("Widest gap to the best"), metrics.get("worst_gap"), percent_at_most),
    ]


def _of_sensitivity(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    runs = counted(metrics.get("runs") or 0, tr("run"), tr("runs"))
    return [
        _figure(tr("As it stands, {currency}", currency=currency), metrics.get("base_cost")),
        _figure(tr("Least, {currency}", currency=currency), metrics.get("least_cost")),
        _figure(tr("Most, {currency}", currency=currency), metrics.get("most_cost")),
        _figure(
            tr("Different mixes"), metrics.get("architectures"), fixed, tr("in {runs}", runs=runs)
        ),
    ]


def _of_risk(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    years = counted(metrics.get("years") or 0, tr("year"), tr("years"))
    usual_lpsp = tr("P50 is {median}", median=_text(metrics.get("lpsp_p50"), percent))
    usual_cost = tr("P50 is {median}", median=_text(metrics.get("cost_p50")))
    against = tr("against {cost}", cost=_text(cost))
    return [
        _figure(
            tr("Chance of missing"),
            metrics.get("chance_of_missing"),
            percent,
            tr("in {years}", years=years),
        ),
        _figure(tr("Unserved, P90"), metrics.get("lpsp_p90"), percent, usual_lpsp),
        _figure(
            tr("Cost, P90, {currency}", currency=currency),
            metrics.get("cost_p90"),
            below=usual_cost,
        ),
        _figure(
            tr("Safe design, {currency}", currency=currency),
            metrics.get("safe_cost"),
            below=against,
        ),
    ]


def _of_business(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    billed = tr("{currency} per kWh billed", currency=currency)
    tariff = tr("at a tariff of {tariff}", tariff=_text(metrics.get("tariff"), brief))
    first_cost, grant = metrics.get("first_cost"), metrics.get("grant")
    given = tr("the whole project")
    basis = tr("real, after tax") if "tax_paid" in metrics else tr("real, before tax")
    if first_cost and grant:
        given = tr("{share} of it is a grant", share=percent(grant / first_cost))
        basis = tr("{basis}, with the grant", basis=basis)
    return [
        _figure(tr("Break-even tariff"), metrics.get("break_even_tariff"), brief, billed),
        _figure(tr("First cost, {currency}", currency=currency), first_cost, below=given),
        _figure(tr("Owner's NPV, {currency}", currency=currency), metrics.get("npv"), below=tariff),
        _figure(tr("Owner's IRR"), metrics.get("irr"), percent, basis),
    ]


def _of_district(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    capital = tr("{capital} of it to build", capital=_text(metrics.get("capital")))
    served = tr("{currency} per kWh served", currency=currency)
    demand = tr("{energy} kWh a year", energy=_text(metrics.get("demand_kwh"), fixed))
    villages = tr("of {count}", count=_text(metrics.get("villages"), fixed))
    return [
        _figure(tr("Life-cycle cost, {currency}", currency=currency), cost, below=capital),
        _figure(tr("Cost of energy (LCOE)"), metrics.get("lcoe"), brief, served),
        _figure(tr("Customers"), metrics.get("customers"), fixed, demand),
        _figure(tr("Villages sized"), metrics.get("villages_sized"), fixed, villages),
    ]


def _of_scenarios(cost: float | None, metrics: Metrics, currency: str) -> list[Figure]:
    def spread(caption: str, name: str, write: Callable[[float], str]) -> Figure:
        least, most = (_text(metrics.get(f"{end}_{name}"), write) for end in ("least", "most"))
        span = tr("from {least} to {most}", least=least, most=most)
        return _figure(caption, metrics.get(name), write, span)

    return [
        _figure(tr("Scenarios"), metrics.get("scenarios"), fixed, tr("beside the base")),
        spread(tr("Base: first cost, {currency}", currency=currency), "first_cost", _money),
        spread(tr("Base: cost of energy (LCOE)"), "lcoe", brief),
        spread(tr("Base: break-even tariff"), "break_even_tariff", brief),
    ]


ANALYSIS_FIGURES = {
    "scenarios": _of_scenarios,
    "reliability": _of_reliability,
    "sensitivity": _of_sensitivity,
    "risk": _of_risk,
    "business": _of_business,
    "district": _of_district,
}
