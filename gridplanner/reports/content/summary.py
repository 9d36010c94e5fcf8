"""The one page of a report that everybody reads."""

from collections.abc import Sequence

from gridplanner.project.model import Project
from gridplanner.project.numbers import counted, fixed, percent_at_most
from gridplanner.project.studies.analyses import Analysis
from gridplanner.project.words import tr
from gridplanner.reports.content import assumptions, bills
from gridplanner.reports.content.blocks import Block, Figures, Heading, Notice, Prose
from gridplanner.reports.content.chapters import diagram, sections, study_register
from gridplanner.reports.content.findings import Finding, designs_of, sites_of
from gridplanner.reports.content.wording import caveat, caveats
from gridplanner.reports.views.figures import GAP_CAPTION, figures_of
from gridplanner.reports.views.panels import Figure, Sheet
from gridplanner.studies.provenance import about_inputs

_MOST_SUMMARY_ROWS, _MOST_SUMMARY_NOTES = 12, 3


def summary(project: Project, findings: Sequence[Finding]) -> list[Block]:
    designs = designs_of(findings)
    districts = [each for each in findings if each.result.kind == "district" and not each.faults]
    if len(designs) > 1 and not districts:
        blocks = _of_sites(project, designs)
    else:
        # A district's villages may also be sites of their own, which must not count twice.
        plans = (each for each in findings if each.result.kind == "expansion")
        own = (each for each in findings if each.design_name and not each.variant_of)
        leads = (*districts, *own, *designs, *plans, *findings)
        blocks = _of_lead(min(leads, key=lambda each: not each.is_current), findings)
    listed = [each for each in findings if len(designs) < 2 or each.result.kind != "sizing"]
    if len(findings) <= _MOST_SUMMARY_ROWS:
        listed = list(findings)
    if len(findings) > 1 and listed:
        title = tr("The studies in this report")
        if len(listed) > _MOST_SUMMARY_ROWS:
            title = tr(
                "The first {shown} of {count} studies",
                shown=_MOST_SUMMARY_ROWS,
                count=fixed(len(findings)),
            )
        blocks.append(study_register(listed[:_MOST_SUMMARY_ROWS], title))
    return [*blocks, *assumptions.cautions(sites_of(findings), project.economics)]


def _of_lead(lead: Finding, findings: Sequence[Finding]) -> list[Block]:
    name = lead.design_name if lead.design_name and lead.site.chosen else lead.study.label
    blocks: list[Block] = [Heading(f"{lead.site.label}: {name}"), *lead.notices]
    blocks += [Prose(caveat(lead.result.explanation)), Figures(figures_of(lead.result))]
    blocks += bills.bill_of(lead)
    charts = [p for view in sections(lead) for p in view.panels if not isinstance(p, Sheet)]
    blocks += diagram(lead) if lead.has_design else charts[:1]
    blocks += _notes(lead)
    for kind in ("business", "risk") if lead.has_design else ():
        blocks += _beside(lead, kind, findings)
    return blocks


def _notes(finding: Finding) -> list[Block]:
    """Those on synthetic and indicative inputs have a notice of their own on this page."""
    result = finding.result
    bought = [part.id for part in result.sizing.parts if part.units]
    said = set(about_inputs(finding.site, bought))
    notes = caveats(note for note in result.notes if note not in said)
    if (more := len(notes) - _MOST_SUMMARY_NOTES) > 0:
        notes[-more:] = [
            tr(
                "The study's chapter has {notes}.",
                notes=counted(more, tr("more note"), tr("more notes")),
            )
        ]
    return [Notice("\n".join(notes))] if notes else []


def _beside(design: Finding, kind: str, findings: Sequence[Finding]) -> list[Block]:
    """The figures of an analysis of this very design, which a funder looks for first."""
    for each in findings:
        study, result = each.study, each.result
        if (
            isinstance(study, Analysis)
            and (study.kind, each.site.id) == (kind, design.site.id)
            and study.subject(each.site.studies) == design.study
            and result.decisions == design.result.decisions
            and not (each.faults or design.faults)
        ):
            return [Heading(study.label), Figures(figures_of(result)), *_notes(each)]
    return []


def _of_sites(project: Project, designs: Sequence[Finding]) -> list[Block]:
    money, usable = project.economics, [each for each in designs if not each.faults]
    blocks: list[Block] = [
        Heading(tr("{sites} were sized", sites=counted(len(designs), tr("site"), tr("sites"))))
    ]
    if left_out := len(designs) - len(usable):
        words = tr(
            "The totals leave out {sites}: out of date, not feasible or stopped early. The table "
            "of every site says which.",
            sites=counted(left_out, tr("site"), tr("sites")),
        )
        blocks.append(Notice(words, is_grave=True))
    if not usable:
        return blocks
    capital, served_kwh = (
        sum(each.result.metrics[name] or 0.0 for each in usable)
        for name in ("capital", "served_kwh")
    )
    cost, gaps = sum(each.result.cost or 0.0 for each in usable), [e.result.gap for e in usable]
    widest = tr("Unknown") if None in gaps else percent_at_most(max(gap or 0.0 for gap in gaps))
    years = tr("over {years}", years=counted(money.project_years, tr("year"), tr("years")))
    figures = [
        Figure(tr("Life-cycle cost, {currency}", currency=money.currency), fixed(cost), years),
        Figure(
            tr("Capital, {currency}", currency=money.currency),
            fixed(capital),
            tr("at {sites}", sites=counted(len(usable), tr("site"), tr("sites"))),
        ),
        Figure(tr("Energy served"), fixed(served_kwh), tr("kWh in the first year")),
        Figure(GAP_CAPTION, widest, tr("the widest of any site")),
    ]
    bought = [each for each in usable if each.has_design]
    return [
        *blocks,
        Figures(figures),
        *([bills.joint_bill(bought, money.currency)] if bought else []),
    ]
