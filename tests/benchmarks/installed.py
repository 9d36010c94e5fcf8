"""The installed app's download size and launch times, on Linux.

    python tests/benchmarks/installed.py [--app gridplanner-window] [--dist dist] [--runs 5]

It needs a display (`xvfb-run -a` will do) and xdotool. The app is watched from outside: its window
is up when it is mapped, and has a result when its title gains the mark of unsaved work. A first
launch has a new home folder; the app's own files are in the system's cache.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

MOST_DOWNLOAD_MB = 130
MOST_S = {"window": 2, "first sizing": 3.25, "later sizing": 2, "terminal": 1.9}
EXAMPLES = ("benchmark-sizing", "odisha")
PATIENCE_S, POLL_S = 120, 0.03
IS_UP, HAS_RESULT = " gridplanner$", r"\* .* gridplanner$"  # in the window's title


def _environment(home, more):
    kept = {name: os.environ[name] for name in ("DISPLAY", "XAUTHORITY") if name in os.environ}
    return kept | {"PATH": os.environ["PATH"], "HOME": home, "LANG": "C.UTF-8"} | (more or {})


@contextmanager
def display_kept_open():
    """Xvfb restarts whenever its last client leaves, so keep one."""
    keeper = subprocess.Popen(["xdotool", "sleep", "86400"]) if os.environ.get("DISPLAY") else None
    try:
        yield
    finally:
        if keeper:
            keeper.kill()


def seconds_until(command, home, title, more_environment=None):
    started_s = time.monotonic()
    with subprocess.Popen(command, env=_environment(home, more_environment), cwd=home) as app:
        search = f"xdotool search --all --onlyvisible --pid {app.pid} --name".split()
        try:
            while subprocess.run([*search, title], capture_output=True).returncode:
                if app.poll() is not None or time.monotonic() - started_s > PATIENCE_S:
                    sys.exit(f"{command} showed no window titled {title}")
                time.sleep(POLL_S)
            return time.monotonic() - started_s
        finally:
            app.kill()


def seconds_in_terminal(command, home, more_environment=None):
    started_s, environment = time.monotonic(), _environment(home, more_environment)
    subprocess.run(command, env=environment, cwd=home, check=True, capture_output=True)
    return time.monotonic() - started_s


def timings(app):
    """One of each, as (target, subject, seconds)."""
    with tempfile.TemporaryDirectory() as home:
        yield "window", "start page", seconds_until([app], home, IS_UP)
    for name in EXAMPLES:
        with tempfile.TemporaryDirectory() as home:
            for target in ("first sizing", "later sizing"):
                command = [app, f"example:{name}", "--run"]
                yield target, name, seconds_until(command, home, HAS_RESULT)
        with tempfile.TemporaryDirectory() as home:
            command = [app, "run", f"example:{name}", "--study", "sizing"]
            yield "terminal", name, seconds_in_terminal(command, home)


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--app", default="gridplanner-window")
    parser.add_argument("--dist", type=Path, default=Path("dist"))
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    downloads = sorted(options.dist.glob("gridplanner-*"))
    if not downloads:
        sys.exit(f"{options.dist} holds no installer. Build them, or give their folder as --dist.")
    rows = [(path.name, [path.stat().st_size / 1e6], MOST_DOWNLOAD_MB, "MB") for path in downloads]
    measured = {}
    with display_kept_open():
        for _ in range(options.runs):
            for target, subject, seconds in timings(options.app):
                measured.setdefault((target, subject), []).append(seconds)
    rows += [(", ".join(key), values, MOST_S[key[0]], "s") for key, values in measured.items()]
    print(f"{'':44} {'median':>7} {'worst':>7} {'target':>7}")
    misses = 0
    for name, values, most, unit in rows:
        misses += (is_missed := statistics.median(values) >= most)
        figures = f"{statistics.median(values):7.2f} {max(values):7.2f} {most:7} {unit}"
        print(f"{name:44} {figures}{'  MISSED' * is_missed}")
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
