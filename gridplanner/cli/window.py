"""`gridplanner [FILE]`: the only module of the command line that reaches the window."""

import argparse
import builtins
import gc
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from gridplanner.project.errors import InputError


def window(options: argparse.Namespace) -> int:
    if not _has_display():
        if options.source:
            from gridplanner.files.project.sources import open_source

            open_source(options.source)  # a mistyped command or file is the likelier fault
        raise InputError(
            "There is no display to open the window on. To run a study without one, use "
            f"`gridplanner run {options.source or 'FILE'}`."
        )
    gc.disable()  # starting up makes many objects and no garbage
    with _loading_qt():
        from gridplanner.gui.language import load_language

        load_language()
        drop_import_hook()
        from gridplanner.gui.application import run_application
    return run_application(options.source, options.run)


def drop_import_hook() -> None:
    """PySide reads the source of every module that is imported, for an option that we leave off."""
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)


def try_window(paths: Sequence[Path], settings_folder: Path) -> str:
    """For the self-test. With no display, the window is drawn in memory."""
    if not _has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with _loading_qt():
        from gridplanner.gui.self_test import check_window
    return check_window(paths, settings_folder)


@contextmanager
def _loading_qt() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise InputError(
            f"Qt could not be loaded: {error}. Install the system library that it names; "
            "docs/install.md lists them."
        ) from None


def _has_display() -> bool:
    """Qt aborts the process when it finds no display, so look first."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in names)
