"""Starting the application."""

import gc
import signal
import sys

from PySide6.QtCore import QEvent, QLocale, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from gridplanner.gui import fault_log, language
from gridplanner.gui.commands import files, recovering, studies
from gridplanner.gui.main_window import MainWindow
from gridplanner.gui.toolkit import dialogs
from gridplanner.project.numbers import use_formatter
from gridplanner.studies.runner import prepare
from gridplanner.version import __version__

_FIRST_PAINT_MS = 200
_DIALOG_POLL_MS = 250


class Application(QApplication):
    file_requested = Signal(str)  # macOS sends a double-clicked file this way, not as an argument

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_requested.emit(event.file())
            return True
        return super().event(event)


def run_application(source: str | None, start_study: bool) -> int:
    app = create_application()
    fault_log.start_log()
    sys.excepthook = lambda _, error, __: dialogs.show_error(_main_window(), error)
    window = open_window(source, start_study)
    gc.freeze()
    gc.enable()  # the command line turns it off for a quicker start
    app.file_requested.connect(lambda name: _open_when_free(window, name))
    QTimer.singleShot(_FIRST_PAINT_MS, window, lambda: recovering.offer_all(window.workspace))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python would not see Ctrl+C while Qt waits
    return app.exec()


def create_application() -> Application:
    app = Application(sys.argv[:1])
    app.setOrganizationName("gridplanner")
    app.setApplicationName("gridplanner")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("gridplanner")  # ties the window to its menu entry
    # Every call from Qt into Python waits this long for a worker to let go of the GIL, and one
    # frame makes hundreds of such calls.
    sys.setswitchinterval(0.0002)
    follow_locale()
    language.translate_qt_itself(app)
    return app


def follow_locale() -> None:
    locale = QLocale()
    locale.setNumberOptions(QLocale.NumberOption.DefaultNumberOptions)  # C omits digit groups
    use_formatter(lambda value, decimals: locale.toString(float(value), "f", decimals))


def open_window(source: str | None, start_study: bool) -> MainWindow:
    window = MainWindow(builds_pages=False)
    workspace = window.workspace
    is_open = source is not None and files.open_named(workspace, source)
    study = studies.study_at_hand(workspace) if is_open and start_study else None
    if not is_open:
        window.show_start_page()
    window.builds_pages = True
    window.show_entry(study or workspace.selection)
    window.show()

    def load_the_rest() -> None:
        """While the user reads the first page."""

        # The modules loaded by then live for good, so later collections need not walk them.
        workspace.jobs.start(lambda _: prepare(), lambda _: gc.freeze())

    if study:
        QTimer.singleShot(0, window, lambda: studies.run(workspace))
    else:
        QTimer.singleShot(_FIRST_PAINT_MS, window, load_the_rest)
    return window


def _main_window() -> MainWindow | None:
    return next((w for w in QApplication.topLevelWidgets() if isinstance(w, MainWindow)), None)


def _open_when_free(window: MainWindow, name: str) -> None:
    """An open question is about the present project, which must not be replaced under it."""
    if QApplication.activeModalWidget():
        QTimer.singleShot(_DIALOG_POLL_MS, window, lambda: _open_when_free(window, name))
    else:
        files.open_named(window.workspace, name)
