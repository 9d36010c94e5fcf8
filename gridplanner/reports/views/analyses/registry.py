"""The analyses as plots and tables."""

from collections.abc import Iterator

from gridplanner.reports.views.analyses import business, district, risk, scenarios, trade_offs
from gridplanner.reports.views.panels import View
from gridplanner.studies.details import AnalysisDetail, analyses
from gridplanner.studies.details.business import BusinessDetail
from gridplanner.studies.details.scenarios import ScenariosDetail
from gridplanner.studies.result import Result


def analysis_views(detail: AnalysisDetail, result: Result) -> Iterator[View]:
    match detail:
        case analyses.WhatIfDetail():
            return trade_offs.what_if_views(detail, result.currency)
        case analyses.ReliabilityDetail():
            return trade_offs.reliability_views(detail, result.currency)
        case analyses.SensitivityDetail():
            return trade_offs.sensitivity_views(detail, result.currency)
        case analyses.RiskDetail():
            return risk.risk_views(detail, result.currency)
        case BusinessDetail():
            return business.business_views(detail, result)
        case analyses.DistrictDetail():
            return district.district_views(detail, result)
        case ScenariosDetail():
            return scenarios.scenario_views(detail, result.currency)
