"""Sets up a checkout and uses it. Needs only Python 3.11 or later.

    python packaging/dev.py demo          open the window on an example and size it
    python packaging/dev.py test [ARGS]   run the tests; ARGS go to pytest
    python packaging/dev.py lint          run ruff, mypy and import-linter
    python packaging/dev.py python ARGS   run the environment's Python
    python packaging/dev.py floors        run the self-test on the oldest versions allowed
    python packaging/dev.py installers    build this system's installers; see --help

The first call makes `.venv` with the versions pinned in `constraints.txt`.
"""

import ctypes
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
INTERPRETER = "Scripts/python.exe" if os.name == "nt" else "bin/python"
PYTHON = VENV / INTERPRETER
BUILD_VENV = ROOT / "build" / "venv"  # without the tests' packages, so that none gets frozen in
FLOORS_VENV = ROOT / "build" / "floors"
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
ON_ALL_CORES = ["-n", "logical", "--maxprocesses", "4", "--dist", "loadfile"]
DEMO = "example:odisha"

INSTALLERS = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}
# What Qt loads from the system, and the package that holds it for each of INSTALLERS.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-render-util.so.0": (
        "libxcb-render-util0",
        "xcb-util-renderutil",
        "xcb-util-renderutil",
    ),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}


def call(*command: str | Path) -> int:
    return subprocess.call([str(part) for part in command], cwd=ROOT)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def make_environment(venv: Path, *options: str) -> None:
    if call(sys.executable, "-m", "venv", *options, venv):
        sys.exit("Python could not make a virtual environment. On Debian, install python3-venv.")


def ensure_environment(venv: Path = VENV, extra: str = "dev") -> None:
    """Install again only if the pins, the project's metadata or the checkout's place changed."""
    inputs = CONSTRAINTS.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    wanted, stamp = hashlib.sha256(inputs).hexdigest(), venv / "installed.sha256"
    python = venv / INTERPRETER
    if python.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    say(f"Setting up {venv}. This takes a minute or two, once.")
    make_environment(venv)
    if call(python, "-m", "pip", "install", "-q", "-c", CONSTRAINTS, "-e", f".[{extra}]"):
        sys.exit("The packages could not be installed. Check the network, and run this again.")
    stamp.write_text(wanted)


def missing_libraries() -> list[str]:
    missing = []
    for name in QT_LIBRARIES:
        try:
            ctypes.CDLL(name)
        except OSError:
            missing.append(name)
    return missing


def install_commands(manager: str, libraries: list[str]) -> list[list[str]]:
    column = list(INSTALLERS).index(manager)
    install = INSTALLERS[manager] + sorted({QT_LIBRARIES[name][column] for name in libraries})
    return [["apt-get", "update"], install] if manager == "apt-get" else [install]


def ensure_qt_libraries() -> None:
    """As root, install them. Otherwise print the line that does, and stop."""
    if sys.platform != "linux" or not (missing := missing_libraries()):
        return
    manager = next((name for name in INSTALLERS if shutil.which(name)), None)
    if manager is None:
        sys.exit(f"Qt needs these system libraries. Install them: {', '.join(missing)}")
    commands = install_commands(manager, missing)
    if os.geteuid() == 0:
        say("Installing the system libraries that Qt needs.")
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        for command in commands:
            call(*command)
        if not missing_libraries():
            return
    line = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
    sys.exit(f"Qt needs some system libraries. Install them, then run this again:\n\n  {line}\n")


def demo() -> int:
    if sys.platform == "linux" and not (os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY")):
        say("There is no display, so the result is printed instead.")
        return call(PYTHON, "-m", "gridplanner", "run", DEMO, "--study", "sizing")
    ensure_qt_libraries()
    return call(PYTHON, "-m", "gridplanner", DEMO, "--run")


def lint() -> int:
    checks: list[list[str | Path]] = [
        [PYTHON, "-m", "ruff", "check", "."],
        [PYTHON, "-m", "ruff", "format", "--check", "."],
        [PYTHON, "-m", "mypy"],
        [PYTHON.with_name("lint-imports")],
    ]
    statuses = [call(*check) for check in checks]  # all of them, so that all faults show at once
    return int(any(statuses))


def floor_pins() -> list[str]:
    """Each dependency at the oldest version that pyproject.toml allows."""
    import tomllib  # late, so that an older Python gets as far as being told so

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = []
    for requirement in project["dependencies"]:
        floor = re.match(r"([\w.-]+)>=([\d.]+)", requirement)
        if floor is None:
            sys.exit(f"'{requirement}' in pyproject.toml has no floor. Write it as NAME>=VERSION.")
        pins.append(f"{floor[1]}=={floor[2]}")
    return pins


def floors() -> int:
    python, pins = FLOORS_VENV / INTERPRETER, floor_pins()
    say(f"Setting up {FLOORS_VENV} with {', '.join(pins)}.")
    make_environment(FLOORS_VENV, "--clear")
    if call(python, "-m", "pip", "install", "-q", "--only-binary=:all:", *pins, "."):
        sys.exit(
            "The floors could not be installed. Use Python 3.11 or 3.12, which have their wheels. "
            "If pip names two that conflict, raise one in pyproject.toml."
        )
    ensure_qt_libraries()
    # -I keeps the checkout off the path, so that what was installed is what runs.
    return call(python, "-I", "-m", "gridplanner", "self-test")


def main(arguments: list[str]) -> int:
    commands = ("demo", "test", "lint", "python", "floors", "installers")
    if not arguments or arguments[0] not in commands:
        say(__doc__ or "")
        return 2
    if tuple(sys.version_info) < (3, 11):
        sys.exit(f"gridplanner needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[0] == "floors":
        return floors()
    if arguments[0] == "installers":
        ensure_environment(BUILD_VENV, "installers")
        ensure_qt_libraries()
        return call(BUILD_VENV / INTERPRETER, ROOT / "packaging" / "installers.py", *arguments[1:])
    ensure_environment()
    if arguments[0] == "test":
        ensure_qt_libraries()
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin
        return call(PYTHON, "-m", "pytest", *(arguments[1:] or ON_ALL_CORES))
    if arguments[0] == "python":
        return call(PYTHON, *arguments[1:])
    return demo() if arguments[0] == "demo" else lint()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
