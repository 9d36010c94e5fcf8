"""Results beside today's project: which of them a report has, and how far each can be trusted."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from gridplanner.languages.results import in_own_language
from gridplanner.project.editing import Ref, find
from gridplanner.project.errors import InputError
from gridplanner.project.model import Economics, Project, Site
from gridplanner.project.numbers import brief, counted, fixed, percent_at_most
from gridplanner.project.studies import Runnable
from gridplanner.project.studies.analyses import Analysis
from gridplanner.project.words import tr
from gridplanner.reports.content.blocks import Notice
from gridplanner.reports.views.controller import with_strategy
from gridplanner.solvers.metaheuristics.registry import METAHEURISTICS
from gridplanner.studies.chosen import site_design
from gridplanner.studies.details.analyses import ReliabilityDetail, SensitivityDetail, Variant
from gridplanner.studies.fingerprint import inputs_digest
from gridplanner.studies.input_notes import with_current_notes
from gridplanner.studies.result import Result

MOST_SITES_IN_FULL = 4
_SAME_POSITION_DEGREES = 0.005  # about 500 m
_WARNINGS = {
    tr("Out of date"): tr(
        "Out of date: this result was worked out from other inputs than the project has now. Do "
        "not rely on it."
    ),
    tr("Not feasible"): tr(
        "Not feasible: the study's limits are not met. Any figures are those of an attempt that "
        "misses them, and are no basis for buying."
    ),
    tr("Stopped early"): tr(
        "Stopped early: the study did not run to its end. Any figures are what it had by then."
    ),
}


@dataclass(frozen=True)
class Finding:
    result: Result
    site: Site
    study: Runnable
    is_current: bool
    title: str
    economics: Economics
    variant_of: Site | None = None  # its site is another version of that village
    design_name: str = ""  # only the one design that its site's report speaks of has one
    search: Result | None = None  # the study's own result, if a chosen design took its place

    @property
    def faults(self) -> list[str]:
        status = self.result.status
        applying = (not self.is_current, status == "infeasible", status == "stopped")
        return [fault for fault, applies in zip(_WARNINGS, applying, strict=True) if applies]

    @property
    def stamp(self) -> str:
        return ", ".join(self.faults).capitalize()

    @property
    def status_words(self) -> str:
        if self.faults:
            return self.stamp
        if self.result.status == "optimal" and not isinstance(self.study, Analysis):
            return with_strategy(tr("Proven optimal"), self.result)
        if self.result.gap is not None and not isinstance(self.study, Analysis):
            return tr("Not proven, gap {gap}", gap=percent_at_most(self.result.gap))
        is_unproven = self.result.solver in METAHEURISTICS or self.result.kind == "network"
        return tr("Not proven") if is_unproven else tr("Complete")

    @property
    def notices(self) -> list[Notice]:
        return [Notice(_WARNINGS[fault], is_grave=True) for fault in self.faults]

    @property
    def has_design(self) -> bool:
        return self.result.kind == "sizing" and any(part.units for part in self.result.sizing.parts)

    @property
    def gap(self) -> float | None:
        """Of many runs, the widest."""
        gaps = [run.gap for run in self._runs if run.has_answer] or [self.result.gap]
        return None if None in gaps else max(gap or 0.0 for gap in gaps)

    @property
    def _runs(self) -> Sequence[Variant]:
        detail = self.result.detail
        if isinstance(detail, ReliabilityDetail):
            return detail.points
        return detail.variants if isinstance(detail, SensitivityDetail) else ()

    @property
    def solver_words(self) -> str:
        result = self.result
        evaluations = counted(result.evaluations, tr("evaluation"), tr("evaluations"))
        seconds = brief(result.seconds, 2)
        words = tr(
            "Solver: {solver}, {evaluations} in {seconds} s.",
            solver=result.solver,
            evaluations=evaluations,
            seconds=seconds,
        )
        if self.gap is None or result.lower_bound is None:
            return words
        if self._runs:
            return (
                words + " " + tr("The widest gap of any run: {gap}.", gap=percent_at_most(self.gap))
            )
        bound = f"{fixed(result.lower_bound, 2)} {result.currency}"
        gap = percent_at_most(self.gap)
        proof = tr("Proven lower bound on the cost: {bound}. Gap: {gap}.", bound=bound, gap=gap)
        return f"{words} {proof}"


def ref_of(result: Result) -> Ref:
    return Ref(result.site, "studies", result.study)


def findings_of(project: Project, results: Iterable[Result]) -> list[Finding]:
    """The last result of each study, in the order of the project's tree."""
    latest = {ref_of(result): result for result in in_own_language(results, project)}
    for ref in latest:
        if find(project, ref) is None:
            raise InputError(
                tr(
                    "the project has no study '{study}' at the site '{site}'. Give the project "
                    "that the results came from.",
                    study=ref.item,
                    site=ref.site,
                )
            )
    current = [ref for ref in latest if latest[ref].inputs_digest == inputs_digest(project, ref)]
    latest |= {ref: with_current_notes(latest[ref], project) for ref in current}
    originals = _originals(project, {ref.site for ref in latest})
    is_one_site = len({ref.site for ref in latest}) == 1
    return [
        Finding(
            result=result,
            site=site,
            study=study,
            is_current=ref in current,
            title=study.label if is_one_site else f"{site.label}: {study.label}",
            economics=project.economics,
            variant_of=originals.get(site.id),
        )
        for site in project.sites
        for study in site.studies
        if (result := latest.get(ref := Ref(site.id, "studies", study.id))) is not None
    ]


def with_designs(project: Project, findings: Sequence[Finding]) -> list[Finding]:
    """Each site's design gets its name. A chosen one takes the place of its study's answer."""
    found = []
    for site in sites_of(findings):
        own = [each for each in findings if each.site.id == site.id]
        design = site_design(project, site, (each.result for each in own))
        if design is None:
            found += own
            continue
        study = next(each for each in site.studies if each.id == design.result.study)
        searched = next((each for each in own if each.study.id == study.id), None)
        named = replace(own[0], study=study, title=own[0].title.removesuffix(own[0].study.label))
        named = replace(searched or named, design_name=design.name)
        if design.is_chosen:
            warnings = (*design.result.warnings, *design.notes)
            named = replace(
                named,
                result=design.result.model_copy(update={"warnings": warnings}),
                is_current=True,
                title=named.title if searched else named.title + study.label,
                search=searched.result if searched and not searched.faults else None,
            )
        found += (
            [named if each is searched else each for each in own] if searched else [named, *own]
        )
    return found


def _originals(project: Project, reported: Collection[str]) -> dict[str, Site]:
    """For each site that is a variant, the first site of its village."""
    rule, villages, originals = project.report.sites_are, list[Site](), {}
    for site in (site for site in project.sites if site.id in reported and rule != "villages"):
        same = (each for each in villages if rule == "variants" or _share_a_position(each, site))
        if original := next(same, None):
            originals[site.id] = original
        else:
            villages.append(site)
    return originals


def _share_a_position(one: Site, other: Site) -> bool:
    apart = max(abs(one.latitude - other.latitude), abs(one.longitude - other.longitude))
    return apart <= _SAME_POSITION_DEGREES


def sites_of(findings: Iterable[Finding]) -> list[Site]:
    return list({finding.site.id: finding.site for finding in findings}.values())


def in_full(findings: Sequence[Finding]) -> list[Finding]:
    """Those that get a chapter. Of many sites, first those that have more than a sizing."""
    ranked = sorted(findings, key=lambda f: (bool(f.variant_of), f.result.kind == "sizing"))
    chosen = {site.id for site in sites_of(ranked)[:MOST_SITES_IN_FULL]}
    return [finding for finding in findings if finding.site.id in chosen]


def sizings_of(findings: Iterable[Finding]) -> list[Finding]:
    """One for each site that has any. A usable one comes first, and then the site's design."""
    by_site: dict[str, list[Finding]] = defaultdict(list)
    for finding in (each for each in findings if each.result.kind == "sizing"):
        by_site[finding.site.id].append(finding)
    return [
        min(sizings, key=lambda each: (bool(each.faults), not each.design_name))
        for sizings in by_site.values()
    ]


def designs_of(findings: Iterable[Finding]) -> list[Finding]:
    """The sizings that may be added up: one for each village."""
    return [finding for finding in sizings_of(findings) if finding.variant_of is None]
