"""The menus, the toolbar and the tree's context menu."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain
from typing import Protocol, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from gridplanner.files.bundled.examples import EXAMPLE_PREFIX, example_summaries
from gridplanner.gui.commands import (
    analyses,
    data_files,
    edits,
    equipping,
    files,
    languages,
    reports,
    scenarios,
    studies,
)
from gridplanner.gui.importing.weather_links import offer_links
from gridplanner.gui.toolkit import dialogs, theme
from gridplanner.gui.toolkit.icons import icon
from gridplanner.gui.toolkit.widgets import menu_text
from gridplanner.gui.workspace import Workspace
from gridplanner.project.base import GROUPS, Group, SiteItem
from gridplanner.project.components import Component
from gridplanner.project.kinds import KINDS, kind_name, kinds_in
from gridplanner.project.model import Site
from gridplanner.project.studies import NetworkStudy
from gridplanner.project.studies.analyses import ANALYSES, Analysis
from gridplanner.project.words import tr
from gridplanner.version import __version__

_Key = QKeySequence.StandardKey
_Item = TypeVar("_Item", bound=SiteItem)
_ABOUT = f"gridplanner {__version__}\n\n" + tr(
    "Plans off-grid village microgrids, with a proof of how near each answer is to the best "
    "possible. It never uses the network.\n\n"
    "Built on Qt, pyqtgraph, numba, HiGHS, pvlib, numpy and pydantic."
)
_GROUP_MENUS: dict[Group, str] = {
    "resources": tr("&Resources"),
    "components": tr("&Components"),
    "loads": tr("&Loads"),
    "studies": tr("S&tudies"),
}


class Shell(Protocol):
    """What the actions need of the main window itself."""

    scheme: str

    @property
    def shows_tree(self) -> bool: ...
    def set_scheme(self, scheme: str) -> None: ...
    def rename_selected(self) -> None: ...
    def show_start_page(self) -> None: ...
    def show_manual(self) -> object: ...


class Actions:
    def __init__(self, window: QMainWindow, shell: Shell, workspace: Workspace) -> None:
        self._window, self._shell, self._workspace = window, shell, workspace
        self._icon_names: dict[QAction, str] = {}
        on = self._command
        self.new = on(tr("&New"), files.new_with_guide, _Key.New, "new")
        self.new_empty = on(tr("New e&mpty project"), files.new, "Ctrl+Shift+N")
        self.start_page = self._action(tr("Start &page"), shell.show_start_page)
        self.open = on(tr("&Open…"), files.open_chosen, _Key.Open, "open")
        self.save = on(tr("&Save"), files.save, _Key.Save, "save")
        self.save_as = on(tr("Save &as…"), files.save_as, "Ctrl+Shift+S")
        self.import_weather = on(
            tr("Import &weather…"), data_files.choose_weather, "Ctrl+I", "weather"
        )
        self.import_load = on(tr("Import &load…"), data_files.choose_load, "Ctrl+L", "series")
        self.import_survey = on(tr("Import a sur&vey…"), _import_survey, None, "survey")
        self.import_buildings = on(
            tr("Import buil&dings…"), data_files.choose_buildings, None, "network"
        )
        self.get_weather = on(tr("&Get weather for this place…"), offer_links, None, "weather")
        self.monthly_weather = on(
            tr("Weather from &monthly means…"), equipping.type_monthly_weather, None, "solar"
        )
        self.from_catalogue = on(
            tr("From the &catalogue…"), equipping.add_from_catalogue, "Ctrl+K", "catalogue"
        )
        self.to_catalogue = on(
            tr("Save to my &catalogue"), equipping.save_to_catalogue, None, "catalogue"
        )
        self.export_hourly = on(tr("Export &hourly values…"), files.export_hourly, None, "export")
        self.export_pdf = on(
            tr("Write a repor&t (PDF)…"), _in_base(reports.export_pdf), "Ctrl+P", "export"
        )
        self.export_workbook = on(tr("Write a work&book…"), _in_base(reports.export_workbook))
        self.operator_sheet = on(tr("Wr&ite the operator's sheet…"), reports.export_operator_sheet)
        self.quit = self._action(tr("&Quit"), window.close, "Ctrl+Q")
        self.undo = self._action(tr("&Undo"), self._undo, _Key.Undo, "undo")
        self.redo = self._action(tr("&Redo"), self._redo, _Key.Redo, "redo")
        self.duplicate = on(tr("Du&plicate"), edits.duplicate, "Ctrl+D", "duplicate")
        self.rename = self._action(tr("Re&name"), shell.rename_selected, "F2")
        self.toggle = on(tr("Disabl&e"), edits.toggle_enabled, "Ctrl+E")
        self.delete = on(tr("&Delete"), edits.delete, "Del", "delete")
        # Only in the tree: elsewhere the key belongs to a table or a field. Qt's standard keys
        # for Delete are not used, because on Linux they include Ctrl+D.
        self.delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._item_edits = [self.duplicate, self.rename, self.toggle, self.delete]
        self.run = on(tr("&Run"), studies.run, "F5", "run")
        self.stop = on(tr("&Stop"), studies.stop, "Shift+F5", "stop")
        self.compare = on(tr("&Compare solvers"), studies.compare_solvers, None, "compare")
        self.new_scenario = on(tr("&New scenario…"), scenarios.add, None, "scenarios")
        self.demand_scenarios = on(tr("&Low, expected and high demand"), scenarios.compare_demands)
        self.compare_scenarios = on(tr("&Compare them all"), scenarios.compare, None, "run")
        self.rename_scenario = on(tr("&Rename this scenario…"), scenarios.rename)
        self.delete_scenario = on(tr("&Delete this scenario"), scenarios.delete, None, "delete")
        self._site_scenarios = [self.new_scenario, self.demand_scenarios, self.compare_scenarios]
        self.manual = self._action(tr("&Manual"), shell.show_manual, "F1", "info")
        self.add_site = on(tr("&Site"), edits.add_site, None, "site")
        self.add = {kind: self._for_kind(kind, edits.add_item) for kind in KINDS}
        self.analyse = {kind: self._for_kind(kind, analyses.analyse) for kind in ANALYSES}
        self._build_menus()
        self._build_toolbar()
        self.retint()

    def refresh(self) -> None:
        """Bring every action in line with the selection and the document."""
        workspace = self._workspace
        stack = workspace.document.undo_stack
        item = edits.selected_item(workspace) if self._shell.shows_tree else None
        self.undo.setText(tr("&Undo {edit}", edit=stack.undoText()[:60]).strip())
        self.undo.setEnabled(stack.canUndo())
        self.redo.setText(tr("&Redo {edit}", edit=stack.redoText()[:60]).strip())
        self.redo.setEnabled(stack.canRedo())
        for action in self._item_edits:
            action.setEnabled(item is not None)
        is_in_scenario = workspace.document.scenario is not None
        for action in (self.duplicate, self.delete) if isinstance(item, Site) else ():
            action.setEnabled(not is_in_scenario)
        for action in (self.rename_scenario, self.delete_scenario):
            action.setEnabled(is_in_scenario)
        self.toggle.setText(tr("&Enable") if item and not item.enabled else tr("Disabl&e"))
        self.to_catalogue.setEnabled(isinstance(item, Component))
        for action in chain(
            self._site_scenarios, self.analyse.values(), *map(self.additions, GROUPS)
        ):
            action.setEnabled(bool(workspace.site_id))
        study = studies.study_at_hand(workspace)
        self.run.setEnabled(study is not None and study not in workspace.runs.active)
        self.compare.setEnabled(study is not None and not isinstance(item, Analysis | NetworkStudy))
        self.stop.setEnabled(bool(workspace.runs.active))
        result = workspace.document.results.get(workspace.selection)
        self.export_hourly.setEnabled(result is not None and result.has_steps)
        for action in (self.export_pdf, self.export_workbook):
            action.setEnabled(bool(workspace.document.base_results))
        self.operator_sheet.setEnabled(reports.schedule_at_hand(workspace) is not None)

    def retint(self) -> None:
        """The menus' icons are drawn when a menu opens, so that a launch does not wait for them."""
        self._draw_icons(self._tools.actions())

    def _draw_icons(self, actions: Iterable[QAction] | None = None) -> None:
        for action in self._icon_names if actions is None else actions:
            if name := self._icon_names.get(action):
                action.setIcon(icon(name, theme.current().good if action is self.run else None))

    def context_menu(self) -> QMenu:
        self._draw_icons()
        menu, ref = QMenu(self._window), self._workspace.selection
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if ref.group == "studies" and ref.item:
            menu.addActions([self.run, self.stop, self.compare])
        if ref.group in GROUPS and not ref.item:
            menu.addActions(self.additions(ref.group))
        else:
            # One of its own: PySide would delete the menu bar's along with this menu.
            self._fill_add_menu(menu.addMenu(tr("&Add")))
        if edits.selected_item(self._workspace):
            menu.addSeparator()
            menu.addActions(self._item_edits)
        if self.to_catalogue.isEnabled():
            menu.addAction(self.to_catalogue)
        return menu

    def additions(self, group: Group) -> list[QAction]:
        importers = {
            "resources": [self.import_weather, self.get_weather, self.monthly_weather],
            "components": [self.from_catalogue],
            "loads": [self.import_load, self.import_survey],
            "studies": [self.import_buildings],
        }
        return [*importers.get(group, []), *(self.add[kind] for kind in kinds_in(group))]

    def _undo(self) -> None:
        self._workspace.commit_requested.emit()
        self._workspace.document.undo_stack.undo()

    def _redo(self) -> None:
        self._workspace.commit_requested.emit()
        self._workspace.document.undo_stack.redo()

    def _for_kind(
        self, kind: type[_Item], command: Callable[[Workspace, type[_Item]], object]
    ) -> QAction:
        act = partial(command, self._workspace, kind)
        return self._action(menu_text(kind.title), act, None, kind_name(kind))

    def _command(
        self,
        text: str,
        command: Callable[[Workspace], object],
        keys: _Key | str | None = None,
        icon_name: str = "",
    ) -> QAction:
        return self._action(text, partial(command, self._workspace), keys, icon_name)

    def _action(
        self,
        text: str,
        act: Callable[[], object],
        keys: _Key | str | None = None,
        icon_name: str = "",
    ) -> QAction:
        action = QAction(text, self._window)
        if isinstance(keys, str):
            action.setShortcut(QKeySequence(keys))
        elif keys is not None:
            action.setShortcuts(keys)
        action.triggered.connect(lambda: act())
        if icon_name:
            self._icon_names[action] = icon_name
        return action

    def _build_menus(self) -> None:
        bar = self._window.menuBar()
        self._build_file_menu(bar.addMenu(tr("&File")))
        _add_sections(
            bar.addMenu(tr("&Edit")), [self.undo, self.redo], self._item_edits, [self.to_catalogue]
        )
        self._add_menu = bar.addMenu(tr("&Add"))
        self._fill_add_menu(self._add_menu)
        study_menu = bar.addMenu(tr("&Study"))
        study_menu.addActions([self.run, self.stop, self.compare])
        study_menu.addMenu(tr("&Analyse")).addActions(list(self.analyse.values()))
        _add_sections(
            bar.addMenu(tr("S&cenarios")),
            self._site_scenarios,
            [self.rename_scenario, self.delete_scenario],
        )
        self._build_view_menu(bar.addMenu(tr("&View")))
        about = self._action(tr("&About"), lambda: dialogs.tell(self._window, tr("About"), _ABOUT))
        bar.addMenu(tr("&Help")).addActions([self.manual, about])
        for menu in bar.findChildren(QMenu):
            menu.aboutToShow.connect(lambda: self._draw_icons())

    def _fill_add_menu(self, menu: QMenu) -> None:
        menu.addAction(self.add_site)
        for group in GROUPS:
            menu.addMenu(_GROUP_MENUS[group]).addActions(self.additions(group))

    def _build_file_menu(self, menu: QMenu) -> None:
        menu.addActions([self.new, self.new_empty, self.open])
        self.recent_menu = menu.addMenu(tr("Open &recent"))
        self.recent_menu.aboutToShow.connect(self._fill_recent)
        self.examples_menu = menu.addMenu(tr("Open an &example"))
        for name, summary in example_summaries().items():
            self._add_opener(self.examples_menu, name, EXAMPLE_PREFIX + name).setStatusTip(summary)
        menu.addActions([self.save, self.save_as])
        _add_sections(
            menu,
            [self.import_weather, self.import_load, self.import_survey],
            [self.export_pdf, self.export_workbook, self.operator_sheet, self.export_hourly],
            [self.start_page, self.quit],
        )

    def _build_view_menu(self, menu: QMenu) -> None:
        choices = QActionGroup(menu)
        self.schemes = {}
        for scheme, title in theme.SCHEMES.items():
            action = self._action(title, partial(self._shell.set_scheme, scheme))
            action.setCheckable(True)
            action.setChecked(scheme == self._shell.scheme)
            menu.addAction(choices.addAction(action))
            self.schemes[scheme] = action
        menu.addSeparator()
        languages.add_language_menus(menu, self._window)

    def _build_toolbar(self) -> None:
        bar = self._tools = QToolBar(tr("Tools"), self._window, movable=False)
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.toggleViewAction().setVisible(False)
        for action in (self.undo, self.redo):  # icons alone, so that Stop fits on a small screen
            action.setPriority(QAction.Priority.LowPriority)
        add = QAction(tr("Add"), self._window)
        self._icon_names[add] = "add"
        _add_sections(
            bar,
            [self.new, self.open, self.save],
            [self.undo, self.redo],
            [self.import_weather, self.import_load, add],
            [self.run, self.stop],
        )
        add_button = bar.widgetForAction(add)
        assert isinstance(add_button, QToolButton)
        add_button.setMenu(self._add_menu)
        add_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._window.addToolBar(bar)

    def _fill_recent(self) -> None:
        self.recent_menu.clear()
        for name in files.recent_files():
            self._add_opener(self.recent_menu, name, name)
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction(tr("None yet")).setEnabled(False)

    def _add_opener(self, menu: QMenu, text: str, source: str) -> QAction:
        action = menu.addAction(menu_text(text))
        action.triggered.connect(lambda: files.open_named(self._workspace, source))
        return action


def _import_survey(workspace: Workspace) -> None:
    from gridplanner.gui.commands import surveys  # late: it loads the importers

    surveys.choose_survey(workspace)


def _in_base(command: Callable[[Workspace], object]) -> Callable[[Workspace], object]:
    """A report is of the base, and has the scenarios as one of its parts."""

    def act(workspace: Workspace) -> object:
        scenarios.edit(workspace, None)
        return command(workspace)

    return act


def _add_sections(owner: QMenu | QToolBar, *sections: list[QAction]) -> None:
    for section in sections:
        if owner.actions():
            owner.addSeparator()
        owner.addActions(section)
