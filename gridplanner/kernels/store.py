"""Compiled kernels on the disk. A missing, damaged or unwritable file costs only a compilation."""

import contextlib
import hashlib
import os
import platform
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from gridplanner.version import __version__

_OWN_FOLDER = Path(__file__).parent
SHIPPED = "compiled"  # the folder, beside this file, in which an installer brings them
_CHECK_BYTES = 32


def read(function: Callable[..., Any], processor: str) -> bytes | None:
    for folder in (_OWN_FOLDER / SHIPPED, *_cache_folders()):
        with contextlib.suppress(OSError):
            contents = (folder / _file_name(function, processor)).read_bytes()
            check, code = contents[:_CHECK_BYTES], contents[_CHECK_BYTES:]
            if hashlib.sha256(code).digest() == check:
                return code
    return None


def keep(function: Callable[..., Any], processor: str, code: bytes) -> None:
    for folder in _cache_folders():
        with contextlib.suppress(OSError):
            write(folder, function, processor, code)
            return


def write(folder: Path, function: Callable[..., Any], processor: str, code: bytes) -> None:
    """It takes the place of the kernel's earlier editions."""
    path = folder / _file_name(function, processor)
    draft = path.with_suffix(f".{os.getpid()}-{threading.get_ident()}")
    folder.mkdir(parents=True, exist_ok=True)
    try:
        draft.write_bytes(hashlib.sha256(code).digest() + code)
        for earlier in folder.glob(f"{path.name.rpartition('-')[0]}-{'?' * 12}.kernel"):
            earlier.unlink(missing_ok=True)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _file_name(function: Callable[..., Any], processor: str) -> str:
    source = Path(function.__globals__["__file__"])
    system = f"{sys.platform}-{platform.machine()}-{processor}"
    return f"{source.stem}.{function.__name__}-{system}-{_edition(source.parent)}.kernel"


@cache
def _edition(folder: Path) -> str:
    """An edit to any file beside a kernel, where its helpers are, gives it a new name."""
    paths = sorted(folder.glob("*.py")) + sorted(_OWN_FOLDER.glob("*.py"))
    sources = b"".join(path.read_bytes() for path in paths)
    return hashlib.sha256(__version__.encode() + sources).hexdigest()[:12]


def _cache_folders() -> list[Path]:
    if named := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(named)]
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home raises where there is none)
    named = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    usual = home / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    return [_OWN_FOLDER / "__pycache__", Path(named or usual, "gridplanner", "kernels")]
