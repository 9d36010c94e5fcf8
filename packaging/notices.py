"""The licence notices of all that the frozen app carries, gathered from the packages themselves."""

import os
import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from contents import Entry, is_system_library

_LICENCE_FILE = re.compile(r"LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
# Their wheels hold no text of the LGPL. Windows' hold a commercial licence, which we do not use.
_QT_PACKAGES = ("pyside6_essentials", "shiboken6")
_QT_TERMS = "Used under the GNU Lesser General Public License, version 3. Its text is at the end."
_PREFACE = """\
gridplanner is built on the software below, each under its own licence.

Qt, PySide6 and Shiboken6 are used under the GNU Lesser General Public License, version 3, whose
text is at the end. They are unchanged, and are separate files in the folders PySide6 and
shiboken6, where you may put builds of your own. Their source is at https://code.qt.io, and the
third-party code inside Qt is listed at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def text_for(entries: Iterable[Entry]) -> str:
    carried = list(entries)
    sections = [
        _python(),
        *map(_package, _packages_of(carried)),
        *_system_libraries([entry[1] for entry in carried if is_system_library(entry)]),
        *_gnu_licences(),
    ]
    rule = "=" * 79
    return _PREFACE + "".join(f"\n{rule}\n{title}\n{rule}\n\n{text}\n" for title, text in sections)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()


def _python() -> tuple[str, str]:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).is_file():
            return f"Python {sys.version.split()[0]}", _read(path)
    sys.exit("This Python has no LICENSE.txt to pass on. Build with one from python.org.")


def _packages_of(entries: list[Entry]) -> list[metadata.Distribution]:
    sources = {os.path.normcase(source) for _, source, _ in entries if source}
    # The launchers and the kernels are their work.
    found = {name: metadata.distribution(name) for name in ("pyinstaller", "numba")}
    for package in metadata.distributions():
        paths = (os.path.normcase(str(file.locate())) for file in package.files or ())
        if package.name != "gridplanner" and not sources.isdisjoint(paths):
            found[package.name.lower()] = package
    return [found[name] for name in sorted(found)]


def _package(package: metadata.Distribution) -> tuple[str, str]:
    title = f"{package.name} {package.version}"
    if package.name.lower().replace("-", "_") in _QT_PACKAGES:
        return title, _QT_TERMS
    texts = [
        f"--- {'/'.join(file.parts[1:])}\n\n{_read(Path(str(file.locate())))}"
        for file in package.files or ()
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file))
    ]
    if not texts:
        sys.exit(f"{package.name} has no licence file to pass on. Add its text in {__file__}.")
    named = package.metadata.get_all("License-Expression", [])
    return title, "\n\n".join((*named, *texts))


def _system_libraries(paths: list[str]) -> Iterator[tuple[str, str]]:
    owners = set()
    for name in (Path(path).resolve().name for path in paths):
        if not name.startswith("libpython"):
            listing = subprocess.check_output(["dpkg-query", "-S", f"*-linux-*/{name}"], text=True)
            owners.add(listing.partition(":")[0])
    for owner in sorted(owners):
        yield owner, _read(Path("/usr/share/doc", owner, "copyright"))


def _gnu_licences() -> Iterator[tuple[str, str]]:
    folder = Path(os.environ.get("GRIDPLANNER_LICENCE_TEXTS", "/usr/share/common-licenses"))
    for name in ("LGPL-3", "GPL-3"):
        if not (folder / name).is_file():
            sys.exit(
                f"Qt's licence must ship with it, but {folder / name} does not exist. Set "
                "GRIDPLANNER_LICENCE_TEXTS to a folder that holds the texts LGPL-3 and GPL-3."
            )
        yield name, _read(folder / name)
