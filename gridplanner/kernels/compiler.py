"""numba's part: from a kernel's Python to LLVM's code, which is the same for every processor."""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import count
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils, compiler
from numba.core.codegen import AOTCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.extending import lower_builtin, type_callable
from numba.np.arrayobj import populate_array

from gridplanner.kernels import lanes_code  # noqa: F401 (it teaches numba what lanes are)
from gridplanner.kernels.arguments import ArgumentType, ArrayType, TupleType
from gridplanner.kernels.machine_code import ENTRY

Function = Callable[..., Any]
_WORD = ir.IntType(64)


class _Unoptimised(AOTCodeLibrary):  # type: ignore[misc]
    """numba would optimise every helper, and then once more in each function that calls it."""

    def _optimize_functions(self, module: Any) -> None:
        pass

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def llvm_code(
    function: Function, taken: Sequence[ArgumentType], helpers: Mapping[Function, bool]
) -> bytes:
    with global_compiler_lock:
        for helper, is_inlined in list(helpers.items()):
            _teach(helper, is_inlined)
        compiled = _compiled(function, tuple(map(_numba_type, taken)), True)
        module = llvm.parse_assembly(str(_entry(compiled)))
        module.link_in(llvm.parse_bitcode(compiled.library.emit_bitcode()))
        for each in (*module.functions, *module.global_variables):
            if not each.is_declaration and each.name != ENTRY:
                each.linkage = "internal"  # so that what is never used can go
        return bytes(module.as_bitcode())


@cache
def _teach(helper: Function, is_inlined: bool) -> None:
    """A call to it is compiled for the types that it is given."""

    def typer(*given: Any) -> Any:
        return _compiled(helper, tuple(map(types.unliteral, given)), is_inlined).signature

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        compiled = _compiled(helper, signature.args, is_inlined)
        context.add_linking_libs([compiled.library])
        return context.call_internal(builder, compiled.fndesc, signature, arguments)

    typer.pysig = inspect.signature(helper)  # type: ignore[attr-defined]
    type_callable(helper)(lambda context: typer)
    lower_builtin(helper, types.VarArg(types.Any))(lower)


@cache
def _compiled(function: Function, given: tuple[Any, ...], is_inlined: bool) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.forceinline, flags.error_model = False, is_inlined, "numpy"
    typing, target = cpu_target.typing_context, cpu_target.target_context
    library = _Unoptimised(target.codegen(), function.__name__)
    return compiler.compile_extra(typing, target, function, given, None, flags, {}, library)


def _numba_type(kind: ArgumentType) -> Any:
    if isinstance(kind, ArrayType):
        return types.Array(numba.from_dtype(kind.dtype), kind.axes, "C")
    if isinstance(kind, TupleType):
        fields = [_numba_type(field) for field in kind.fields]
        return types.BaseTuple.from_types(fields, kind.named_tuple)
    return numba.from_dtype(np.dtype(kind))


def _entry(compiled: Any) -> Any:
    """A module whose one function calls the kernel with what `arguments.Caller` has packed."""
    context, signature = compiled.target_context, compiled.signature
    module = compiled.library.codegen._create_empty_module(ENTRY)
    entry = ir.Function(module, ir.FunctionType(ir.IntType(32), [_WORD.as_pointer()]), ENTRY)
    builder = ir.IRBuilder(entry.append_basic_block())
    words = (builder.load(builder.gep(entry.args[0], [_WORD(at)]), align=1) for at in count())
    status, _ = context.call_conv.call_function(
        builder,
        context.declare_function(module, compiled.fndesc),
        signature.return_type,
        signature.args,
        [_unpacked(context, builder, kind, words) for kind in signature.args],
    )
    builder.ret(builder.zext(status.is_error, ir.IntType(32)))
    return module


def _unpacked(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    if isinstance(kind, types.BaseTuple):
        fields = [_unpacked(context, builder, field, words) for field in kind]
        return context.make_tuple(builder, kind, fields)
    if isinstance(kind, types.Array):
        array = context.make_array(kind)(context, builder)
        data = builder.inttoptr(next(words), array.data.type)
        shape = [next(words) for _ in range(kind.ndim)]
        strides = [_WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))]
        for length in shape[:0:-1]:
            strides.insert(0, builder.mul(strides[0], length))
        populate_array(array, data, shape, strides, strides[-1], meminfo=None)
        return array._getvalue()
    if kind == types.boolean:
        return cgutils.is_not_null(builder, next(words))
    return builder.bitcast(next(words), context.get_value_type(kind))
