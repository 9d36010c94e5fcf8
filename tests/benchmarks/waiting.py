"""What a user waits for a sizing: the whole process, from its launch to the answer.

    xvfb-run -a python -m tests.benchmarks.waiting [OTHER_CHECKOUT]

Another checkout, such as an earlier release, is timed in turns with this one. A `microgrids` year
is timed too, so that the figures can be carried to another machine. The window is watched from
outside, as in `installed.py`, and is left out if there is no display.
"""

import os
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import gridplanner
from tests.benchmarks.installed import (
    HAS_RESULT,
    IS_UP,
    display_kept_open,
    seconds_in_terminal,
    seconds_until,
)
from tests.benchmarks.peers import microgrids_year
from tests.support.sites import evaluator_of

ROUNDS = 9
PROGRAM = [sys.executable, "-m", "gridplanner"]


def environment_for(checkout, home):
    """An installed copy has its bytecode."""
    return {
        "NUMBA_CACHE_DIR": f"{home}/kernels",
        "PYTHONPATH": str(checkout),
        "PYTHONPYCACHEPREFIX": f"{home}/bytecode",
    }


def timings(home, environment):
    """One of each, as (what, seconds)."""
    for name in ("benchmark-sizing", "odisha"):
        command = [*PROGRAM, "run", f"example:{name}", "--study", "sizing"]
        yield f"terminal, {name}", seconds_in_terminal(command, home, environment)
        if os.environ.get("DISPLAY"):
            command = [*PROGRAM, f"example:{name}", "--run"]
            yield f"window, {name}", seconds_until(command, home, HAS_RESULT, environment)
    if os.environ.get("DISPLAY"):
        yield "window, start page", seconds_until(PROGRAM, home, IS_UP, environment)


def main():
    checkouts = [Path(gridplanner.__file__).parents[1], *map(Path, sys.argv[1:])]
    peer = microgrids_year(evaluator_of(gridplanner.example("benchmark-hybrid")))
    times_s = defaultdict(list)
    with tempfile.TemporaryDirectory() as home, display_kept_open():
        for checkout in checkouts:
            environment = environment_for(checkout, home)
            list(timings(home, environment))
            command = [*PROGRAM, "run", "example:benchmark-sizing"]
            for repeat in range(3):
                empty = environment | {"NUMBA_CACHE_DIR": f"{home}/{checkout.name}-{repeat}"}
                first_s = seconds_in_terminal(command, home, empty)
                times_s["terminal, nothing compiled", checkout.name].append(first_s)
        for _ in range(ROUNDS):
            for checkout in checkouts:
                for name, seconds in timings(home, environment_for(checkout, home)):
                    times_s[name, checkout.name].append(seconds)
            start_s = time.perf_counter()
            peer([640, 0, 1, 9, 200, 1, 0, 0])
            times_s["a microgrids year", ""].append(time.perf_counter() - start_s)
    print(f"{'':44}{'median':>8}{'least':>8}")
    for (name, checkout), values in sorted(times_s.items()):
        print(f"{name:<28}{checkout:<16}{statistics.median(values):8.3f}{min(values):8.3f} s")


if __name__ == "__main__":
    main()
