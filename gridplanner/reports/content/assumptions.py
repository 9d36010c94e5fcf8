"""Every input behind a report, with the synthetic and the indicative ones marked."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridplanner.files.bundled.catalogue import generic_entries
from gridplanner.physics.demand import site_load_kw
from gridplanner.plant.kinds import equipment_of
from gridplanner.plant.roles import Dispatchable
from gridplanner.project.base import GROUPS, Item, SiteItem
from gridplanner.project.demand.survey import SurveyLoad
from gridplanner.project.in_use import applies
from gridplanner.project.model import Economics, Project, Site
from gridplanner.project.money import is_purchase_price, placeholder_prices
from gridplanner.project.numbers import counted, listed
from gridplanner.project.resources import WeatherResource
from gridplanner.project.studies.analyses import Analysis, BusinessCase
from gridplanner.project.words import tr
from gridplanner.project.year import MONTH_LABELS, monthly_means
from gridplanner.reports.content.blocks import Notice
from gridplanner.reports.content.findings import Finding
from gridplanner.reports.content.inputs import Input, Inputs, inputs_of
from gridplanner.reports.views.panels import Sheet
from gridplanner.reports.views.tables import Cell, Table

SYNTHETIC = tr("Synthetic")
INDICATIVE = tr("Indicative prices")
SURVEYED = tr("Modelled from a survey")
_MEANINGS = {
    SYNTHETIC: tr("The hours were made from monthly or daily means, not measured"),
    INDICATIVE: tr("These are not quotes"),
    SURVEYED: tr("The demand was worked out from appliances, not metered"),
}
_FOR_COMPARISON = tr("It is not part of the design. The business case uses it for diesel only.")
_MOST_NAMED = 6


@dataclass(frozen=True)
class Subject:
    """The economics, a site itself, or one of its items."""

    key: tuple[str, str]
    title: str
    inputs: Inputs
    mark: str = ""
    notes: str = ""


def economics_of(project: Project) -> Subject:
    money = project.economics
    inputs = inputs_of(money, money.currency)
    if not money.is_in_dollars:
        rate, unit = money.exchange_rate, tr("{currency} per US dollar", currency=money.currency)
        label = tr("Exchange rate")
        inputs.values.insert(1, Input(label, rate, unit) if rate else Input(label, tr("Not known")))
    return Subject(("", "economics"), money.title, inputs)


def studies_behind(findings: Sequence[Finding]) -> set[str]:
    """The ids of the studies reported, and of those that they examine."""
    analyses = [(f.study, f.site) for f in findings if isinstance(f.study, Analysis)]
    examined = (site.examined_by(analysis) for analysis, site in analyses)
    return {study.id for study in (*(each.study for each in findings), *examined) if study}


def subjects_of(site: Site, economics: Economics, studies: Collection[str]) -> list[Subject]:
    """Only what bears on those studies."""
    read = [study for study in site.studies if study.id in studies]
    kinds, currency = {study.kind for study in read}, economics.currency
    items = [item for item in (*site.resources, *site.components, *site.loads) if item.enabled]
    compared = _generator_for_comparison(site) if "business" in kinds else []
    subjects = [Subject(("", ""), tr("Location"), inputs_of(site, currency), "", site.notes)]
    for item in (*items, *compared, *read):
        source = getattr(item, "source", "")
        notes = [tr("Source: {source}", source=source) if source else "", item.notes]
        if item in compared:
            notes.append(_FOR_COMPARISON)
        subjects.append(
            Subject(
                (item.group, item.id),
                item.label if item.label == item.title else f"{item.label} ({item.title})",
                inputs_of(item, currency, site, kinds, placeholders(item, economics)),
                mark_of(item, economics),
                "\n".join(filter(None, notes)),
            )
        )
    return subjects


def _generator_for_comparison(site: Site) -> list[SiteItem]:
    """The first that is disabled, if none is enabled."""
    fossil = [
        item
        for item in site.components
        if item.role == "dispatchable"
        and isinstance(engine := equipment_of(item, site), Dispatchable)
        and engine.is_fossil
    ]
    return [] if any(item.enabled for item in fossil) else [*fossil[:1]]


def placeholders(item: Item, economics: Economics) -> list[str]:
    """The names of its prices in use that are still a default's or the catalogue's."""
    catalogue = (entry.component for entry in generic_entries())
    prices = placeholder_prices(item, economics, catalogue)
    return [name for name in prices if applies(item, name, None)]


def mark_of(item: Item, economics: Economics) -> str:
    if isinstance(item, WeatherResource) and item.synthetic:
        return SYNTHETIC
    unquoted = placeholders(item, economics)
    if getattr(item, "indicative_prices", False) or any(map(is_purchase_price, unquoted)):
        return INDICATIVE
    if isinstance(item, BusinessCase) and any(name.startswith("grid_") for name in unquoted):
        return tr("Indicative grid prices")
    return SURVEYED if isinstance(item, SurveyLoad) else ""


def cautions(sites: Sequence[Site], economics: Economics) -> list[Notice]:
    """One notice that names all the marked inputs, if there are any."""
    items = [item for site in sites for group in GROUPS for item in site.items(group)]
    marks = [(item.label, mark_of(item, economics)) for item in items if item.enabled]
    lines = []
    for mark, meaning in _MEANINGS.items():
        marked = [label for label, own in marks if own == mark]
        if names := list(dict.fromkeys(marked)):
            lines.append(f"{mark}: {some(names)}. {meaning}.")
    return [Notice("\n".join(lines))] if lines else []


def staleness(findings: Sequence[Finding]) -> list[Notice]:
    stale = [finding.title for finding in findings if not finding.is_current]
    words = tr(
        "These are today's inputs. Other inputs lie behind the result of {names}.",
        names=some(stale),
    )
    return [Notice(words, is_grave=True)] if stale else []


def monthly_sheets(site: Site) -> list[Sheet]:
    """The hourly inputs as the studies use them, scaled and shifted."""
    units = {"solar": "W/m²", "temperature": "°C", "wind_speed": "m/s"}
    years = [(f"{it.label}, {units[it.kind]}", it.hourly()) for it in site.active(WeatherResource)]
    years.append((tr("Demand, kW"), site_load_kw(site)))
    rows: list[list[Cell]] = [
        [name, *monthly_means(year).tolist(), float(year.mean())]
        for name, year in years
        if year is not None and year.any()
    ]
    table = Table([tr("Mean of"), *MONTH_LABELS, tr("Year")], rows, 1)
    return [Sheet(tr("Weather and demand in each month"), table)] if rows else []


def differences(
    model: Sequence[Subject], subjects: Sequence[Subject]
) -> Iterator[tuple[Subject, Input]]:
    """What sets a site apart from another, which a report gives in full."""
    models, keys = {subject.key: subject for subject in model}, {each.key for each in subjects}
    yield from (
        (each, Input(tr("At this site"), tr("no"))) for each in model if each.key not in keys
    )
    for subject in subjects:
        other = models.get(subject.key) or Subject(subject.key, "", Inputs())
        ours, theirs = subject.inputs, other.inputs
        found = [each for each in ours.values if each not in theirs.values]
        labels = {each.label for each in ours.values}
        found += [
            Input(e.label, tr("does not apply")) for e in theirs.values if e.label not in labels
        ]
        if not found and any(
            not np.array_equal(values, theirs.series.get(title, ()))
            for title, values in ours.series.items()
        ):
            found.append(Input(tr("Values"), tr("others, of the same range and mean")))
        tables = {sheet.title: sheet.table for sheet in theirs.sheets}
        for sheet in ours.sheets:
            within = replace(subject, title=f"{subject.title}, {sheet.title}")
            cells = _cell_differences(sheet.table, tables.pop(sheet.title, Table([], [])))
            yield from ((within, each) for each in cells)
        found += [Input(title, tr("none")) for title in tables]
        if subject.mark != other.mark:
            found.append(Input(tr("Marked as"), subject.mark or tr("nothing")))
        yield from ((subject, each) for each in found)


def _cell_differences(table: Table, model: Table) -> Iterator[Input]:
    if (table.titles, len(table.rows)) != (model.titles, len(model.rows)):
        yield Input(
            tr("It has"),
            tr("{rows} of its own", rows=counted(len(table.rows), tr("row"), tr("rows"))),
        )
        model = Table([], [])
    for number, cells in enumerate(table.rows, 1):
        others = model.rows[number - 1] if model.rows else []
        is_named = isinstance(cells[0], str) and cells[0]
        name = cells[0] if is_named else tr("row {number}", number=number)
        for at, (title, cell) in enumerate(zip(table.titles, cells, strict=True)):
            if [cell] != others[at : at + 1]:
                column = title or tr("value {number}", number=at)
                yield Input(f"{name}, {column}", cell)


def some(names: Sequence[str]) -> str:
    """The first few, and how many more there are."""
    if (more := len(names) - _MOST_NAMED) > 0:
        names = [*names[:_MOST_NAMED], tr("{count} more", count=more)]
    return listed(names)
