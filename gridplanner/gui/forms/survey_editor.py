"""The two tables of a survey: its customer groups, and the appliances of the chosen one."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtWidgets import QMenu, QPushButton

from gridplanner.files.bundled.survey_templates import in_season, survey_templates
from gridplanner.files.surveys.groups import UNNAMED_GROUP
from gridplanner.files.surveys.survey_file import read_pasted_survey
from gridplanner.files.surveys.table import NO_CUSTOMERS
from gridplanner.gui.commands import surveys
from gridplanner.gui.forms import survey_cells as cells
from gridplanner.gui.forms.text_grid import Block, TextGrid
from gridplanner.gui.toolkit.icons import icon
from gridplanner.gui.toolkit.widgets import (
    Card,
    ElidedLabel,
    button,
    column,
    label,
    menu_text,
    row,
    tool_button,
)
from gridplanner.gui.workspace import Workspace
from gridplanner.physics.demand import load_kw
from gridplanner.physics.survey_year import peak_notes
from gridplanner.project.demand.survey import (
    MAX_APPLIANCES,
    MAX_GROUPS,
    Appliance,
    CustomerGroup,
    SurveyLoad,
    named_apart,
)
from gridplanner.project.editing import Ref, find, find_site
from gridplanner.project.errors import InputError
from gridplanner.project.numbers import brief, counted
from gridplanner.project.words import tr

_ADD_GROUP = tr("add a group")
_HINT = tr(
    "Type in a cell, or paste cells from a spreadsheet. Point at a title to see what it means."
)


class SurveyEditor(QObject):
    """Makes two cards, which the page places. Every change is one step to undo."""

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._ref = workspace, Ref()
        self._survey = SurveyLoad(id="none")
        self._at = 0  # the chosen group
        self._templates = survey_templates()  # with the seasons of the survey's site
        self.groups_card, self.appliances_card = self._groups_card(), self._appliances_card()

    @property
    def group(self) -> CustomerGroup | None:
        return self._survey.groups[self._at] if self._survey.groups else None

    def show_survey(self, ref: Ref, survey: SurveyLoad) -> None:
        self._show_seasons(ref, survey)
        if (ref, survey) == (self._ref, self._survey):
            return
        # Follow an edit to its group, so that an undo is seen.
        differing = [at for at, g in enumerate(survey.groups) if g not in self._survey.groups]
        if ref != self._ref:
            self._at = 0
        elif differing and self._at not in differing:
            self._at = differing[0]
        self._ref, self._survey = ref, survey
        self._at = max(min(self._at, len(survey.groups) - 1), 0)
        self.groups.show_rows([cells.group_row(survey, group) for group in survey.groups])
        if survey.groups and self.groups.currentRow() != self._at:
            with QSignalBlocker(self.groups):
                self.groups.setCurrentCell(self._at, max(self.groups.currentColumn(), 0))
        customers = counted(
            sum(group.customers for group in survey.groups), tr("customer"), tr("customers")
        )
        self.total.setText(
            tr(
                "{energy} kWh a day  ·  peak {peak} kW",
                energy=brief(survey.daily_kwh),
                peak=brief(load_kw(survey).max()),
            )
        )
        self.total_detail.setText(
            tr(
                "In all: {customers}, {power} kW connected",
                customers=customers,
                power=brief(survey.connected_kw),
            )
        )
        self.peak_note.setText(" ".join(peak_notes(survey)))
        self.peak_note.setVisible(bool(self.peak_note.text()))
        self._show_group()

    def commit(self) -> None:
        self.groups.commit()
        self.appliances.commit()

    def _show_seasons(self, ref: Ref, survey: SurveyLoad) -> None:
        """The weather may come after the groups, so its seasons are offered to them."""
        site = find_site(self._workspace.document.project, ref.site)
        self._templates = survey_templates(site)
        for template_id, template in self._templates.items():
            daily = tr("{energy} kWh a day", energy=brief(template.daily_kwh, 2))
            self._template_actions[template_id].setText(f"{menu_text(template.name)}\t{daily}")
        is_stale = site is not None and any(in_season(g, site) != g for g in survey.groups)
        self.use_seasons.setVisible(is_stale)

    def _take_seasons(self) -> None:
        self.commit()
        if site := find_site(self._workspace.document.project, self._ref.site):
            groups = [in_season(group, site) for group in self._survey.groups]
            self._set_groups(tr("use the site's seasons"), groups)

    def _add_template(self, template_id: str) -> None:
        self._add_groups([self._templates[template_id]])

    def _groups_card(self) -> Card:
        self.groups = TextGrid(tr("Customer groups"), cells.GROUP_COLUMNS)
        self.groups.setSelectionMode(TextGrid.SelectionMode.ContiguousSelection)
        self.groups.currentCellChanged.connect(self._choose_group)
        self.groups.entered.connect(partial(self._attempt, self._enter_groups))
        self.groups.pasted.connect(partial(self._attempt, self._paste, self.groups))
        remove = partial(self._attempt, self._remove_groups)
        self.groups.removal_requested.connect(remove)
        self.add_group = QPushButton(icon("add"), tr("Add a group"))
        self.add_menu = QMenu(self.add_group)
        self.add_menu.addAction(tr("Templates: estimates by an AI model")).setEnabled(False)
        self._template_actions = {
            name: self.add_menu.addAction("", partial(self._attempt, self._add_template, name))
            for name in self._templates
        }
        self.add_menu.addSeparator()
        empty = [CustomerGroup(name=tr("New group"))]
        self.add_menu.addAction(tr("Empty group"), partial(self._attempt, self._add_groups, empty))
        self.add_group.setMenu(self.add_menu)
        duplicate = partial(self._attempt, self._duplicate_group)
        self.duplicate_group = tool_button(tr("Duplicate the group"), duplicate, "", "duplicate")
        self.remove_group = tool_button(tr("Remove the group"), remove, "", "delete")
        self.total, self.total_detail = ElidedLabel(role="answer"), ElidedLabel(role="caption")
        heading = ElidedLabel(tr("Customer groups"), "heading")
        tools = row(
            (heading, 1), self.add_group, self.duplicate_group, self.remove_group, spacing=2
        )
        self.peak_note = label(role="caption", wrap=True)
        self.use_seasons = button(
            tr("Use the site's seasons"), partial(self._attempt, self._take_seasons)
        )
        self.use_seasons.setToolTip(
            tr("The templates' fans have the months of another climate than this site's.")
        )
        totals = column(self.use_seasons, self.total_detail, self.total, self.peak_note, spacing=0)
        return Card(column(tools, (self.groups, 1), totals, spacing=4))

    def _appliances_card(self) -> Card:
        self.appliances = TextGrid(
            tr("Appliances"), cells.APPLIANCE_COLUMNS, tr("Type to add one…")
        )
        self.appliances.entered.connect(partial(self._attempt, self._enter_appliances))
        self.appliances.pasted.connect(partial(self._attempt, self._paste, self.appliances))
        self.appliances.currentCellChanged.connect(self._show_help)
        remove = partial(self._attempt, self._remove_appliances)
        self.appliances.removal_requested.connect(remove)
        duplicate = partial(self._attempt, self._duplicate_appliances)
        self.duplicate_appliance = tool_button(tr("Duplicate the rows"), duplicate, "", "duplicate")
        self.remove_appliance = tool_button(tr("Remove the rows"), remove, "", "delete")
        self.appliances.itemSelectionChanged.connect(self._enable_tools)
        self.heading, self.notes = ElidedLabel(role="heading"), ElidedLabel(role="caption")
        self.help, self.error = ElidedLabel(_HINT, "caption"), label(role="error", wrap=True)
        tools = row(
            (self.heading, 1),
            (self.notes, 1),
            self.duplicate_appliance,
            self.remove_appliance,
            spacing=2,
        )
        return Card(column(tools, (self.appliances, 1), self.help, self.error, spacing=4))

    def _choose_group(self, at: int) -> None:
        if 0 <= at < len(self._survey.groups) and at != self._at:
            self.appliances.commit()
            self._at = at
            self.appliances.clearSelection()
            self._show_group()

    def _show_group(self) -> None:
        group = self.group
        self.appliances.show_rows([*map(cells.appliance_row, group.appliances if group else ())])
        self.heading.setText(
            tr("Appliances of one customer in “{label}”", label=group.label)
            if group
            else tr("Appliances")
        )
        self.notes.setText(group.notes if group else "")
        self._refuse("")
        self._enable_tools()

    def _enable_tools(self) -> None:
        for tool in (self.duplicate_group, self.remove_group):
            tool.setEnabled(self.group is not None)
        for tool in (self.duplicate_appliance, self.remove_appliance):
            tool.setEnabled(bool(self.appliances.chosen_rows))

    def _show_help(self, _row: int, at: int) -> None:
        self.help.setText(cells.APPLIANCE_COLUMNS[at].help if at >= 0 else _HINT)

    def _refuse(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))
        self.help.setVisible(not message)

    def _attempt(self, edit: Callable[..., None], *given: object) -> None:
        if find(self._workspace.document.project, self._ref) is None:
            return
        self._refuse("")
        try:
            edit(*given)
        except InputError as error:
            self._refuse(str(error))

    def _set_groups(self, text: str, groups: Sequence[CustomerGroup]) -> None:
        if len(groups) > MAX_GROUPS:
            raise InputError(tr("A survey has at most {most} groups. Merge some.", most=MAX_GROUPS))
        self._workspace.document.update(text, self._ref, {"groups": groups})

    def _set_appliances(self, text: str, appliances: Sequence[Appliance]) -> None:
        """The first appliance of an empty survey makes a group to hold it."""
        if len(appliances) > MAX_APPLIANCES:
            raise InputError(
                tr("A group has at most {most} appliances. Split it in two.", most=MAX_APPLIANCES)
            )
        groups = list(self._survey.groups) or [CustomerGroup(name=UNNAMED_GROUP)]
        groups[self._at] = groups[self._at].changed({"appliances": appliances})
        self._set_groups(text, groups)

    def _held_appliances(self) -> tuple[Appliance, ...]:
        return self.group.appliances if self.group else ()

    def _add_groups(self, groups: Sequence[CustomerGroup], text: str = _ADD_GROUP) -> None:
        self.commit()
        held = self._survey.groups
        self._set_groups(text, [*held, *named_apart([*held, *groups])[len(held) :]])
        self.groups.setCurrentCell(len(held), 1)  # its customers are what is typed next
        self.groups.setFocus()

    def _duplicate_group(self) -> None:
        self.commit()
        self._add_groups([self._survey.groups[self._at]], tr("duplicate a group"))

    def _remove_groups(self) -> None:
        self.commit()
        chosen = self.groups.chosen_rows or {self._at}
        kept = [group for at, group in enumerate(self._survey.groups) if at not in chosen]
        self._set_groups(tr("remove a group"), kept)

    def _enter_groups(self, top: int, left: int, block: tuple[Block]) -> None:
        groups = cells.with_block(CustomerGroup, self._survey.groups, top, left, block[0])
        self._set_groups(tr("change a group"), groups)

    def _enter_appliances(self, top: int, left: int, block: tuple[Block]) -> None:
        appliances = cells.with_block(Appliance, self._held_appliances(), top, left, block[0])
        self._set_appliances(tr("change appliances"), appliances)

    def _duplicate_appliances(self) -> None:
        self.commit()
        held = self._held_appliances()
        copies = [held[at] for at in sorted(self.appliances.chosen_rows)]
        self._set_appliances(tr("duplicate appliances"), [*held, *copies])

    def _remove_appliances(self) -> None:
        self.commit()
        if chosen := self.appliances.chosen_rows:
            kept = [each for at, each in enumerate(self._held_appliances()) if at not in chosen]
            self._set_appliances(tr("remove appliances"), kept)

    def _paste(self, grid: TextGrid, text: str) -> None:
        """Cells that come with their header are read as a file is, and added."""
        read = read_pasted_survey(text)
        if read is None:
            grid.paste_cells(text)
            return
        first, *others = read.groups
        warnings = read.warnings
        if others or (first.name, first.customers) != (UNNAMED_GROUP, 1):
            self._add_groups(read.groups, tr("paste groups"))
        else:
            self._set_appliances(
                tr("paste appliances"), [*self._held_appliances(), *first.appliances]
            )
            warnings = tuple(warning for warning in warnings if warning != NO_CUSTOMERS)
        added = counted(
            sum(len(group.appliances) for group in read.groups), tr("appliance"), tr("appliances")
        )
        surveys.tell_warnings(
            self._workspace, tr("Added {appliances}.", appliances=added), warnings
        )
