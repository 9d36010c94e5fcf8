"""The application as it really starts, which needs a process of its own."""

import os
import subprocess
import sys

import pytest

import gridplanner
from tests.support.sites import village

SCRIPT = """
import sys
from PySide6.QtCore import QStandardPaths, QTimer, QUrl
from PySide6.QtGui import QFileOpenEvent
from gridplanner.gui import application, folders

QStandardPaths.setTestModeEnabled(sys.platform != "linux")
open_window, application.prepare = application.open_window, lambda: None

def user(window):
    app, document = application.QApplication.instance(), window.workspace.document
    QTimer.singleShot(0, lambda: 1 / 0)
    while not (box := app.activeModalWidget()):
        yield
    log = folders.local_path("faults.log").read_text()
    print("still open" in box.text(), "ZeroDivisionError" in log)
    app.sendEvent(app, QFileOpenEvent(QUrl.fromLocalFile(sys.argv[1])))
    print(document.path)
    box.close()
    while not document.path:
        yield
    print(document.path.name)
    window.close()

def watched(*arguments):
    window = open_window(*arguments)
    steps, timer = user(window), QTimer(window, interval=10)
    timer.timeout.connect(lambda: next(steps, None))
    timer.start()
    return window

application.open_window = watched
sys.exit(application.run_application(None, False))
"""


def test_a_fault_is_shown_and_logged_and_a_file_from_macos_waits_for_the_dialog(tmp_path):
    gridplanner.save(village(), path := tmp_path / "double clicked.gridplan")
    folders = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(tmp_path))
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, path],
        env=os.environ | folders,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert (done.returncode, done.stdout.splitlines()) == (0, ["True True", "None", path.name])


FIRST_PAGE = """
import sys
from gridplanner.gui import application
app = application.create_application()
window = application.open_window(sys.argv[1] or None, start_study=True)
heavy = {"pyqtgraph", "highspy", "llvmlite", "gridplanner.files.loads.reader"} & set(sys.modules)
if sys.argv[1]:
    window.workspace.runs.ended.connect(lambda _: app.exit())
    app.exec()
results = [result.status for result in window.workspace.document.results.values()]
print(sorted(heavy), [type(page).__name__ for page in window.pages._pages.values()], results)
window.workspace.jobs.shut_down()
"""


@pytest.mark.parametrize(
    ("has_file", "printed"),
    [(False, "[] [] []"), (True, "['pyqtgraph'] ['SizingPage'] ['optimal']")],
)
def test_the_launch_loads_and_builds_only_its_first_page(
    tmp_path, benchmark_project, has_file, printed
):
    gridplanner.save(benchmark_project, path := tmp_path / "village.gridplan")
    folders = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(tmp_path))
    command = [sys.executable, "-c", FIRST_PAGE, path if has_file else ""]
    output = subprocess.check_output(command, env=os.environ | folders, text=True, timeout=300)
    assert output.strip() == printed
