"""The chapters that do not depend on the kind of study: all sites, a study, the assumptions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from gridplanner.project.model import Project, Site
from gridplanner.project.numbers import percent_at_most
from gridplanner.project.words import tr
from gridplanner.reports.content import assumptions, bills
from gridplanner.reports.content.assumptions import Subject
from gridplanner.reports.content.blocks import (
    Block,
    Diagram,
    Facts,
    Figures,
    Heading,
    Notice,
    Prose,
)
from gridplanner.reports.content.findings import (
    MOST_SITES_IN_FULL,
    Finding,
    designs_of,
    in_full,
    sites_of,
    sizings_of,
)
from gridplanner.reports.content.inputs import for_reader
from gridplanner.reports.content.wording import caveat, caveats
from gridplanner.reports.views.bill import EQUIPMENT
from gridplanner.reports.views.figures import figures_of
from gridplanner.reports.views.panels import NOTHING, Sheet, View
from gridplanner.reports.views.rankings import comparison_table
from gridplanner.reports.views.registry import views_of
from gridplanner.reports.views.tables import Cell, Table
from gridplanner.reports.views.wiring import wiring_of


def study_register(findings: Sequence[Finding], title: str) -> Sheet:
    rows: list[list[Cell]] = []
    for each in findings:
        figure, gap = figures_of(each.result)[0], each.gap
        answer = f"{figure.caption}: {figure.value}"
        shown = [answer, NOTHING if gap is None else percent_at_most(gap)]
        rows.append([each.title, each.status_words, *([NOTHING] * 2 if each.faults else shown)])
    return Sheet(
        title,
        Table([tr("Study"), tr("Status"), tr("Answer"), tr("Gap")], rows, text_columns=4),
        True,
    )


def overview(project: Project, findings: Sequence[Finding]) -> list[Block]:
    """The tables that cover every site, where there are several."""
    designs, blocks = designs_of(findings), list[Block]()
    if len(findings) > len(full := in_full(findings)):
        names = ", ".join(site.label for site in sites_of(full))
        words = tr(
            "To keep this report short, only {count} sites are given in full: {names}. "
            "These tables cover them all.",
            count=MOST_SITES_IN_FULL,
            names=names,
        )
        blocks.append(Prose(words))
    if len(designs) > 1:
        blocks.append(bills.site_register(designs, project.economics.currency))
        if usable := [each for each in designs if each.has_design and not each.faults]:
            blocks.append(bills.site_equipment(usable))
    blocks += bills.variant_registers(findings, project.economics.currency)
    sizings = sizings_of(findings)
    covered = {id(each) for each in (*full, *(sizings if len(sizings) > 1 else ()))}
    if rest := [each for each in findings if id(each) not in covered]:
        blocks.append(study_register(rest, tr("Studies that have no chapter")))
    return blocks


def opening(finding: Finding) -> list[Block]:
    result = finding.result
    return [
        *finding.notices,
        Prose(caveat(result.explanation)),
        Figures(figures_of(result)),
        Prose(finding.solver_words, is_aside=True),
        *([Notice("\n".join(caveats(result.notes)))] if result.notes else []),
    ]


def sections(finding: Finding) -> list[View]:
    result = finding.result
    views = views_of(result)
    if bought := bills.bill_of(finding):  # a report's bill also has the marks of caution
        views = [View(EQUIPMENT, bought), *(view for view in views if view.title != EQUIPMENT)]
    if result.comparison:
        title = tr(
            "The solvers on equal budgets, with costs in {currency}", currency=result.currency
        )
        views.append(View(tr("Solvers"), [Sheet(title, comparison_table(result.comparison))]))
    return views


def study_blocks(finding: Finding) -> list[Block]:
    blocks = opening(finding)
    for at, view in enumerate(sections(finding)):
        blocks += [Heading(view.title), *view.panels]
        if at == 0 and finding.has_design:  # its bill of materials
            blocks += diagram(finding)
    return blocks


def assumed_sites(findings: Sequence[Finding]) -> tuple[list[Site], list[Site]]:
    """The sites whose inputs are given in full, and those given as differences from the first."""
    villages = sites_of(each for each in findings if not each.variant_of)
    if len(villages) > MOST_SITES_IN_FULL:
        villages = [next(each.site for each in in_full(findings) if not each.variant_of)]
    ids = {site.id for site in villages}
    return villages, [site for site in sites_of(findings) if site.id not in ids]


def diagram(finding: Finding) -> list[Block]:
    """It needs today's buses and loads, which do not belong with an earlier result."""
    wiring = wiring_of(finding.site, finding.result.sizing.parts)
    return [Diagram(tr("One-line diagram"), wiring)] if finding.is_current else []


def assumption_blocks(project: Project, findings: Sequence[Finding]) -> Iterator[Block]:
    economics, (sites, others) = project.economics, assumed_sites(findings)
    studies = assumptions.studies_behind(findings)
    yield from assumptions.staleness(findings)
    words = tr(
        "Inputs that are zero or not in use, and the settings of the search, are left out here. "
        "The workbook has them all."
    )
    yield Prose(words, is_aside=True)
    yield from _subject(assumptions.economics_of(project))
    drawn = {each.site.id for each in findings if each.has_design and each.is_current}
    for site in sites:
        yield Heading(site.label)
        if site.id not in drawn and any(item.enabled for item in site.components):
            yield Diagram(tr("One-line diagram of the equipment on offer"), wiring_of(site))
        yield from assumptions.monthly_sheets(site)
        designs = (each for each in findings if each.design_name and each.site.id == site.id)
        unused = {p.id for each in designs for p in each.result.sizing.parts if not p.units}
        for subject in assumptions.subjects_of(site, economics, studies):
            if subject.key[0] == "components" and subject.key[1] in unused:
                title = tr("{item}: on offer, but not in the design", item=subject.title)
                yield from _subject(replace(subject, title=title))
            else:
                yield from _subject(subject)
    if others:
        model = assumptions.subjects_of(sites[0], economics, studies)
        rows: list[list[Cell]] = [
            [site.label, _apart(model, assumptions.subjects_of(site, economics, studies))]
            for site in others
        ]
        yield Heading(tr("The other sites"))
        table = Table([tr("Site"), tr("Differs in")], rows, text_columns=2)
        yield Sheet(tr("All else is as at {site}", site=sites[0].label), table, is_key=True)


def _apart(model: Sequence[Subject], subjects: Sequence[Subject]) -> str:
    found = assumptions.differences(model, subjects)
    lines = [
        f"{title}: " + "; ".join(f"{each.label} {each.text}" for _, each in group)
        for title, group in groupby(found, key=lambda pair: pair[0].title)
    ]
    return "\n".join(lines) or tr("Nothing")


def _subject(subject: Subject) -> Iterator[Block]:
    values = (each for each in subject.inputs.values if not each.is_left_off_paper)
    pairs = [(each.reader_label or each.label, each.text) for each in values]
    if pairs or subject.notes or subject.inputs.sheets:
        yield Facts(subject.title, subject.mark, pairs)
    if subject.notes:
        yield Prose(subject.notes, is_aside=True)
    yield from (Sheet(each.title, for_reader(each.table), True) for each in subject.inputs.sheets)
