"""The first page: seven questions that every funder asks."""

from collections.abc import Iterator, Sequence

from gridplanner.physics.demand import site_load_kw
from gridplanner.plant.kinds import KINDS
from gridplanner.project.numbers import brief, counted, fixed, listed, percent
from gridplanner.project.words import tr
from gridplanner.project.year import DAYS_PER_YEAR
from gridplanner.reports.content.assumptions import some
from gridplanner.reports.content.blocks import Answer
from gridplanner.reports.content.proposal.doubts import doubts_of
from gridplanner.reports.content.proposal.money_answers import (
    NOT_YET,
    cost_answer,
    funding_answer,
    summed,
    tariff_answer,
)
from gridplanner.reports.content.proposal.proposal import Proposal
from gridplanner.reports.content.proposal.village import consumers_of
from gridplanner.reports.views.analyses.columns import is_technology
from gridplanner.reports.views.equipment import amount_text, pieces
from gridplanner.reports.views.years import worst_lpsp
from gridplanner.studies.details.analyses import RiskDetail
from gridplanner.studies.details.scenarios import ScenariosDetail


def answers(proposals: Sequence[Proposal]) -> list[Answer]:
    """Of one village, or of several together."""
    parts = {
        tr("Who is served"): _served,
        tr("What is built"): _built,
        tr("What it all costs"): cost_answer,
        tr("Who pays"): funding_answer,
        tr("At what tariff"): tariff_answer,
        tr("How reliably"): _reliability,
        tr("What is least sure"): _least_sure,
    }
    found = ((question, *answer(proposals)) for question, answer in parts.items())
    return [
        Answer(question, headline[:1].upper() + headline[1:], " ".join(sentences))
        for question, headline, *sentences in found
    ]


def _served(proposals: Sequence[Proposal]) -> Iterator[str]:
    customers, sites = sum(each.customers for each in proposals), [p.site for p in proposals]
    place = sites[0].label if len(sites) == 1 else counted(len(sites), tr("site"), tr("sites"))
    who = counted(customers, tr("customer"), tr("customers"))
    is_counted = all(each.customers for each in proposals)
    yield tr("{customers} at {place}", customers=who, place=place) if is_counted else place
    if not is_counted:
        yield tr("The number of customers is not given.")
    groups = summed((c.name, c.customers or 0) for site in sites for c in consumers_of(site))
    if groups:
        ranked = sorted(groups.items(), key=lambda pair: -pair[1])
        named = some([f"{name} ({fixed(count)})" for name, count in ranked])
        is_all = sum(groups.values()) == customers
        yield f"{named}." if is_all else tr("The survey has {groups}.", groups=named)
    years_kw = [site_load_kw(site) for site in sites]
    if daily_kwh := sum(float(year.sum()) for year in years_kw) / DAYS_PER_YEAR:
        yield tr("Demand starts at {energy} kWh a day.", energy=brief(daily_kwh))
        if len(sites) == 1:
            yield tr("Its highest hour takes {peak} kW.", peak=brief(float(years_kw[0].max())))


def _built(proposals: Sequence[Proposal]) -> Iterator[str]:
    sizes = summed(size for proposal in proposals for size in _sizes(proposal))
    yield listed([f"{brief(size)} {what}" for what, size in sizes.items()]) or tr(
        "Nothing at first"
    )
    if len(proposals) == 1:
        yield from _equipment(proposals[0])
    if networks := [each.network.result.metrics for each in proposals if each.network]:
        yield tr(
            "The network has {poles} and {length} km of line.",
            poles=counted(sum(each["poles"] or 0 for each in networks), tr("pole"), tr("poles")),
            length=brief(sum(each["line_m"] or 0 for each in networks) / 1000),
        )


def _sizes(proposal: Proposal) -> Iterator[tuple[str, float]]:
    items = [(part.kind, part.size_unit, part.size) for part in proposal.result.sizing.parts]
    if plan := proposal.plan:
        items = [(f.kind, f.size_unit, f.unit_size * f.in_service[0]) for f in plan.fleets]
    for kind, unit, size in items:
        if is_technology(kind):
            yield f"{unit} {KINDS[kind].label if kind in KINDS else kind}", size


def _equipment(proposal: Proposal) -> Iterator[str]:
    if plan := proposal.plan:
        later = [
            str(at + 1) for at in range(1, plan.years) if any(u[at] for u in plan.built.values())
        ]
        yield tr("That is the first year of “{name}”.", name=proposal.design.design_name)
        if later:
            yield tr("More is bought from year {year} on.", year=later[0])
        return
    parts = [part for part in proposal.result.sizing.parts if part.units]
    named = [
        f"{fixed(pieces(part))} × {part.name}"
        if part.as_sold and part.as_sold in part.name and pieces(part) == part.units
        else f"{part.name} ({amount_text(part)})"
        for part in parts
    ]
    yield tr("The plant has {equipment}.", equipment=listed(named))
    if installed := [part.name for part in parts if part.installed]:
        yield tr("Some is already installed: {names}.", names=listed(installed))
    if proposal.site.chosen:
        yield tr("This is the chosen design, “{name}”.", name=proposal.design.design_name)


def _reliability(proposals: Sequence[Proposal]) -> Iterator[str]:
    known = [each for each in proposals if worst_lpsp(each.result.metrics) is not None]
    if len(known) < len(proposals):
        yield NOT_YET
        yield tr("The plan counts each year's energy, and not the hours in which it comes.")
        return
    weakest = max(known, key=lambda each: worst_lpsp(each.result.metrics) or 0.0)
    metrics = weakest.result.metrics
    lpsp = worst_lpsp(metrics) or 0.0
    yield (
        tr("At most {share} of demand is not served", share=percent(lpsp))
        if lpsp
        else tr("All demand is served")
    )
    if len(proposals) > 1:
        yield tr("That is at {site}, which does worst.", site=weakest.site.label)
        return
    is_aged = weakest.plan or len(weakest.result.sizing.years) > 1
    yield (
        tr("That holds in every year of the project, with the weather and demand given.")
        if is_aged
        else tr("That is with the weather and demand given, and the plant as in its first year.")
    )
    if hours := round(metrics.get("outage_hours") or 0):
        count = counted(hours, tr("hour"), tr("hours"))
        yield tr("The first year has {hours} with an outage.", hours=count)
        if hours > 1:
            longest = counted(round(metrics["longest_outage_h"] or 0), tr("hour"), tr("hours"))
            yield tr("The longest in that year lasts {hours}.", hours=longest)
    if (fuel_l := metrics.get("fuel_l")) and not weakest.plan:
        yield tr("The first year burns {fuel} litres of fuel.", fuel=fixed(fuel_l))
    for risk in weakest.of_kind("risk")[:1]:
        if isinstance(detail := risk.result.detail, RiskDetail):
            yield tr(
                "With other weather and demand, more than {limit} is not served in {missed} of "
                "{years} trial years.",
                limit=percent(detail.max_lpsp),
                missed=fixed(detail.examined.years_missed),
                years=fixed(len(detail.examined.lpsp)),
            )
    yield tr("Breakdowns are not counted.")


def _least_sure(proposals: Sequence[Proposal]) -> Iterator[str]:
    doubts = [doubt for proposal in proposals for doubt in doubts_of(proposal)]
    yield listed(list(dict.fromkeys(doubt.subject for doubt in doubts)))
    if len(proposals) == 1:
        yield from (doubt.caveat for doubt in doubts)
        yield from _in_other_scenarios(proposals[0])
        return
    first_of: dict[str, str] = {}
    for proposal in proposals:
        for doubt in doubts_of(proposal):
            words = tr(
                "At {site}, for example: {caveat}", site=proposal.site.label, caveat=doubt.caveat
            )
            first_of.setdefault(doubt.subject, words)
    yield from first_of.values()


def _in_other_scenarios(proposal: Proposal) -> Iterator[str]:
    """The worst that happens to this very design."""
    details = (each.result.detail for each in proposal.of_kind("scenarios"))
    rows = (
        list(zip(detail.names, row.outcomes, strict=False))
        for detail in details
        if isinstance(detail, ScenariosDetail)
        for row in detail.tried
        if row.outcomes and row.outcomes[0].decisions == proposal.result.decisions
    )
    if not (outcomes := next(rows, [])):
        return
    name, dearest = max(outcomes, key=lambda pair: pair[1].metrics.get("break_even_tariff") or 0)
    if dearest is not outcomes[0][1]:
        yield tr(
            "With “{scenario}”, this design would need a tariff of {tariff} {currency}.",
            scenario=name,
            tariff=brief(dearest.metrics["break_even_tariff"] or 0.0),
            currency=proposal.result.currency,
        )
    name, weakest = max(outcomes, key=lambda pair: pair[1].metrics.get("held_lpsp") or 0)
    if weakest is not outcomes[0][1] and not weakest.has_answer:
        yield tr(
            "With “{scenario}”, it would leave {share} of demand not served.",
            scenario=name,
            share=percent(weakest.metrics["held_lpsp"] or 0.0, 2),
        )
