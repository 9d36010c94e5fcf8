"""Each kind of analysis, by its model."""

from collections.abc import Iterator

from gridplanner.project.model import Economics, Site
from gridplanner.project.studies import Study
from gridplanner.project.studies.analyses import (
    Analysis,
    BusinessCase,
    District,
    ReliabilityCurve,
    Risk,
    ScenarioComparison,
    Sensitivity,
    WhatIf,
)
from gridplanner.studies.analyses import (
    business,
    district,
    reliability,
    scenarios,
    sensitivity,
    what_if,
)
from gridplanner.studies.analyses.inquiry import Findings, Inquiry


def analyse(inquiry: Inquiry, analysis: Analysis) -> Findings:
    match analysis:
        case WhatIf():
            return what_if.analyse(inquiry, analysis)
        case ReliabilityCurve():
            return reliability.analyse(inquiry, analysis)
        case Sensitivity():
            return sensitivity.analyse(inquiry, analysis)
        case BusinessCase():
            return business.analyse(inquiry, analysis)
        case ScenarioComparison():
            return scenarios.analyse(inquiry, analysis)
        case District():
            return district.analyse(inquiry, analysis)
    from gridplanner.studies.analyses import risk  # late, because it loads the simulation

    assert isinstance(analysis, Risk)
    return risk.analyse(inquiry, analysis)


def faults(economics: Economics, site: Site, study: Study, analysis: Analysis) -> Iterator[str]:
    match analysis:
        case Sensitivity():
            yield from sensitivity.faults(economics, site, study, analysis)
        case BusinessCase():
            yield from business.faults(economics, site, analysis)
        case District():
            yield from district.faults(site, analysis)
