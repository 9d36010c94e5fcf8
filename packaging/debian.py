"""The tree of files that becomes the .deb."""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

from layout import CONSOLE, ICON, MIME_TYPE, NOTICES, PACKAGING, VERSION, WINDOWED, draw_icon

# What the app may take from the system. Every desktop has these, so it installs with no network.
SYSTEM_PACKAGES = {
    "libc6": ("ld-linux-x86-64", "ld-linux-aarch64", "libc", "libdl", "libm", "libpthread", "librt",
              "libutil"),
    "libdbus-1-3": ("libdbus-1",),
    "libegl1": ("libEGL",),
    "libfontconfig1": ("libfontconfig",),
    "libfreetype6": ("libfreetype",),
    "libgcc-s1": ("libgcc_s",),
    "libgl1": ("libGL",),
    "libglib2.0-0": ("libglib-2.0", "libgthread-2.0"),
    "libstdc++6": ("libstdc++",),
    "libuuid1": ("libuuid",),
    "libx11-6": ("libX11",),
    "libx11-xcb1": ("libX11-xcb",),
    "libxcb1": ("libxcb",),
    "libzstd1": ("libzstd",),
    "zlib1g": ("libz",),
}  # fmt: skip
_CONTROL = """\
Package: gridplanner
Version: {version}
Architecture: {architecture}
Maintainer: gridplanner
Installed-Size: {size_kb}
Depends: {depends}
Recommends: fonts-dejavu-core
Section: science
Priority: optional
Description: plan off-grid village microgrids, offline
 Sizes, schedules and costs solar, wind, hydro, biomass, batteries and
 generators, with a proof of how near each answer is to the best possible.
"""


def lay_out(app: Path, root: Path) -> None:
    def place(name: str) -> Path:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        return root / name

    shutil.copytree(app, place("opt/gridplanner"), symlinks=True, copy_function=os.link)
    for name in (CONSOLE, WINDOWED):
        place(f"usr/bin/{name}").symlink_to(f"/opt/gridplanner/{name}")
    icons = "usr/share/icons/hicolor"
    for source, target in (
        (PACKAGING / "linux/gridplanner.desktop", "usr/share/applications/gridplanner.desktop"),
        (PACKAGING / "linux/gridplanner.xml", "usr/share/mime/packages/gridplanner.xml"),
        (ICON, f"{icons}/scalable/apps/gridplanner.svg"),
        (ICON, f"{icons}/scalable/mimetypes/{MIME_TYPE.replace('/', '-')}.svg"),
        (app / NOTICES, "usr/share/doc/gridplanner/copyright"),
    ):
        shutil.copyfile(source, place(target))
    draw_icon(place(f"{icons}/128x128/apps/gridplanner.png"), 128)
    files = [path for path in root.rglob("*") if path.is_file() and not path.is_symlink()]
    place("DEBIAN/control").write_text(
        _CONTROL.format(
            version=VERSION,
            architecture=subprocess.check_output(["dpkg", "--print-architecture"]).decode().strip(),
            size_kb=sum(path.stat().st_size for path in files) // 1024,
            depends=", ".join(depends(app)),
        )
    )
    for path in (root, *root.rglob("*")):  # whatever the builder's umask
        if not path.is_symlink():
            path.chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)


def depends(app: Path) -> list[str]:
    """The packages of the libraries that the app's binaries ask for, and it does not carry."""
    binaries = [app / CONSOLE, *(p for p in app.rglob("*.so*") if re.search(r"\.so\b", p.name))]
    listing = subprocess.check_output(["readelf", "--dynamic", *binaries], text=True)
    asked = set(re.findall(r"\(NEEDED\).*\[(.+)\]", listing)) - {path.name for path in binaries}
    owners = {stem: package for package, stems in SYSTEM_PACKAGES.items() for stem in stems}
    stems = {name.partition(".so")[0] for name in asked}
    if unknown := sorted(stems - owners.keys()):
        sys.exit(
            f"The app needs {', '.join(unknown)}, which it does not carry. Carry each one in "
            "contents.py, or name its package in debian.py."
        )
    libc = f"libc6 (>= {platform.libc_ver()[1]})"  # which the carried libraries were built against
    return [libc, *sorted({owners[stem] for stem in stems} - {"libc6"})]
