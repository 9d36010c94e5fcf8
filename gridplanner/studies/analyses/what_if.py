"""Given designs, side by side."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from gridplanner.project.editing import Ref, choose_site, find
from gridplanner.project.model import Project
from gridplanner.project.studies import SizingStudy
from gridplanner.project.studies.analyses import WhatIf
from gridplanner.project.words import tr
from gridplanner.studies.analyses.inquiry import Findings, Inquiry
from gridplanner.studies.analyses.variants import variant_of
from gridplanner.studies.details.analyses import Variant, WhatIfDetail
from gridplanner.studies.result import Result

if TYPE_CHECKING:
    from gridplanner.studies.sizing.formulation import GivenDesigns


class DesignTrials:
    """Keeps a site's hourly outputs, so that each further design takes milliseconds."""

    def __init__(self, project: Project, ref: Ref) -> None:
        analysis = find(project, ref)
        assert isinstance(analysis, WhatIf)
        self._project, self._ref, self._analysis = project, ref, analysis

    def serves(self, project: Project, ref: Ref) -> bool:
        return project is self._project and ref == self._ref

    def try_design(self, design: Mapping[str, int]) -> tuple[Result, WhatIfDetail]:
        """Its result as a sizing gives it, and its row above those of the pinned designs."""
        result = self._designs.result_of(design)
        return result, WhatIfDetail(designs=(variant_of(tr("As set"), result), *self._pinned))

    @cached_property
    def _designs(self) -> "GivenDesigns":
        from gridplanner.studies.sizing.formulation import (
            GivenDesigns,  # late, because it loads the solvers
        )

        site = choose_site(self._project, self._ref.site)
        study = self._analysis.subject(site.studies)
        assert isinstance(study, SizingStudy)
        return GivenDesigns(self._project, site, study)

    @cached_property
    def _pinned(self) -> list[Variant]:
        return [
            variant_of(each.name.strip() or each.title, self._designs.result_of(dict(each.design)))
            for each in self._analysis.pinned
        ]


def analyse(inquiry: Inquiry, analysis: WhatIf) -> Findings:
    bench = DesignTrials(inquiry.project, Ref(inquiry.site.id, "studies", analysis.id))
    result, detail = bench.try_design(dict(analysis.design))
    inquiry.evaluations, inquiry.solver = len(detail.designs), result.solver
    return Findings(
        result.explanation, result.status, detail.designs[0], detail, {}, result.notes_on_answer
    )
