"""The entry point: picks a command, and turns failures into a message and an exit status."""

import argparse
import gc
import os
import sys
import traceback
from collections.abc import Sequence

from gridplanner.cli.arguments import parse
from gridplanner.cli.streams import safe_streams
from gridplanner.project.errors import InputError

EXIT_FAULT, EXIT_BAD_INPUT, EXIT_INTERRUPTED = 1, 2, 130
_OBJECTS_PER_COLLECTION = 100_000


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if len(arguments) == 5 and arguments[0] == "report-job":  # parsing would load English texts
        from gridplanner.cli.report_job import report_job

        return report_job(*arguments[1:])
    with safe_streams():
        return _status_of(parse(arguments))


def start() -> int:
    """`main`, for a process that does nothing else."""
    # No study multiplies large matrices, and starting the threads for that takes 0.1 s.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches every package for one
    gc.set_threshold(_OBJECTS_PER_COLLECTION)  # importing makes many objects and no garbage
    status = main()
    gc.freeze()  # or they would all be walked once more on the way out
    return status


def _status_of(options: argparse.Namespace) -> int:
    try:
        # Imported late: each command loads only what it needs, and only the window loads Qt.
        if options.command in ("run", "compare"):
            from gridplanner.cli.run import run as command
        elif options.command == "example":
            from gridplanner.cli.example import example as command
        elif options.command == "inspect":
            from gridplanner.cli.inspect import inspect as command
        elif options.command == "prepare":
            from gridplanner.cli.prepare import prepare as command
        elif options.command == "self-test":
            from gridplanner.cli.self_test import self_test as command
        else:
            from gridplanner.cli.window import window as command
        status = command(options)
        if sys.stdout:
            sys.stdout.flush()
    except InputError as error:
        print(f"gridplanner: {error}", file=sys.stderr)
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED
    except Exception as error:
        if os.environ.get("GRIDPLANNER_DEBUG"):
            traceback.print_exc()
        print(
            f"gridplanner: an unexpected fault: {error!r}. "
            "Set GRIDPLANNER_DEBUG=1 to get the details for a bug report.",
            file=sys.stderr,
        )
        return EXIT_FAULT
    return status
