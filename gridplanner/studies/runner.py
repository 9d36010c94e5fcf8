"""The one way in which every study is run, from the window, the command line or Python.

Each study is imported when it is first needed, so that a launch waits for no other.
"""

from collections.abc import Iterator

from gridplanner.project.checks import InputFault, blocking_problems
from gridplanner.project.editing import Ref, find, find_site, ref_to
from gridplanner.project.errors import InputError
from gridplanner.project.model import Project, Site
from gridplanner.project.studies import (
    AllocationStudy,
    ExpansionStudy,
    NetworkStudy,
    Runnable,
    ScheduleStudy,
    SizingStudy,
    Study,
)
from gridplanner.project.studies.analyses import Analysis
from gridplanner.project.words import tr
from gridplanner.studies.analyses import registry
from gridplanner.studies.analyses.inquiry import Inquiry
from gridplanner.studies.network.faults import network_faults
from gridplanner.studies.progress import OnProgress, Progress, ShouldStop
from gridplanner.studies.result import Result
from gridplanner.studies.solver_settings import solver_faults
from gridplanner.studies.solving import solve


def run_study(
    project: Project,
    ref: Ref,
    *,
    on_progress: OnProgress | None = None,
    should_stop: ShouldStop | None = None,
) -> Result:
    site, study = find_site(project, ref.site), find(project, ref)
    if site is None or not isinstance(study, Runnable):
        raise InputError(
            tr(
                "The project has no study '{study}' at the site '{site}'.",
                study=ref.item,
                site=ref.site,
            )
        )
    check_can_run(project, site, study)
    if on_progress:
        on_progress(Progress(tr("Preparing")))
    if isinstance(study, Analysis):
        inquiry = Inquiry(project, site, study, run_study, on_progress, should_stop)
        return inquiry.result_of(registry.analyse(inquiry, study))
    if isinstance(study, AllocationStudy):
        from gridplanner.studies.allocation.formulation import Allocation

        allocation = Allocation(site, project.economics, study)
        return solve(project, site, study, allocation, on_progress, should_stop)
    if isinstance(study, ExpansionStudy):
        from gridplanner.studies.expansion.formulation import Expansion

        expansion = Expansion(site, project.economics, study)
        return solve(project, site, study, expansion, on_progress, should_stop)
    if isinstance(study, ScheduleStudy):
        from gridplanner.studies.schedule.formulation import Scheduling

        scheduling = Scheduling(site, project.economics, study)
        return solve(project, site, study, scheduling, on_progress, should_stop)
    if isinstance(study, NetworkStudy):
        from gridplanner.studies.network.formulation import Networking

        networking = Networking(site, project.economics, study)
        return solve(project, site, study, networking, on_progress, should_stop)
    from gridplanner.studies.sizing.formulation import GivenDesigns, Sizing

    assert isinstance(study, SizingStudy)
    if study.mode == "simulate":
        return GivenDesigns(project, site, study).result_of(dict(study.design))
    sizing = Sizing(site, project.economics, study)
    return solve(project, site, study, sizing, on_progress, should_stop)


def check_can_run(project: Project, site: Site, study: Runnable) -> None:
    if problems := obstacles(project, site, study):
        lines = "".join(f"\n  {problem}" for problem in problems)
        raise InputError(
            tr("'{study}' at '{site}' cannot run yet.", study=study.label, site=site.label) + lines
        )


def obstacles(project: Project, site: Site, study: Runnable) -> list[InputFault]:
    """All that must be fixed before the study runs."""
    problems, faults = blocking_problems(site, study), []
    if isinstance(study, Study):
        faults = list(solver_faults(study))
        if not problems:  # a study's own checks rely on sound items
            faults += _own_faults(site, study)
    elif isinstance(study, Analysis) and (subject := site.examined_by(study)):
        problems = list(dict.fromkeys(problems + obstacles(project, site, subject)))
        faults = [] if problems else list(registry.faults(project.economics, site, subject, study))
    return problems + [InputFault(ref_to(site, study), study.label, fault) for fault in faults]


def prepare() -> None:
    """Import and compile what a first run needs. It may be called from any thread."""
    from gridplanner.simulation.batch import load_kernels
    from gridplanner.studies.sizing import formulation  # noqa: F401

    load_kernels()


def _own_faults(site: Site, study: Study) -> Iterator[str]:
    if isinstance(study, AllocationStudy):
        from gridplanner.studies.allocation.from_plant import faults as allocation_faults

        yield from allocation_faults(site, study)
    elif isinstance(study, ExpansionStudy):
        from gridplanner.studies.expansion.faults import faults as expansion_faults

        yield from expansion_faults(site, study)
    elif isinstance(study, ScheduleStudy):
        from gridplanner.studies.schedule.from_plant import faults as schedule_faults

        yield from schedule_faults(site, study)
    elif isinstance(study, NetworkStudy):
        yield from network_faults(study)
