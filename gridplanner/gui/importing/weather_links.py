"""Hands the browser, or the clipboard, a link to the weather of the site's place."""

from datetime import date
from functools import partial

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QDialog, QGridLayout, QPushButton

from gridplanner.files.weather.links import WeatherLink, weather_links
from gridplanner.gui.toolkit import dialogs
from gridplanner.gui.toolkit.widgets import button, column, label, row
from gridplanner.gui.workspace import Workspace
from gridplanner.project.editing import choose_site
from gridplanner.project.model import Site, has_place
from gridplanner.project.words import tr

GET_WEATHER = tr("Get weather for this place…")


def offer_links(workspace: Workspace) -> None:
    workspace.commit_requested.emit()
    site = choose_site(workspace.document.project, workspace.site_id)
    if has_place(site):
        WeatherLinksDialog(workspace, site).open()
    else:
        dialogs.tell(workspace.window, tr("Weather"), tr("Give the site's coordinates first."))


class WeatherLinksDialog(QDialog):
    """It closes once a link is taken: an open dialog would keep the window from taking a drop."""

    def __init__(self, workspace: Workspace, site: Site) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self.setWindowTitle(GET_WEATHER.rstrip("…"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.open_buttons: list[QPushButton] = []
        self.copy_buttons: list[QPushButton] = []
        grid = QGridLayout()
        grid.setVerticalSpacing(12)
        grid.setColumnStretch(0, 1)
        for line, link in enumerate(weather_links(site.latitude, site.longitude, date.today())):
            words = label(link.title, "heading"), label(link.purpose, "caption")
            grid.addLayout(column(*words, spacing=0), line, 0)
            self.open_buttons.append(button(tr("Open in the browser"), partial(self._open, link)))
            self.copy_buttons.append(button(tr("Copy the link"), partial(self._copy, link)))
            for at, made in enumerate((self.open_buttons[-1], self.copy_buttons[-1]), 1):
                made.setAccessibleName(f"{made.text()}: {link.title}")
                grid.addWidget(made, line, at)
        how = tr(
            "Your browser asks the service for the weather at {latitude}°N, {longitude}°E, and "
            "saves a file. Drop that on the main window. With no network here, copy the link and "
            "use it on a phone.",
            latitude=f"{site.latitude:.4f}",
            longitude=f"{site.longitude:.4f}",
        )
        close = row(None, button(tr("Close"), self.reject))
        layout = column(label(how, wrap=True), grid, close, spacing=14)
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)  # a default button's bold text would not fit

    def _open(self, link: WeatherLink) -> None:
        if QDesktopServices.openUrl(QUrl(link.url)):
            self._end(tr("When the browser has saved the file, drop it on this window."))
        else:
            QApplication.clipboard().setText(link.url)
            self._end(tr("No browser could be opened, so the link was copied."))

    def _copy(self, link: WeatherLink) -> None:
        QApplication.clipboard().setText(link.url)
        self._end(tr("The link was copied. Drop the file that it gives on this window."))

    def _end(self, notice: str) -> None:
        self._workspace.notice.emit(notice)
        self.accept()
