"""The views of any result. Those of each study are loaded when they are first needed."""

from gridplanner.reports.views.network import network_views
from gridplanner.reports.views.panels import View
from gridplanner.reports.views.sizing import sizing_views
from gridplanner.studies.details import (
    AllocationDetail,
    ExpansionDetail,
    NetworkDetail,
    ScheduleDetail,
    SizingDetail,
)
from gridplanner.studies.result import Result


def views_of(result: Result) -> list[View]:
    detail = result.detail
    if isinstance(detail, AllocationDetail):
        from gridplanner.reports.views.allocation import allocation_views

        return list(allocation_views(detail, result.currency))
    if isinstance(detail, ExpansionDetail):
        from gridplanner.reports.views.expansion import expansion_views

        return list(expansion_views(detail, result.currency))
    if isinstance(detail, NetworkDetail):
        return list(network_views(detail, result.currency))
    if isinstance(detail, ScheduleDetail):
        from gridplanner.reports.views.schedule import schedule_views

        return list(schedule_views(detail, result.currency))
    if isinstance(detail, SizingDetail):
        return list(sizing_views(result))
    if detail is None:
        return []
    from gridplanner.reports.views.analyses.registry import analysis_views

    return list(analysis_views(detail, result))
