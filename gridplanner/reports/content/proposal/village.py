"""The chapters on the site and on its customers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gridplanner.physics.demand import load_kw, site_load_kw
from gridplanner.physics.survey_year import group_kw
from gridplanner.project.demand.loads import Load
from gridplanner.project.demand.survey import SurveyLoad
from gridplanner.project.model import Site
from gridplanner.project.numbers import brief, percent
from gridplanner.project.resources import WeatherResource
from gridplanner.project.scenarios.demand import METERED_SOURCE
from gridplanner.project.words import tr
from gridplanner.project.year import (
    DAYS_PER_YEAR,
    HOURS_PER_DAY,
    MONTH_LABELS,
    FloatArray,
    by_day,
    monthly_means,
)
from gridplanner.reports.content.blocks import Block, Prose
from gridplanner.reports.content.proposal.proposal import Proposal
from gridplanner.reports.views.demand import metered_sheet
from gridplanner.reports.views.panels import NetworkMap, Plot, Sheet, Trace
from gridplanner.reports.views.tables import Column, Table
from gridplanner.studies.details import NetworkDetail

_MOST_LAYERS = 7  # of the daily curve: there are no more colours
# By kind of resource: the chart's title and unit, and the factor from an hourly mean.
_WEATHER = {
    "solar": (tr("Sunshine on a mean day of each month"), "kWh/m²", HOURS_PER_DAY / 1000),
    "wind_speed": (tr("Mean wind speed in each month"), "m/s", 1.0),
}


@dataclass(frozen=True)
class Consumer:
    """A group of a survey, or a whole load of another kind."""

    name: str
    customers: int | None
    power_kw: FloatArray

    @property
    def daily_kwh(self) -> float:
        return float(self.power_kw.sum()) / DAYS_PER_YEAR


def consumers_of(site: Site) -> list[Consumer]:
    """The one that uses most comes first."""
    found = []
    for load in site.active(Load):
        if isinstance(load, SurveyLoad):
            groups = (group for group in load.groups if group.customers)
            found += [Consumer(g.label, g.customers, group_kw(load, g)) for g in groups]
        else:
            found.append(Consumer(load.label, None, load_kw(load)))
    return sorted(found, key=lambda each: -each.daily_kwh)


def site_blocks(proposal: Proposal) -> Iterator[Block]:
    site = proposal.site
    if site.latitude or site.longitude:
        north, east = site.latitude >= 0, site.longitude >= 0
        yield Prose(
            tr(
                "{site} is at {latitude}° {north}, {longitude}° {east}.",
                site=site.label,
                latitude=brief(abs(site.latitude), 4),
                north=tr("north") if north else tr("south"),
                longitude=brief(abs(site.longitude), 4),
                east=tr("east") if east else tr("west"),
            )
        )
    if site.notes.strip():
        yield Prose(site.notes)
    if proposal.network and isinstance(detail := proposal.network.result.detail, NetworkDetail):
        yield NetworkMap(tr("The buildings, and the poles and lines that serve them"), detail)
    built = {name for name, units in proposal.result.decisions.items() if units}
    used = (item for item in site.components if item.id in built or proposal.plan)
    needed = {kind for item in used if item.enabled for kind in item.needs}
    for resource in site.active(WeatherResource):
        year = resource.hourly()
        if resource.kind in _WEATHER and type(resource) in needed and year is not None:
            title, unit, factor = _WEATHER[resource.kind]
            means = Trace(resource.label, factor * monthly_means(year), resource.kind)
            yield Plot(title, unit, MONTH_LABELS, [means])


def customer_blocks(proposal: Proposal) -> Iterator[Block]:
    if not (consumers := consumers_of(proposal.site)):
        return
    yield Sheet(tr("Expected use on a mean day of the first year"), _use_table(consumers), True)
    if not proposal.plan:  # which has a chart of its demand
        yield Prose(_about_growth(proposal))
    yield _daily_curve(proposal.site, consumers)
    if metered := metered_sheet(proposal.site.active(SurveyLoad)):
        yield metered
        yield Prose(tr("Source: {source}", source=METERED_SOURCE), is_aside=True)


def _about_growth(proposal: Proposal) -> str:
    demand_kwh = [year.demand_kwh for year in proposal.result.sizing.years]
    if not demand_kwh or demand_kwh[0] == demand_kwh[-1]:
        return tr("The design takes demand to be the same in every year.")
    return tr(
        "The design takes demand to reach {share} of this in year {year}.",
        share=percent(demand_kwh[-1] / demand_kwh[0]),
        year=len(demand_kwh),
    )


def _use_table(consumers: list[Consumer]) -> Table:
    daily_kwh = [each.daily_kwh for each in consumers]
    columns: list[Column] = [
        (tr("Who"), 0, [each.name for each in consumers]),
        (tr("kWh in all"), 1, daily_kwh),
        (tr("Share %"), 0, [100 * kwh / (sum(daily_kwh) or 1) for kwh in daily_kwh]),
    ]
    if not any(each.customers for each in consumers):
        return Table.of_columns(columns).totalled(1, 2)
    each_kwh = [each.daily_kwh / each.customers if each.customers else None for each in consumers]
    columns[1:1] = [
        (tr("Customers"), 0, [each.customers for each in consumers]),
        (tr("kWh for each"), 2, each_kwh),
    ]
    return Table.of_columns(columns).totalled(1, 3, 4)


def _daily_curve(site: Site, consumers: list[Consumer]) -> Plot:
    layers = [(each.name, each.power_kw) for each in consumers]
    if len(layers) > _MOST_LAYERS:
        rest = np.sum([power_kw for _, power_kw in layers[_MOST_LAYERS - 1 :]], axis=0)
        layers[_MOST_LAYERS - 1 :] = [(tr("All others"), rest)]
    traces = [Trace(name, by_day(power_kw).mean(axis=0)) for name, power_kw in layers]
    highest_kw = by_day(site_load_kw(site)).max(axis=0)
    traces.append(Trace(tr("Highest on any day"), highest_kw, "demand", is_line=True))
    hours = [f"{hour:02d}" for hour in range(HOURS_PER_DAY)]
    return Plot(tr("Demand through a mean day"), "kW", hours, traces, tr("Hour of the day"))
