"""What both launchers of the installed app run."""

import os
import sys
from pathlib import Path


def launch() -> int:
    if os.environ.get("QT_QPA_PLATFORM", "").startswith("wayland"):
        os.environ["QT_QPA_PLATFORM"] = "xcb"  # only X11's plugin is carried; XWayland shows it
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # in a windowed program on Windows
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115

    from gridplanner.cli.main import start
    from gridplanner.cli.window import drop_import_hook

    drop_import_hook()  # PyInstaller has already loaded PySide
    return start()


if __name__ == "__main__":
    sys.exit(launch())
