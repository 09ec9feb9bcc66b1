"""Machine instructions that Numba has no function for. Each has a plain Python form too."""

import inspect
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

Function = TypeVar("Function", bound=Callable[..., Any])

# Widens an index in compiled code, where a tuple of them must have one type.
as_index = cast(Callable[[Any], int], np.int64)
# Spares an index the test for counting from the end. Do no arithmetic with the result.
unsigned = cast(Callable[[Any], int], np.uint64)


def compiled_as(definition: Callable[..., Any]) -> Callable[[Function], Function]:
    """Give a function a form for compiled code. Called from Python, it stays as it is.

    The definition takes the types of the arguments, and returns a signature and what emits code.
    """

    def register(function: Function) -> Function:
        def signature_for(*types: Any) -> Any:
            return definition(*types)[0]

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return definition(*signature.args)[1](context, builder, signature, values)

        vars(signature_for)["pysig"] = inspect.signature(function)
        type_callable(function)(lambda _: signature_for)
        lower_builtin(function, numba.types.VarArg(numba.types.Any))(emit)
        return function

    return register


def _define_lowest_bit(word: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.cttz(values[0], cgutils.true_bit)

    return numba.int64(numba.int64), emit


@compiled_as(_define_lowest_bit)
def lowest_bit(word: int) -> int:
    """Return the position of the lowest set bit."""
    return int(word & -word).bit_length() - 1


def _define_choose(condition: Any, yes: Any, no: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        chosen = builder.select(*values)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return numba.int64(numba.boolean, numba.int64, numba.int64), emit


@compiled_as(_define_choose)
def choose(condition: bool, yes: int, no: int) -> int:
    """Choose between two integers without a branch."""
    return yes if condition else no


def _define_fused(a: Any, b: Any, c: Any) -> Any:
    signature = numba.float64(numba.float64, numba.float64, numba.float64)
    return signature, lambda context, builder, _, values: builder.fma(*values)


@compiled_as(_define_fused)
def fused(a: float, b: float, c: float) -> float:
    """Return a * b + c with one rounding."""
    return float(Fraction(a) * Fraction(b) + Fraction(c)) if math.isfinite(a * b + c) else a * b + c


def _define_prefetch(table: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        array = context.make_array(table)(context, builder, values[0])
        offset = builder.mul(values[1], builder.extract_value(array.strides, 0))
        address = cgutils.pointer_add(builder, array.data, offset, cgutils.voidptr_t)
        prototype = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, prototype, "llvm.prefetch.p0")
        builder.call(function, [address, *map(cgutils.int32_t, (0, 3, 1))])
        return context.get_dummy_value()

    return numba.void(table, numba.int64), emit


@compiled_as(_define_prefetch)
def prefetch(table: Any, row: int) -> None:
    """Start fetching a row of a contiguous array into the cache. Any row is harmless."""


# How many integers `first_match` compares at once.
LANES = 16


def _define_first_match(items: Any, start: Any, wanted: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        array = context.make_array(items)(context, builder, values[0])
        vector = ir.VectorType(cgutils.int32_t, LANES)
        address = builder.bitcast(builder.gep(array.data, [values[1]]), vector.as_pointer())
        one = builder.insert_element(vector(None), values[2], cgutils.int32_t(0))
        copies = builder.shuffle_vector(one, one, vector(None))
        matches = builder.icmp_signed("==", builder.load(address, align=4), copies)
        bits = builder.zext(builder.bitcast(matches, ir.IntType(LANES)), ir.IntType(64))
        return builder.add(values[1], builder.cttz(bits, cgutils.true_bit))

    return numba.int64(items, numba.int64, numba.int32), emit


@compiled_as(_define_first_match)
def first_match(items: Any, start: int, wanted: int) -> int:
    """Return the first place of `wanted` among `LANES` 32-bit items, without a branch.

    All those items must exist, and one of them must be the wanted one.
    """
    return int(start) + items[start : start + LANES].tolist().index(wanted)
