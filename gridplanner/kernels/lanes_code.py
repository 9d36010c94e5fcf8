"""What numba makes of the operators on lanes, and of the functions in `lanes.py`."""

import inspect
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

from gridplanner.kernels import lanes
from gridplanner.kernels.lanes import WIDTH

_Emit = Callable[[Any, Any, Any, Any], Any]
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_FUSABLE = ("contract",)  # a product and a sum may be one instruction, in every lane alike


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _vector(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    blank = _VECTOR(ir.Undefined)
    first = builder.insert_element(blank, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, blank, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _define(function: Any, emit: Callable[[Any, Any, Any], Any]) -> None:
    signatures = [(_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES)]

    def typer(left: Any, right: Any) -> Any:
        return _LANES if (left, right) in signatures else None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return emit(builder, *(_vector(builder, argument) for argument in arguments))

    type_callable(function)(lambda context: typer)
    for signature in signatures:
        lower_builtin(function, *signature)(lower)


for _function in (operator.add, operator.iadd):
    _define(_function, lambda builder, a, b: builder.fadd(a, b, flags=_FUSABLE))
for _function in (operator.sub, operator.isub):
    _define(_function, lambda builder, a, b: builder.fsub(a, b, flags=_FUSABLE))
for _function in (operator.mul, operator.imul):
    _define(_function, lambda builder, a, b: builder.fmul(a, b, flags=_FUSABLE))
_define(operator.truediv, lambda builder, a, b: builder.fdiv(a, b))
# A comparison and a choice make one instruction; a minimum that cares for NaN takes three.
_define(min, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
_define(max, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
_define(
    operator.gt,
    lambda builder, a, b: builder.select(
        builder.fcmp_ordered(">", a, b), _VECTOR([1.0] * WIDTH), _VECTOR(None)
    ),
)


def _primitive(function: Any, result: Any) -> Callable[[_Emit], _Emit]:
    """A decorator for what emits the function's code."""

    def typer(*given: Any) -> Any:
        return result(*map(types.unliteral, given))

    typer.pysig = inspect.signature(function)  # type: ignore[attr-defined]
    type_callable(function)(lambda context: typer)
    register: Callable[[_Emit], _Emit] = lower_builtin(function, types.VarArg(types.Any))
    return register


@_primitive(lanes.spread, _LANES)
def _spread(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _vector(builder, arguments[0])


@_primitive(lanes.first_lane, types.float64)
def _first_lane(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_element(arguments[0], ir.IntType(32)(0))


@_primitive(lanes.any_above, types.boolean)
def _any_above(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    is_above = builder.fcmp_ordered(">", *(_vector(builder, value) for value in arguments))
    bits = builder.bitcast(is_above, ir.IntType(WIDTH))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


@_primitive(lanes.load, _LANES)
def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_address(context, builder, signature, arguments), align=8, typ=_VECTOR)


@_primitive(lanes.store, types.none)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _address(context, builder, signature, arguments)
    builder.store(_vector(builder, arguments[2]), address, align=8)
    return context.get_dummy_value()


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    start = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(start, _VECTOR.as_pointer()), [row])
