"""Keeps one page for each kind of entry, and shows the right one."""

from PySide6.QtWidgets import QStackedWidget

from gridplanner.gui.pages.page import Page
from gridplanner.gui.workspace import Workspace
from gridplanner.project.base import Model
from gridplanner.project.editing import Ref, find


class PageStack(QStackedWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._pages: dict[type[Model] | None, Page] = {}
        self.page: Page | None = None
        workspace.commit_requested.connect(self._commit)

    def show_entry(self, ref: Ref) -> None:
        part = find(self._workspace.document.project, ref)
        is_group = ref.site and ref.group and not ref.item
        kind = None if is_group or part is None else type(part)
        if kind not in self._pages:
            from gridplanner.gui.pages.kinds import new_page  # late: the start page has no plots

            self._pages[kind] = new_page(self._workspace, kind)
            self.addWidget(self._pages[kind])
        self.page = self._pages[kind]
        self.page.show_entry(ref)
        self.setCurrentWidget(self.page)

    def discard_all(self) -> None:
        self.page = None
        self._workspace.draw_queue.clear()
        for page in self._pages.values():
            page.release()
            self.removeWidget(page)
            page.deleteLater()
        self._pages.clear()

    def _commit(self) -> None:
        if self.page is not None:
            self.page.commit()
