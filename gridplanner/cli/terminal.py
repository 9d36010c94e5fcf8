"""A progress bar and Ctrl+C for long work in a terminal."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from gridplanner.project.numbers import brief, percent_at_most
from gridplanner.studies.progress import OnProgress, Progress, ShouldStop
from gridplanner.studies.result import relative_gap

BAR_DELAY_S, BAR_REFRESH_S = 0.5, 0.1


@contextmanager
def progress_bar() -> Iterator[OnProgress | None]:
    """A bar on standard error, if that is a terminal and the work lasts."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm  # late: a script has no use for it

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    with tqdm(
        total=1.0,
        bar_format=layout,
        delay=BAR_DELAY_S,
        mininterval=BAR_REFRESH_S,
        leave=False,
        miniters=0,
    ) as bar:

        def show(progress: Progress) -> None:
            bar.set_description_str(progress.phase, refresh=False)
            gap = relative_gap(progress.cost, progress.lower_bound)
            if progress.cost is not None and gap is not None:
                best = f"best {brief(progress.cost, 6)}, gap {percent_at_most(gap)}"
                bar.set_postfix_str(best, refresh=False)
            bar.update((progress.share_done or 0.0) - bar.n)

        yield show


@contextmanager
def stop_on_interrupt() -> Iterator[ShouldStop]:
    """The first Ctrl+C asks the study to stop; a second one ends the program."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return

    def ask(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, ask)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, previous)
