"""LLVM's part: making machine code for a class of processor, and loading it."""

import ctypes
import platform
from collections.abc import Callable
from functools import cache
from typing import Any

ENTRY = "run_kernel"
# The classes of x86-64, each with what it adds to the one before.
_X86_CLASSES = {
    "x86-64": "",
    "x86-64-v2": "cx16 popcnt sahf sse3 sse4.1 sse4.2 ssse3",
    "x86-64-v3": "avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave",
    "x86-64-v4": "avx512bw avx512cd avx512dq avx512f avx512vl",
}
_IS_X86 = platform.machine().lower() in ("x86_64", "amd64")
PROCESSORS = tuple(_X86_CLASSES) if _IS_X86 else ("generic",)
_NOT_LOADED = ("NRT_", "numba", "Py", "_Py")  # how numba's and Python's own functions begin
_engines: list[object] = []  # the code lives as long as its engine


@cache
def own_processor() -> str:
    """The best of `PROCESSORS` that this computer is."""
    best = PROCESSORS[0]
    if _IS_X86:
        features = _llvm().get_host_cpu_features()
        for name, needed in _X86_CLASSES.items():
            if not all(features.get(feature) for feature in needed.split()):
                break
            best = name
    return best


def generated(llvm_code: bytes, processor: str) -> bytes:
    """There is no fast math: a design must get the same figures in a batch as on its own."""
    llvm, machine = _llvm(), _machine(processor)
    module = llvm.parse_bitcode(llvm_code)
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.slp_vectorization = False
    builder = llvm.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)
    called = (each.name for each in module.functions if each.is_declaration)
    if unknown := [name for name in called if name.startswith(_NOT_LOADED)]:
        raise TypeError(f"a kernel may call only the C library, and not {unknown}")
    return bytes(machine.emit_object(module))


def entry_of(code: bytes) -> Callable[[bytes], int]:
    """It takes the arguments' words, and gives 0 unless the kernel raised an exception."""
    llvm = _llvm()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine(PROCESSORS[0]))
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_char_p)(engine.get_function_address(ENTRY))


def _machine(processor: str) -> Any:
    llvm = _llvm()
    return llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=processor, opt=3, reloc="static" if _IS_X86 else "default", jit=True
    )


@cache
def _llvm() -> Any:
    import llvmlite.binding as llvm  # late: a study with no kernel need not wait for it

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm
