"""The picture of a site: what it still lacks, its one-line diagram, and its demand."""

from collections.abc import Callable
from functools import partial

from gridplanner.gui.charts.simple import SeriesChart
from gridplanner.gui.commands import data_files, edits, equipping, studies
from gridplanner.gui.pictures.loads import HOUR_LABELS, neutral_layers
from gridplanner.gui.pictures.one_line import OneLineDiagram
from gridplanner.gui.pictures.picture import Picture
from gridplanner.gui.toolkit import theme
from gridplanner.gui.toolkit.image_export import export_button, save_image
from gridplanner.gui.toolkit.widgets import (
    Card,
    ElidedLabel,
    button,
    clear,
    column,
    icon_label,
    label,
    row,
)
from gridplanner.gui.workspace import Workspace
from gridplanner.physics.demand import demand_by_end_use_kw
from gridplanner.project.components import Component
from gridplanner.project.demand.loads import END_USES, Load, ProfileLoad
from gridplanner.project.model import Project, Site
from gridplanner.project.resources import Resource
from gridplanner.project.studies import Study
from gridplanner.project.words import tr
from gridplanner.project.year import by_day

_STEPS: list[tuple[str, dict[str, Callable[[Workspace], None]]]] = [
    (
        tr("A year of weather"),
        {
            tr("Type monthly means…"): equipping.type_monthly_weather,
            tr("Import weather…"): data_files.choose_weather,
        },
    ),
    (
        tr("The demand"),
        {
            tr("Type a daily curve"): partial(edits.add_item, kind=ProfileLoad),
            tr("Import load…"): data_files.choose_load,
        },
    ),
    (
        tr("Equipment"),
        {
            tr("Catalogue…"): equipping.add_from_catalogue,
            tr("Add PV, batteries, converter"): edits.add_solar_kit,
        },
    ),
    (tr("Size it"), {tr("Run"): studies.run}),
]


class Steps(Card):
    """The way from an empty site to a first design."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._lines = column(spacing=6)
        self._done: tuple[bool, ...] = ()
        self.fill(column(label(tr("Getting to a first design"), "heading"), self._lines))

    def show_site(self, site: Site) -> bool:
        """Returns whether all the steps are done."""
        done = tuple(bool(site.active(kind)) for kind in (Resource, Load, Component))
        if done == self._done:
            return all(done)
        self._done, look = done, theme.current()
        clear(self._lines)
        for number, (text, choices) in enumerate(_STEPS, 1):
            is_done = number <= len(done) and done[number - 1]
            mark = icon_label("check", 18, look.good if is_done else look.outline)
            buttons = [button(name, partial(act, self._workspace)) for name, act in choices.items()]
            self._lines.addLayout(row(mark, (ElidedLabel(f"{number}.  {text}"), 1), *buttons))
        return all(done)


class SitePicture(Picture[Site]):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.steps, self.diagram = Steps(workspace), OneLineDiagram()
        title = ElidedLabel(tr("One-line diagram"), "heading")
        export = export_button(self.diagram, title.text, partial(save_image, self.diagram))
        self.body.addWidget(self.steps)
        self.body.addWidget(Card(column(row((title, 1), export), (self.diagram, 1))), 1)
        self.demand: SeriesChart | None = None

    def draw(self, part: Site, project: Project, site: Site) -> None:
        is_complete = self.steps.show_site(site)
        needs_year = any(study.needs_year for study in site.active(Study)) or not site.studies
        self.steps.setVisible(needs_year and not is_complete)
        self.diagram.show_site(site)
        if is_complete and self.demand is None:
            self.demand = SeriesChart(tr("Demand on a mean day, by end use"))
            self.demand.setMinimumHeight(200)
            self.add_charts(self.demand)
        if self.demand is not None:
            self.demand.setVisible(is_complete)
            curves = [
                (END_USES[use], by_day(power_kw).mean(axis=0))
                for use, power_kw in demand_by_end_use_kw(site).items()
            ]
            self.demand.show_categories(HOUR_LABELS, "kW", neutral_layers(curves, is_line=False))
