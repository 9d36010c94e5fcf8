"""The decorators that say which functions are compiled."""

import threading
from collections.abc import Callable
from typing import Any, Generic, ParamSpec, TypeVar

from gridplanner.kernels import machine_code, store
from gridplanner.kernels.arguments import Caller, types_taken

Function = TypeVar("Function", bound=Callable[..., Any])
Takes = ParamSpec("Takes")

HELPERS: dict[Callable[..., Any], bool] = {}  # and whether each is always inlined
_LOADING = threading.Lock()


class Kernel(Generic[Takes]):
    """It runs without the GIL, and gives its answers by filling in arrays."""

    def __init__(self, function: Callable[Takes, None]) -> None:
        self.function, self._types = function, types_taken(function)
        self._caller: Caller | None = None

    def __call__(self, *arguments: Takes.args, **_: Takes.kwargs) -> None:
        (self._caller or self.load())(arguments)

    def load(self) -> Caller:
        """From the disk, if it has been compiled before."""
        with _LOADING:
            if self._caller is None:
                processor = machine_code.own_processor()
                code = store.read(self.function, processor)
                if code is None:
                    code = self.compiled_for(processor)
                    store.keep(self.function, processor, code)
                self._caller = Caller(self._types, machine_code.entry_of(code))
            return self._caller

    def compiled_for(self, processor: str) -> bytes:
        from gridplanner.kernels.compiler import llvm_code  # late: only this needs numba

        return machine_code.generated(llvm_code(self.function, self._types, HELPERS), processor)


def kernel(function: Callable[Takes, None]) -> Kernel[Takes]:
    """One that Python calls."""
    return Kernel(function)


def helper(function: Function) -> Function:
    """One that compiled code calls."""
    HELPERS[function] = False
    return function


def inlined(function: Function) -> Function:
    """A helper that is compiled into its callers, so that its values stay in registers."""
    HELPERS[function] = True
    return function
