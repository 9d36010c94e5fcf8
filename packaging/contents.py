"""What goes into the frozen app, and what PyInstaller finds but the app never uses."""

import json
import re
import sys
from pathlib import Path, PurePath

from layout import ROOT

Entry = tuple[str, str, str]  # PyInstaller's: name in the app, source, and kind

UNUSED_MODULES = [
    "PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtTest", "PySide6.QtUiTools",
    "numba", "pyqtgraph.examples", "pyqtgraph.opengl",
    "_curses", "pkg_resources", "pydoc_data", "readline", "setuptools", "tkinter",
    "h5py", "pandas", "pvlib", "scipy.integrate", "scipy.ndimage", "scipy.optimize", "scipy.signal",
    "scipy.stats",
]  # fmt: skip
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|offscreen|windows|cocoa)\.|styles/|iconengines/"
    r"|imageformats/(lib)?q(svg|ico|jpeg)\.|platformthemes/libqxdg"
    r"|platforminputcontexts/lib(compose|ibus)"
)
_UNUSED_FILES = re.compile(
    r"Qt6?(Network|Pdf|Qml|Quick|VirtualKeyboard|Wayland|WlShell|EglFS|EglFs|Test)|opengl32sw"
    r"|PySide6/(Qt/)?translations/(?!qtbase_fr\.)|pvlib/data/|/tests/"
)
# Of the build machine's libraries, those that a desktop may lack, or have in another version.
_CARRIED_LIBRARIES = re.compile(
    r"lib(python3|xcb-(cursor|icccm|image|keysyms|randr|render|shape|shm|sync|util|xfixes|xkb)"
    r"|xkbcommon|ssl\.|crypto\.|ffi\.|bz2\.|lzma\.|expat\.|mpdec\.|sqlite3\.)"
)


def own_files() -> list[tuple[str, str]]:
    """Laid out as in the wheel."""
    resources = "gridplanner/_resources"
    places = {"resources": resources, "docs": f"{resources}/docs", "README.md": resources}
    return [(str(ROOT / source), target) for source, target in places.items()]


def pvlib_files() -> list[Entry]:
    """Of pvlib, only the sun's position and the years that the examples name."""
    from gridplanner.physics.sun import pvlib_file

    recipes = (json.loads(p.read_bytes()) for p in (ROOT / "resources/examples").glob("*.json"))
    years = {name for recipe in recipes for name in recipe.get("pvlib_weather", {}).values()}
    names = ["spa.py", *(f"data/{name}" for name in sorted(years))]
    return [(f"pvlib/{name}", str(pvlib_file(name)), "DATA") for name in names]


def kernel_files(folder: Path) -> list[Entry]:
    """Compiled here for every class of processor, so that the app never compiles."""
    from gridplanner.kernels import machine_code, store
    from gridplanner.studies.all_kernels import all_kernels

    for kernel in all_kernels():
        for processor in machine_code.PROCESSORS:
            store.write(folder, kernel.function, processor, kernel.compiled_for(processor))
    place = f"gridplanner/kernels/{store.SHIPPED}"
    return [(f"{place}/{path.name}", str(path), "DATA") for path in sorted(folder.iterdir())]


def is_system_library(entry: Entry) -> bool:
    name, source, kind = entry
    return (
        sys.platform == "linux"
        and kind == "BINARY"
        and PurePath(name).name == name
        and "site-packages" not in Path(source).parts
    )


def is_needed(entry: Entry) -> bool:
    name = PurePath(entry[0]).as_posix()
    if is_system_library(entry):
        return bool(_CARRIED_LIBRARIES.match(name))
    if name.startswith("PySide6/") and "/plugins/" in name:
        return bool(_QT_PLUGINS.match(name.partition("/plugins/")[2]))
    return not _UNUSED_FILES.search(name)
