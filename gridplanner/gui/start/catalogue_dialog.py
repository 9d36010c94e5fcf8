"""Choosing equipment from the catalogue."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem

from gridplanner.files.bundled import catalogue
from gridplanner.files.bundled.catalogue import Entry
from gridplanner.gui.commands import money
from gridplanner.gui.results.table import TableCard
from gridplanner.gui.toolkit import dialogs
from gridplanner.gui.toolkit.icons import icon
from gridplanner.gui.toolkit.widgets import Banner, button, column, fit_to_screen, label, row
from gridplanner.gui.workspace import Workspace
from gridplanner.project.edits.equipping import add_in_place_of_rival
from gridplanner.project.errors import InputError
from gridplanner.project.kinds import kind_name, kinds_in
from gridplanner.project.words import tr
from gridplanner.reports.content.inputs import input_table

INDICATIVE = tr("The prices are indicative only. Put in local quotes before anything is bought.")


def own_folder() -> Path:
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation)
    return Path(data, "catalogue")


class CatalogueDialog(QDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace, self._site_id = workspace, workspace.site_id
        self.setWindowTitle(tr("Catalogue"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.lines: list[tuple[QTreeWidgetItem, Entry]] = []
        self.tree = QTreeWidget()
        self.tree.setUniformRowHeights(True)
        self.tree.setHeaderHidden(True)
        self.tree.setAccessibleName(tr("Equipment"))
        self.tree.currentItemChanged.connect(self._show_entry)
        self.tree.itemDoubleClicked.connect(self._add)
        self.details, self.note = TableCard(""), label(role="muted", wrap=True)
        self.trouble = Banner()
        self.remove_button = button(tr("Remove from my catalogue"), self._remove)
        self.add_button = button(tr("Add to the site"), self._add, "primary")
        close = button(tr("Close"), self.reject)
        for other in (self.remove_button, close):
            other.setAutoDefault(False)
        self.add_button.setDefault(True)
        panes = row((self.tree, 4), (column((self.details, 1), self.note), 5), spacing=12)
        buttons = row(self.remove_button, None, close, self.add_button)
        layout = column((panes, 1), self.trouble, buttons, spacing=10)
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        fit_to_screen(self, 860, 600)
        self._fill()

    @property
    def entry(self) -> Entry | None:
        return next((entry for line, entry in self.lines if line is self.tree.currentItem()), None)

    def _fill(self) -> None:
        own, faults = catalogue.own_entries(own_folder())
        self.lines = []
        self.tree.clear()
        for kind in kinds_in("components"):
            heading = QTreeWidgetItem(self.tree, [kind.title])
            heading.setIcon(0, icon(kind_name(kind)))
            heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
            for entry in (*own, *catalogue.generic_entries()):
                if isinstance(entry.component, kind):
                    name = entry.component.label
                    text = tr("{name}  (mine)", name=name) if entry.path else name
                    self.lines.append((QTreeWidgetItem(heading, [text]), entry))
            heading.setHidden(not heading.childCount())
        self.tree.expandAll()
        self.tree.setCurrentItem(self.lines[0][0])
        self.trouble.say("\n".join(faults[:3]))

    def _show_entry(self) -> None:
        entry = self.entry
        self.add_button.setEnabled(entry is not None)
        self.remove_button.setVisible(entry is not None and entry.path is not None)
        if entry is not None:
            economics = self._workspace.document.project.economics
            try:
                component = entry.priced_in(economics)
            except InputError:  # a rate is not known yet
                component, economics = entry.component, entry.economics
            self.details.title.setText(component.label)
            self.details.view.show_table(input_table(component, economics.currency))
            caution = INDICATIVE if component.indicative_prices else ""
            self.note.setText(f"{component.notes[:300]} {caution}".strip())

    def _add(self) -> None:
        document, entry = self._workspace.document, self.entry
        if entry is None:
            return
        try:
            if (priced := money.priced(self, document.project, [entry])) is None:
                return
            project, (component,) = priced
            added = add_in_place_of_rival(project, self._site_id, component)
        except InputError as error:
            self.trouble.say(str(error))
            return
        document.apply(tr("add {name}", name=component.label), *added)
        self.accept()

    def _remove(self) -> None:
        entry = self.entry
        if entry is None:
            return
        question = tr("Remove “{name}” from your catalogue for good?", name=entry.component.label)
        if dialogs.confirm(self, tr("Catalogue"), question):
            try:
                catalogue.remove_entry(entry)
            except InputError as error:
                self.trouble.say(str(error))
                return
            self._fill()
