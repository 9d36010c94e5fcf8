"""The steps of the guide. Each edits the open project, so all that it does can be undone."""

import math
from collections.abc import Callable
from functools import partial
from typing import ClassVar

from PySide6.QtWidgets import QGridLayout, QWidget

from gridplanner.files.bundled.catalogue import Entry, generic_entries, own_entries
from gridplanner.files.bundled.survey_templates import in_season, survey_templates
from gridplanner.gui.commands import data_files, money
from gridplanner.gui.forms.editors import ChoiceEditor, NumberEditor
from gridplanner.gui.forms.form import Form
from gridplanner.gui.importing.weather_links import GET_WEATHER, offer_links
from gridplanner.gui.start.catalogue_dialog import INDICATIVE, own_folder
from gridplanner.gui.start.monthly_weather import MonthlyWeather
from gridplanner.gui.toolkit.widgets import (
    ElidedLabel,
    Tile,
    button,
    column,
    icon_label,
    label,
    row,
)
from gridplanner.gui.workspace import Workspace
from gridplanner.physics.demand import site_load_kw
from gridplanner.project import editing
from gridplanner.project.components import (
    Battery,
    Component,
    Converter,
    Generator,
    PvPanel,
    WindTurbine,
)
from gridplanner.project.demand.survey import SurveyLoad
from gridplanner.project.editing import ECONOMICS, Ref, ref_to
from gridplanner.project.errors import InputError
from gridplanner.project.fields import FieldSpec, specs_of
from gridplanner.project.kinds import kind_name
from gridplanner.project.model import Economics, Site
from gridplanner.project.numbers import brief, fixed
from gridplanner.project.resources import SolarResource, WindResource
from gridplanner.project.studies import SizingStudy
from gridplanner.project.weather_record import WeatherRecord
from gridplanner.project.words import tr
from gridplanner.project.year import DAYS_PER_YEAR
from gridplanner.studies.runner import obstacles

_MOST_CLOCK_ERROR_H = 3.5  # western China keeps a clock three hours from its sun


class Step(QWidget):
    title: ClassVar[str]
    question: ClassVar[str]

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.forms: list[Form] = []

    @property
    def site(self) -> Site:
        return editing.choose_site(self.workspace.document.project, self.workspace.site_id)

    def refresh(self) -> None:
        """Show the project as it is now."""

    def commit(self) -> None:
        for form in self.forms:
            form.commit()

    def finish(self) -> None:
        """Carry out the step, or raise an InputError that says what it lacks."""
        if any(form.has_refused_entry for form in self.forms):
            raise InputError(tr("Correct the value marked in red."))


class PlaceStep(Step):
    title, question = tr("Place"), tr("Where is the site, and how is money counted?")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.place = Form(workspace, Site, omit=("enabled", "notes", "connections", "costs"))
        self.place.edits["name"] = _name_site_and_project
        self.money = Form(workspace, Economics, omit=("salvage",))
        self.forms = [self.place, self.money]
        self.help = label(
            tr("A weather file brings its own location, so with one you may skip that."),
            "caption",
            wrap=True,
        )
        for form in self.forms:
            form.help_changed.connect(self.help.setText)
        sides = ((column(form, None), 1) for form in self.forms)
        self.setLayout(column(row(*sides, spacing=40), self.help, None, spacing=14))

    def refresh(self) -> None:
        self.place.show_part(Ref(self.site.id))
        self.money.show_part(ECONOMICS)

    def finish(self) -> None:
        super().finish()
        site = self.site
        if abs((site.utc_offset_h - site.longitude / 15 + 12) % 24 - 12) > _MOST_CLOCK_ERROR_H:
            raise InputError(
                tr(
                    "At that longitude the time zone is near {hours} h from UTC. "
                    "Check both: west of Greenwich they are negative.",
                    hours=fixed(site.longitude / 15),
                )
            )
        economics = self.workspace.document.project.economics
        if economics.per_dollar is None:
            raise InputError(
                tr(
                    "Give the exchange rate, as {currency} per US dollar. The catalogue's prices "
                    "are converted with it.",
                    currency=economics.currency,
                )
            )


def _name_site_and_project(workspace: Workspace, name: str) -> None:
    site, project = Ref(workspace.site_id), workspace.document.project
    project = editing.update(project.changed({"name": name}), site, {"name": name})
    workspace.document.apply(tr("name the project"), project, site)


class WeatherStep(Step):
    title, question = tr("Weather"), tr("What sun and wind does it get?")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.import_button = button(
            tr("Import weather files…"), partial(data_files.choose_weather, workspace)
        )
        self.links_button = button(GET_WEATHER, partial(offer_links, workspace))
        self.state = ElidedLabel(role="muted")
        self.means = MonthlyWeather(workspace)
        self._shown: object = None
        heading = label(tr("Or, with no file, twelve monthly means"), "heading")
        files = row(self.import_button, self.links_button, (self.state, 1))
        self.setLayout(column(files, heading, self.means, None))

    def refresh(self) -> None:
        site = self.site
        solar = site.first(SolarResource)
        if solar and (record := site.first(WeatherRecord)):
            self.state.setText(tr("In use: a record of {count} years", count=len(record.years)))
        elif solar:
            self.state.setText(tr("In use: {file}", file=solar.source))
        else:
            self.state.setText(tr("A real year is the best guide."))
        if (site.id, site.resources) != self._shown:
            self._shown = (site.id, site.resources)
            self.means.show_site(site)

    def commit(self) -> None:
        self.means.commit()

    def finish(self) -> None:
        has_series = any(panel.uses_series for panel in self.site.active(PvPanel))
        if self.means.is_edited or not (self.site.first(SolarResource) or has_series):
            self.means.make_year()
        site, document = self.site, self.workspace.document
        if survey := site.first(SurveyLoad):  # the user has come back, perhaps to another climate
            groups = tuple(in_season(group, site) for group in survey.groups)
            if groups != survey.groups:
                project = editing.update(document.project, ref_to(site, survey), {"groups": groups})
                document.apply(tr("use the site's seasons"), project, Ref(site.id))


class LoadsStep(Step):
    title, question = tr("Loads"), tr("Who will be connected?")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        grid, templates = QGridLayout(), survey_templates()
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(5)
        self.counts: dict[str, NumberEditor] = {}
        self._energies = {name: label(role="caption") for name in templates}
        rows = math.ceil(len(templates) / 2)
        for index, (name, group) in enumerate(templates.items()):
            spec = FieldSpec("whole", group.name, "", "", 0, 100_000, blank="0")
            count = self.counts[name] = NumberEditor(spec)
            count.setFixedWidth(80)
            count.proposed.connect(partial(self._take, name))
            side, line = divmod(index, rows)
            for at, widget in enumerate((label(group.name), count, self._energies[name])):
                grid.addWidget(widget, line, 3 * side + at)
            grid.setColumnStretch(3 * side + 2, 1)
        self.tiles = Tile(tr("On a mean day")), Tile(tr("Peak")), Tile(tr("In a year"))
        hint = label(
            tr("The templates are indicative. Change their appliances afterwards, under Loads."),
            "caption",
            wrap=True,
        )
        importer = button(tr("Import a metered load…"), partial(data_files.choose_load, workspace))
        self.setLayout(column(grid, row((hint, 1), importer), row(*self.tiles), None, spacing=8))

    def refresh(self) -> None:
        survey, power_kw = self.site.first(SurveyLoad), site_load_kw(self.site)
        customers = {group.name: group.customers for group in survey.groups} if survey else {}
        for name, group in survey_templates(self.site).items():
            daily_kwh = brief(group.daily_kwh, 2)
            self._energies[name].setText(tr("{energy} kWh a day each", energy=daily_kwh))
            self.counts[name].show_value(customers.get(group.name), self.site, None, "")
        figures = (power_kw.sum() / DAYS_PER_YEAR, power_kw.max(), power_kw.sum())
        for tile, figure, unit in zip(self.tiles, figures, ("kWh", "kW", "kWh"), strict=True):
            tile.say(f"{brief(figure)} {unit}")

    def commit(self) -> None:
        for count in self.counts.values():
            count.commit()

    def finish(self) -> None:
        if any(count.entry.property("invalid") for count in self.counts.values()):
            raise InputError(tr("Give whole numbers of customers, from 0 to 100,000."))
        if not site_load_kw(self.site).any():
            raise InputError(
                tr("Give the number of at least one kind of customer, or import a load.")
            )

    def _take(self, name: str, proposal: tuple[int | None]) -> None:
        site, project = self.site, self.workspace.document.project
        survey, template = site.first(SurveyLoad), survey_templates(site)[name]
        groups = {group.name: group for group in survey.groups} if survey else {}
        group = groups.pop(template.name, template)
        kept = tuple(groups.values())
        if customers := proposal[0]:
            kept += (group.changed({"customers": customers}),)
        if survey is None:
            made = SurveyLoad(id="survey", name=tr("Customers"), groups=kept)
            project = editing.add(project, site.id, made)[0] if kept else project
        elif kept:
            project = editing.update(project, ref_to(site, survey), {"groups": kept})
        else:
            project = editing.remove(project, ref_to(site, survey))
        self.workspace.document.apply(tr("change the customers"), project, Ref(site.id))


class ComponentsStep(Step):
    title = tr("Components")
    question = tr("What may be bought? Sizing will choose how much of each.")
    _KINDS: tuple[type[Component], ...] = (PvPanel, Battery, Converter, Generator, WindTurbine)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._entries = (*generic_entries(), *own_entries(own_folder())[0])
        self._added: list[str] = []
        self.choosers: dict[str, ChoiceEditor] = {}
        grid = QGridLayout()
        grid.setColumnStretch(2, 3)
        grid.setColumnStretch(3, 2)
        for line, kind in enumerate(self._KINDS):
            choices = {
                str(at): entry.component.label
                for at, entry in enumerate(self._entries)
                if isinstance(entry.component, kind)
            }
            none = {"": tr("None")}
            choices = none | choices if kind in (Generator, WindTurbine) else choices | none
            chooser = ChoiceEditor(FieldSpec("choice", kind.title, "", choices=choices))
            self.choosers[kind_name(kind)] = chooser
            widgets = (icon_label(kind_name(kind), 22), label(kind.title), chooser)
            for at, widget in enumerate(widgets):
                grid.addWidget(widget, line, at)
        more = tr(
            "Hydro, biomass and more types can be added afterwards, from the catalogue (Ctrl+K)."
        )
        hint = label(f"{INDICATIVE} {more}", "caption", wrap=True)
        self.setLayout(column(grid, hint, None, spacing=14))

    def finish(self) -> None:
        document, site = self.workspace.document, self.site
        if (priced := money.priced(self, document.project, self._chosen())) is None:
            raise InputError(tr("Give the exchange rate, or choose other equipment."))
        project, components = priced
        has_turbine = any(isinstance(item, WindTurbine) for item in components)
        if has_turbine and not site.first(WindResource):
            raise InputError(
                tr("The site has no wind speeds. Go back and give them, or choose no turbine.")
            )
        for old in (item for item in site.components if item.id in self._added):
            project = editing.remove(project, ref_to(site, old))
        self._added = []
        for component in components:
            project, ref = editing.add(project, site.id, component)
            self._added.append(ref.item)
        document.apply(tr("add the components"), project, Ref(site.id))

    def _chosen(self) -> list[Entry]:
        picks = (chooser.box.currentData() for chooser in self.choosers.values())
        return [self._entries[int(pick)] for pick in picks if pick]


class RunStep(Step):
    title, question = tr("Run"), tr("How reliable must the supply be?")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.form = Form(workspace, SizingStudy, omit=set(specs_of(SizingStudy)) - {"max_lpsp"})
        self.form.setMaximumWidth(380)
        self.forms = [self.form]
        hint = label(
            tr(
                "This is the share of the year's demand that may go unserved. 1% to 5% is usual "
                "for a village: without a generator, the last percent costs the most."
            ),
            "caption",
            wrap=True,
        )
        self.setLayout(column(self.form, hint, None, spacing=14))

    def refresh(self) -> None:
        if study := self.site.first(SizingStudy):
            self.form.show_part(ref_to(self.site, study))

    def finish(self) -> None:
        super().finish()
        study = self.site.first(SizingStudy)
        if study and (problems := obstacles(self.workspace.document.project, self.site, study)):
            raise InputError("\n".join(map(str, problems[:4])))


STEPS: tuple[Callable[[Workspace], Step], ...] = (
    PlaceStep, WeatherStep, LoadsStep, ComponentsStep, RunStep,
)  # fmt: skip
