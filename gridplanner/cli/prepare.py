"""`gridplanner prepare`."""

import argparse

from gridplanner.studies.all_kernels import all_kernels


def prepare(options: argparse.Namespace) -> int:
    for kernel in all_kernels():
        kernel.load()
    return 0
