"""The main window: the tree on the left, and the selected entry's page beside it.

What the first page does not need is imported late.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QPoint, QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QStackedWidget

from gridplanner.gui.actions import Actions
from gridplanner.gui.commands import files, studies
from gridplanner.gui.pages.stack import PageStack
from gridplanner.gui.running.run_status import RunStatus
from gridplanner.gui.saving.file_warnings import FileWarnings
from gridplanner.gui.scenarios.picker import ScenarioPicker, ScenarioStrip
from gridplanner.gui.start.start_page import StartPage
from gridplanner.gui.toolkit import dialogs, theme
from gridplanner.gui.toolkit.icons import icon
from gridplanner.gui.toolkit.tab_order import move_focus
from gridplanner.gui.toolkit.widgets import column, holder
from gridplanner.gui.tree import ProjectTree
from gridplanner.gui.workspace import Workspace
from gridplanner.project.editing import PROJECT, Ref, find, ref_to

if TYPE_CHECKING:
    from gridplanner.gui.manual.window import ManualWindow
    from gridplanner.gui.start.guide import Guide

_NOTICE_MS = 12_000
_SCHEME, _GEOMETRY, _SPLIT = "window/scheme", "window/geometry", "window/split"


class MainWindow(QMainWindow):
    def __init__(self, builds_pages: bool = True) -> None:
        super().__init__()
        self.builds_pages = builds_pages  # not while it is open which page will be the first
        self.scheme = str(QSettings().value(_SCHEME, "system"))
        theme.apply_scheme(self.scheme)
        self.workspace = workspace = Workspace(self)
        self.tree = ProjectTree(workspace)
        self.commands = Actions(self, self, workspace)
        self.pages = PageStack(workspace)
        self.tree.addAction(self.commands.delete)
        self._splitter = QSplitter(self, childrenCollapsible=False, handleWidth=1)
        self.scenario_picker = ScenarioPicker(workspace)
        self.scenario_strip = ScenarioStrip(workspace)
        self._splitter.addWidget(holder(column(self.scenario_picker, (self.tree, 1), spacing=0)))
        self._splitter.addWidget(holder(column(self.scenario_strip, (self.pages, 1), spacing=0)))
        self._splitter.setStretchFactor(1, 1)
        self.cover: StartPage | Guide | None = None  # shown in place of the tree and its pages
        self._manual: ManualWindow | None = None
        self._centre = QStackedWidget()
        self._centre.addWidget(self._splitter)
        self.warnings = FileWarnings(workspace)
        self.setCentralWidget(holder(column(self.warnings, (self._centre, 1), spacing=0)))
        self.statusBar().addPermanentWidget(RunStatus(workspace))
        self.statusBar().setSizeGripEnabled(False)
        self.setWindowIcon(icon("app"))
        self.setAcceptDrops(True)
        self._connect()
        self._restore_layout()
        self._show_new_document()

    @property
    def shows_tree(self) -> bool:
        return self.cover is None

    def show_entry(self, ref: Ref) -> None:
        """Select an entry. One that the scenario on show has no version of ends its editing."""
        workspace = self.workspace
        if ref != workspace.selection:
            workspace.commit_requested.emit()
        if workspace.document.is_of_base(ref):
            workspace.document.edit_scenario(None)
        self._show(ref)

    def _show(self, ref: Ref) -> None:
        """Or its nearest parent if it is gone."""
        workspace = self.workspace
        while find(workspace.document.project, ref) is None:
            ref = ref.parent
        workspace.selection, workspace.design_on_show = ref, None
        self.scenario_picker.refresh()
        self.scenario_strip.refresh()
        self.tree.select(ref)
        if self.cover is None and self.builds_pages:
            self.pages.show_entry(ref)
        self.commands.refresh()

    def show_start_page(self) -> None:
        self.workspace.commit_requested.emit()
        self._cover_with(StartPage(self.workspace))

    def show_manual(self) -> "ManualWindow":
        from gridplanner.gui.manual.topics import topic_for
        from gridplanner.gui.manual.window import ManualWindow

        manual = self._manual = self._manual or ManualWindow(self)
        selection = None if self.cover else self.workspace.selection
        manual.setWindowState(manual.windowState() & ~Qt.WindowState.WindowMinimized)
        manual.show()
        manual.search.clear()
        manual.open_page(*topic_for(self.workspace.document.project, selection, manual.pages))
        manual.raise_()
        manual.activateWindow()
        return manual

    def set_scheme(self, scheme: str) -> None:
        self.workspace.commit_requested.emit()
        self.scheme = scheme
        QSettings().setValue(_SCHEME, scheme)
        theme.apply_scheme(scheme)
        self.commands.retint()
        self._rebuild(self.workspace.selection)
        self._refresh_start_page()
        if self._manual:
            self._manual.redraw()

    def rename_selected(self) -> None:
        self.tree.rename(self.workspace.selection)

    def focusNextPrevChild(self, is_next: bool) -> bool:
        return move_focus(self._centre, is_next)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not files.may_discard(self.workspace):
            event.ignore()
            return
        settings = QSettings()
        settings.setValue(_GEOMETRY, self.saveGeometry())
        settings.setValue(_SPLIT, self._splitter.saveState())
        if self._manual:
            self._manual.close()
        self.hide()  # first: a compilation cannot be cut short, and may take a few seconds
        self.workspace.runs.cancel_all()
        self.workspace.draw_queue.clear()
        self.workspace.jobs.shut_down()
        self.workspace.autosave.close()
        self.workspace.document.hold(None)
        event.accept()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.warnings.check_disk()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        from gridplanner.gui.commands import imports

        # Afterwards, so that a dialog does not hold up the program that the files came from.
        QTimer.singleShot(0, self, lambda: imports.take_dropped(self.workspace, paths))

    def _connect(self) -> None:
        workspace = self.workspace
        document = workspace.document
        document.changed.connect(self._refresh)
        document.replaced.connect(self._show_new_document)
        document.touched.connect(self.show_entry)
        document.saved_state_changed.connect(self._refresh_title)
        document.undo_stack.indexChanged.connect(self._refresh_actions)
        workspace.runs.started.connect(self._refresh)
        workspace.runs.ended.connect(self._refresh)
        workspace.commit_requested.connect(self._finish_renaming)
        workspace.show_requested.connect(self._uncover)
        workspace.guide_requested.connect(self._show_guide)
        workspace.copy_discarded.connect(self._refresh_start_page)
        workspace.notice.connect(self._show_notice)
        workspace.jobs.failed.connect(self._show_error)
        self.scenario_strip.left.connect(self.tree.setFocus)
        self.tree.selected.connect(self.show_entry)
        self.tree.customContextMenuRequested.connect(self._show_context_menu)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _restore_layout(self) -> None:
        settings = QSettings()
        geometry, split = settings.value(_GEOMETRY), settings.value(_SPLIT)
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableGeometry()
            self.resize(min(room.width(), 1366), min(room.height(), 820))
            if room.width() <= 1400:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if not (isinstance(split, QByteArray) and self._splitter.restoreState(split)):
            self._splitter.setSizes([232, 1134])

    def _finish_renaming(self) -> None:
        """The tree's editor hands its text over when it loses the focus."""
        if self.tree.viewport().isAncestorOf(self.focusWidget()):
            self.tree.setFocus()

    def _cover_with(self, cover: "StartPage | Guide | None") -> None:
        old, self.cover = self.cover, cover
        if cover is not None:
            self._centre.addWidget(cover)
        self._centre.setCurrentWidget(cover or self._splitter)
        if old is not None and not isinstance(old, StartPage):
            old.release()
        if old is not None:
            self._centre.removeWidget(old)
            old.deleteLater()
        self.commands.refresh()

    def _uncover(self, ref: Ref) -> None:
        self.workspace.commit_requested.emit()
        self._cover_with(None)
        self.show_entry(ref)

    def _show_guide(self) -> None:
        from gridplanner.gui.start.guide import Guide

        guide = Guide(self.workspace)
        guide.ended.connect(self._end_guide)
        self._cover_with(guide)

    def _end_guide(self, run: bool) -> None:
        self._uncover(Ref(self.workspace.site_id))
        if run:
            studies.run(self.workspace)

    def _show_new_document(self) -> None:
        self._cover_with(None)
        document = self.workspace.document
        sites = document.project.sites
        first = Ref(sites[0].id) if sites else PROJECT
        if sites and sites[0].studies and not any(study.needs_year for study in sites[0].studies):
            first = ref_to(sites[0], sites[0].studies[0])  # its inputs are in the study itself
        self._rebuild(next(iter(document.results), first))
        self._refresh_title()

    def _rebuild(self, ref: Ref) -> None:
        self.pages.discard_all()
        self.tree.refresh(from_scratch=True)
        self.show_entry(ref)

    def _refresh(self) -> None:
        if isinstance(self.cover, StartPage):
            self._cover_with(None)
        self.tree.refresh()
        self._show(self.workspace.selection)
        self._refresh_title()

    def _refresh_start_page(self) -> None:
        if isinstance(self.cover, StartPage):
            self.show_start_page()

    def _refresh_actions(self) -> None:
        self.commands.refresh()

    def _refresh_title(self) -> None:
        document = self.workspace.document
        # Qt reads a lone [*] as the place of the unsaved mark.
        title = (
            f"{document.title}: {document.scenario.label}" if document.scenario else document.title
        )
        self.setWindowTitle(f"{title.replace('[*]', '[*][*]')}[*] – gridplanner")
        self.setWindowModified(document.is_modified)

    def _follow_system(self) -> None:
        if self.scheme == "system":
            self.set_scheme("system")

    def _show_notice(self, text: str) -> None:
        self.statusBar().showMessage(text, _NOTICE_MS)

    def _show_error(self, error: Exception) -> None:
        dialogs.show_error(self, error)

    def _show_context_menu(self, position: QPoint) -> None:
        self.commands.context_menu().popup(self.tree.viewport().mapToGlobal(position))
