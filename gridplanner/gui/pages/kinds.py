"""Which page shows each kind of entry. Those that a first design does not need are loaded late."""

from gridplanner.gui.pages.group_page import GroupPage
from gridplanner.gui.pages.item_page import ItemPage
from gridplanner.gui.pages.page import Page
from gridplanner.gui.pages.site_page import SitePage
from gridplanner.gui.pages.sizing_page import SizingPage
from gridplanner.gui.pages.study_page import StudyPage
from gridplanner.gui.workspace import Workspace
from gridplanner.project.base import Model
from gridplanner.project.demand.survey import SurveyLoad
from gridplanner.project.model import Site
from gridplanner.project.studies import ExpansionStudy, NetworkStudy, SizingStudy, Study
from gridplanner.project.studies.analyses import Analysis, WhatIf


def new_page(workspace: Workspace, kind: type[Model] | None) -> Page:
    if kind is None:
        return GroupPage(workspace)
    if kind is SizingStudy:
        return SizingPage(workspace)
    if kind is ExpansionStudy:
        from gridplanner.gui.pages.expansion_page import ExpansionPage

        return ExpansionPage(workspace)
    if kind is NetworkStudy:
        from gridplanner.gui.pages.network_page import NetworkPage

        return NetworkPage(workspace)
    if kind is WhatIf:
        from gridplanner.gui.pages.what_if_page import WhatIfPage

        return WhatIfPage(workspace)
    if issubclass(kind, Analysis):
        from gridplanner.gui.pages.analysis_page import AnalysisPage

        return AnalysisPage(workspace, kind)
    if issubclass(kind, Study):
        return StudyPage(workspace, kind)
    if kind is SurveyLoad:
        from gridplanner.gui.pages.survey_page import SurveyPage

        return SurveyPage(workspace)
    return SitePage(workspace) if kind is Site else ItemPage(workspace, kind)
