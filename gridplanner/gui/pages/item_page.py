"""A form beside a picture."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from gridplanner.gui.commands import data_files
from gridplanner.gui.forms.form import Form
from gridplanner.gui.importing.weather_links import GET_WEATHER, offer_links
from gridplanner.gui.pages.page import HELP_HINT, Page
from gridplanner.gui.pictures import components, engines, loads, project, resources, site, water
from gridplanner.gui.pictures.grid import GridPicture
from gridplanner.gui.pictures.picture import Picture
from gridplanner.gui.pictures.weather_record import RecordPicture
from gridplanner.gui.toolkit.widgets import Card, button, column, holder, label, row, scrolled
from gridplanner.gui.workspace import Workspace
from gridplanner.project.base import Model, SiteItem
from gridplanner.project.checks import find_problems
from gridplanner.project.components import BiomassGenerator, Component, GridConnection
from gridplanner.project.demand.loads import DeferrableLoad, Load
from gridplanner.project.editing import Ref, find, find_site
from gridplanner.project.edits.currency import dollar_note
from gridplanner.project.kinds import kind_name, role_of
from gridplanner.project.model import Economics, Project, Site
from gridplanner.project.resources import BiomassResource, StreamResource
from gridplanner.project.weather_record import WeatherRecord
from gridplanner.project.words import tr

_PICTURES: tuple[tuple[Any, type[Picture[Any]]], ...] = (
    (Project, project.ProjectPicture),
    (Economics, project.EconomicsPicture),
    (Site, site.SitePicture),
    (resources.Weather, resources.WeatherPicture),
    (WeatherRecord, RecordPicture),
    (BiomassResource, resources.FeedstockPicture),
    (StreamResource, water.StreamPicture),
    (DeferrableLoad, water.PumpPicture),
    (BiomassGenerator, engines.BiomassPicture),
    (GridConnection, GridPicture),
    (Load, loads.LoadPicture),
)
_ROLE_PICTURES: dict[str, type[Picture[Any]]] = {
    "dispatchable": engines.EnginePicture,
    "storage": components.StoragePicture,
    "converter": components.ConverterPicture,
}
_FORM_EMS = 27


def _picture_for(kind: type[Model]) -> type[Picture[Any]]:
    """A kind of component with no picture of its own has that of its role."""
    own = [made for kinds, made in _PICTURES if issubclass(kind, kinds)]
    if own or not issubclass(kind, Component):
        return own[0]
    return _ROLE_PICTURES.get(role_of(kind_name(kind)), components.SourcePicture)


class ItemPage(Page):
    form: Form

    def __init__(self, workspace: Workspace, kind: type[Model], omit: Sequence[str] = ()) -> None:
        super().__init__(workspace)
        self._drawn: tuple[object, ...] = ()
        self.form = Form(workspace, kind, omit=("enabled", *omit))
        self.form.import_requested.connect(self._import)
        self.help = label(HELP_HINT, "help", wrap=True)
        self.help.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.help.setMinimumHeight(3 * self.fontMetrics().height() + 6)
        self.form.help_changed.connect(self.help.setText)
        fields = column((self.form, 1)) if kind is Project else column(self.form, None)
        if kind in (Site, WeatherRecord):
            self.links_button = button(GET_WEATHER, partial(offer_links, workspace))
            fields.insertLayout(0, row(None, self.links_button))
        fields.setContentsMargins(0, 4, 4, 4)
        card = Card(column((scrolled(holder(fields)), 1), self.help, spacing=4))
        card.setFixedWidth(_FORM_EMS * self.fontInfo().pixelSize() + 50)
        self._picture_kind = _picture_for(kind)
        self.picture: Picture[Any] | None = None
        self._picture_area = scrolled(QWidget())
        self.body.addLayout(row(card, (self._beside_form(self._picture_area), 1)), 1)

    def _beside_form(self, picture: QWidget) -> QWidget:
        return picture

    def show_entry(self, ref: Ref) -> None:
        document = self.workspace.document
        part, owner = find(document.project, ref), find_site(document.project, ref.site)
        assert part is not None
        self.ref = ref
        self._show_heading(part)
        self.form.show_part(ref)
        problems = find_problems(owner) if owner else []
        messages = [found.message for found in problems if found.ref == ref]
        if owner and isinstance(part, SiteItem):
            messages.append(dollar_note(document.project.economics, owner, part))
        self.problems.say("\n".join(filter(None, messages)))
        drawn = (ref, document.project)
        if drawn != self._drawn or isinstance(part, Project):
            self._drawn = drawn
            draw_queue = self.workspace.draw_queue
            draw_queue.queue((self, "build"), self._build_picture)
            draw_queue.queue(
                self, partial(self._draw, part, document.project, owner or Site(id="none"))
            )

    def _build_picture(self) -> None:
        if self.picture is None:
            self.picture = self._picture_kind(self.workspace)

    def _draw(self, part: Model, snapshot: Project, owner: Site) -> None:
        assert self.picture is not None
        self.picture.draw(part, snapshot, owner)
        if self._picture_area.widget() is not self.picture:
            self.picture.setObjectName("scrolled")
            self._picture_area.setWidget(self.picture)

    def release(self) -> None:
        if isinstance(self.picture, components.SourcePicture):
            self.picture.cancel()

    def _show_heading(self, part: Model) -> None:
        if isinstance(part, SiteItem):
            self.show_item_heading(part, part.enabled)
        elif isinstance(part, Site):
            purpose = tr("One place, described once for every study.")
            self.show_heading("site", part.label, f"{purpose}  ·  {part.id}", part.enabled)
        elif isinstance(part, Project):
            self.show_heading("project", part.label, tr("The sites that are planned together."))
        else:
            self.show_heading("economics", part.title, tr("How money is counted, at every site."))

    def _import(self, field: str) -> None:
        data_files.choose_for_field(self.workspace, self.ref, field)
